import pytest

from tests.billing.subscriber import MONTHLY, START
from tests.harness import down, eventually, key_of, refusal, sql
from tests.provider_billing.subscriber import ProviderSubscriber

pytestmark = pytest.mark.slow


def pass_the_deadline(stack, buyer, column):
    key = key_of(buyer.subscription["id"])
    aged = f"UPDATE subscription_mirrors SET {column} = {column} - interval '1 hour'"
    eventually(lambda: sql(stack, f"{aged} WHERE subscription_id = %s AND failures > 0 RETURNING 1", key))


@pytest.mark.parametrize("fault", ["drop_after", "error_after"])
def test_a_lost_answer_is_looked_up_and_charges_once(buyer, fault):
    buyer.shop.lose_webhooks()
    buyer.provider.fault("charge", fault)

    buyer.subscribe_and_pay()

    assert (len(buyer.provider.requests("charge")), buyer.taken()) == (1, [3000])


def test_a_worker_that_dies_before_the_answer_leaves_one_subscription(stack, stripe_buyer, pagarme_buyer):
    buyers = (stripe_buyer, pagarme_buyer)
    with down(stack, "worker"):
        for buyer in buyers:
            buyer.shop.lose_webhooks()
            buyer.provider.fault("charge", "delay_after")
            buyer.subscribe()
    for buyer in buyers:
        eventually(buyer.at_provider)

    with down(stack, "worker"):
        for buyer in buyers:
            buyer.provider.clear_faults()

    for buyer in buyers:
        buyer.until_invoices("paid")
        assert (len(buyer.at_provider()), buyer.taken(), buyer.access()) == (1, [3000], ["active"])


def test_stripe_is_sent_the_same_bytes_under_the_same_key(stripe_buyer):
    stripe_buyer.provider.fault("charge", "drop_before")

    stripe_buyer.subscribe_and_pay()

    first, second = stripe_buyer.provider.requests("charge")
    assert (first, first["idempotency_key"]) == (second, stripe_buyer.subscription["id"])
    assert stripe_buyer.taken() == [3000]


def test_a_refusal_ends_it_and_names_the_cause(buyer):
    buyer.provider.fault("charge", "error_before", status=401)

    buyer.subscribe()

    buyer.until("canceled", failure_code="provider_credentials", provider_reference=None)
    assert buyer.at_provider() == []


def test_a_refusal_keeps_the_providers_own_words(stripe_buyer):
    stripe_buyer.provider.fault("charge", "error_before", status=400)

    stripe_buyer.subscribe()

    assert stripe_buyer.until("canceled")["provider_error"]["message"]


@pytest.mark.parametrize("ending", ["cancel", "verdict"])
def test_one_in_doubt_is_not_resent_to_pagarme_and_is_canceled_once_found(stack, pagarme_buyer, ending):
    buyer, shop = pagarme_buyer, pagarme_buyer.shop
    buyer.provider.fault("charge", "delay_before")
    assert buyer.subscribe()["provider_reference"] is None
    pass_the_deadline(stack, buyer, "doubted_since")
    case = buyer.until_case("unknown_subscription")
    assert shop.on_case(case, "resolve", verdict="dismissed", reason="unsure").status_code == 422
    assert (buyer.until()["status"], buyer.access()) == ("active", [])
    if ending == "cancel":
        assert buyer.do("cancel")["status"] == "active"
    else:
        assert shop.on_case(case, "resolve", verdict="failed", reason="not_there").is_success
        assert buyer.until()["status"] == "canceled"

    buyer.provider.clear_faults()

    buyer.until_invoices("paid")
    eventually(lambda: [each["status"] for each in buyer.at_provider()] == ["ended"])
    buyer.until("canceled")
    assert (len(buyer.provider.requests("charge")), buyer.taken(), buyer.access()) == (1, [3000], [])
    assert [each["kind"] for each in shop.open_cases()] == ["verdict_contradicted"] * (ending == "verdict")


