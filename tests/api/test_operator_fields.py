"""What operators can see of a payment, an outbox entry, a provider's event and an audit entry."""

from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.harness import eventually, picked, refusal


def test_operators_see_keys_types_limits_and_times(shop, receiver):
    shop.post("/v1/webhook_endpoints", url=receiver.url, event_types=["payment.succeeded"])
    fields, key = shop.payment_fields(), {"Idempotency-Key": "order-1/pay"}
    payment = shop.until(answer_of(shop.api.post("/v1/payments", json=fields, headers=key)), "succeeded")
    refund = {"payment_id": payment["id"], "amount": 1}
    answer_of(shop.api.post("/v1/refunds", json=refund, headers={"Idempotency-Key": "order-1/refund"}))
    shop.deliver_all_webhooks()

    assert payment["last_idempotency_key"] == "order-1/pay"
    assert shop.read(payment)["last_idempotency_key"] == "order-1/refund"
    (entry,) = every_item(shop.admin, "/admin/outbox", merchant_id=shop.merchant_id)
    assert picked(entry, "event_type", "aggregate_type", "max_tries") == ("payment.succeeded", "payment", 4)
    event = eventually(lambda: shop.inbound_events(status="completed"))[0]
    assert event["created_at"] <= event["processing_started_at"] <= event["finished_at"]


def test_audit_entries_say_how_a_change_came_about_and_filter_by_entity_type(shop, paykeel):
    shop.lose_webhooks()
    payment, own = shop.paid(), {"merchant_id": shop.merchant_id}

    entries = every_item(shop.admin, "/admin/audit_log", entity_type="payment", **own)

    assert {picked(each, "entity_id", "entity_type") for each in entries} == {(payment["id"], "payment")}
    assert entries[-1]["metadata"] == {"route": "POST /v1/payments"}
    assert entries[0]["metadata"] == {"workflow": "Payment", "activity": "send"}
    assert (
        len(paykeel("audit", "list", "--merchant", shop.merchant_id, "--entity-type=api_key", "--json")) == 1
    )
    mistyped = shop.admin.get("/admin/audit_log", params={"entity_type": "payments"})
    assert refusal(mistyped) == (422, "invalid_field", "entity_type")


def test_a_command_that_is_repeated_under_its_key_changes_nothing_more(shop, paykeel):
    command, key = ("keys", "create", shop.merchant_id), f"--idempotency-key={shop.merchant_id}"

    assert paykeel(key, *command) == paykeel(key, *command)
    assert paykeel(*command) != paykeel(*command)
    assert len(every_item(shop.admin, f"/admin/merchants/{shop.merchant_id}/api_keys")) == 4