def test_a_cancel_is_repeated_until_the_provider_agrees(stack, buyer):
    buyer.subscribe_and_pay()
    buyer.provider.fault("cancel", "error_before", times=None)

    asked = buyer.do("cancel")
    assert (asked["status"], bool(asked["cancel_requested_at"])) == ("active", True)
    pass_the_deadline(stack, buyer, "asked_at")
    buyer.until_case("cancel_not_confirmed")
    buyer.provider.clear_faults()

    buyer.until("canceled", cancel_reason="requested")
    assert (buyer.at_provider()[0]["status"], buyer.access(), buyer.shop.open_cases()) == (
        "ended",
        ["revoked"],
        [],
    )


def test_stripe_cancels_at_the_periods_end_and_takes_that_back(stripe_buyer):
    buyer = stripe_buyer
    buyer.subscribe_and_pay()
    for wanted in (True, False, True):
        buyer.do("cancel", at_period_end=True) if wanted else buyer.change(cancel_at_period_end=False)
        eventually(lambda wanted=wanted: buyer.at_provider()[0]["cancel_at_period_end"] is wanted)

    buyer.play("renew")

    buyer.until("canceled", cancel_reason="requested")
    assert buyer.taken() == [3000]


def test_what_cannot_be_done_is_refused(open_shop, pagarme_buyer):
    def create(buyer, **fields):
        own = {"customer_id": buyer.customer["id"], "payment_method_id": buyer.card["id"]}
        return buyer.shop.api.post(
            "/v1/subscriptions", json={**own, **plan, "billed_by": "provider", **fields}
        )

    buyer, api = pagarme_buyer, pagarme_buyer.shop.api
    plan = {"amount": 100, "currency": "BRL", "interval": MONTHLY}
    invoice = buyer.subscribe_and_pay()
    path = f"/v1/subscriptions/{buyer.subscription['id']}"

    for field, response in [
        ("billed_by", create(ProviderSubscriber(open_shop("mock")))),
        ("customer_id", create(ProviderSubscriber(buyer.shop, START))),
        ("max_retries", create(buyer, max_retries=1)),
        (
            "split",
            create(
                ProviderSubscriber(open_shop("stripe")),
                split=[{"recipient": "rp_1", "type": "percentage", "amount": 100}],
            ),
        ),
        ("max_retries", api.patch(path, json={"max_retries": 1})),
        ("payment_method_id", api.patch(path, json={"payment_method_id": buyer.new_card()["id"]})),
        ("at_period_end", api.post(f"{path}/cancel", json={"at_period_end": True})),
        (None, api.post(f"{path}/pause")),
        (None, api.post(f"{path}/change_price", json={**plan, "when": "next_period"})),
    ]:
        assert refusal(response) == (422, "not_supported", field)
    assert refusal(api.post(f"/v1/invoices/{invoice['id']}/pay"))[0] == 409
    assert buyer.taken() == [3000]
    billers = [
        each["name"] for each in buyer.shop.get("/v1/connectors")["data"] if each["bills_subscriptions"]
    ]
    assert billers == ["stripe", "pagarme"]


@pytest.mark.parametrize(("is_forgotten", "charged"), [(True, [3000]), (False, [3000, 3000])])
def test_a_key_that_is_used_again_adopts_only_a_subscription_lost_in_a_restore(
    stack, buyer, is_forgotten, charged
):
    def create():
        body = {"customer_id": buyer.customer["id"], "payment_method_id": buyer.card["id"], **plan}
        made = buyer.shop.api.post("/v1/subscriptions", json=body, headers={"Idempotency-Key": "k"}).json()
        return eventually(lambda: buyer.shop.read(made)["provider_reference"])

    plan = {"amount": 3000, "currency": "BRL", "interval": MONTHLY, "billed_by": "provider"}
    buyer.shop.lose_webhooks()
    first = create()
    eventually(buyer.payments)
    sql(stack, "DELETE FROM idempotency_keys WHERE owner = %s", buyer.shop.merchant_id)
    if is_forgotten:
        forget = "UPDATE subscriptions SET provider_reference = NULL, due_at = NULL"
        sql(stack, f"{forget} WHERE provider_reference = %s", first)

    assert (create() == first, buyer.taken()) == (is_forgotten, charged)
