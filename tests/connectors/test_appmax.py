"""Payment and refund behaviour that is specific to Appmax."""

import json
from datetime import UTC, datetime, timedelta

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import MONTHLY, new_price
from tests.checkouts.buying import card, pay_at_once, taken, try_again
from tests.connectors.appmax import behave, force_status, hint_at, notify
from tests.harness import eventually, picked, refusal

pytestmark = pytest.mark.slow


@pytest.fixture
def shop(open_shop):
    return open_shop("appmax")


@pytest.fixture
def quiet_shop(shop):
    shop.lose_webhooks()
    return shop


def issue(shop, method, **options):
    return shop.until(shop.pay(payment_method={"type": method, **options}), "requires_action")


def upsell(shop, payment):
    fields = {"amount": 700, "currency": "BRL", "confirm": True, "customer_id": shop.customer["id"]}
    return shop.post("/v1/payments", **fields, upsell_of=payment["id"])


def sent(shop, operation):
    return [json.loads(each["body"]) for each in shop.provider.requests(operation)]


def await_look_ups(shop, count=2):
    before = len(shop.provider.requests("look_up"))
    eventually(lambda: len(shop.provider.requests("look_up")) >= before + count)


@pytest.mark.parametrize("replies", ["example", "docs"])
def test_a_card_is_paid_or_declined_in_either_reply_shape(quiet_shop, replies):
    shop = quiet_shop
    behave(shop, replies=replies)

    paid = shop.paid(payment_method={"type": "card", "token": shop.provider.token(), "installments": 3})
    declined = shop.until(shop.pay("declined"), "failed", failure_code="card_declined")

    assert (shop.taken(paid), shop.taken(declined)) == ([2000], [0])
    assert paid["provider_reference"] == shop.charge_of(paid)["id"]
    assert sent(shop, "charge")[0]["payment_data"]["credit_card"]["installments"] == 3
    buyer = picked(sent(shop, "prepare")[0], "first_name", "last_name", "phone", "document_number")
    assert buyer == ("Test", "Buyer", "11991234567", "12345678909")


def test_a_decline_is_remembered_when_its_order_cannot_be_read_and_stays_unpaid(quiet_shop):
    behave(quiet_shop, replies="docs")
    quiet_shop.provider.fault("look_up", "error_before")

    quiet_shop.until(quiet_shop.pay("declined"), "failed", failure_code="card_declined")


def test_a_spent_token_is_refused_and_charges_nothing(quiet_shop):
    fields = quiet_shop.payment_fields()
    quiet_shop.until(quiet_shop.post("/v1/payments", **fields), "succeeded")

    again = quiet_shop.until(quiet_shop.post("/v1/payments", **fields), "failed")

    assert (again["failure_code"], quiet_shop.taken(again)) == ("provider_rejected", [])


def test_an_unpaid_order_proves_nothing_while_the_payment_call_may_still_arrive(quiet_shop):
    shop = quiet_shop
    shop.provider.fault("charge", "delay_before")
    payment = shop.pay()
    await_look_ups(shop)
    assert shop.read(payment)["status"] == "processing"

    shop.provider.clear_faults()

    shop.until(payment, "succeeded")
    assert (shop.taken(payment), len(sent(shop, "charge"))) == ([2000], 1)


@pytest.mark.parametrize("status", [401, 429])
def test_a_refused_read_after_a_charge_does_not_pass_for_an_unsent_charge(quiet_shop, status):
    quiet_shop.provider.fault("look_up", "error_before", status=status)

    payment = quiet_shop.paid()

    assert (quiet_shop.taken(payment), len(sent(quiet_shop, "charge"))) == ([2000], 1)


def test_each_status_of_an_order_under_antifraud(quiet_shop, in_background):
    shop, paid = quiet_shop, ("succeeded", None, 2000, 0)
    expected = {
        **dict.fromkeys(("aprovado", "integrado", "pendente_integracao"), paid),
        **dict.fromkeys(("pendente_integracao_em_analise", "chargeback_vencido"), paid),
        **dict.fromkeys(("chargeback_em_tratativa", "chargeback_em_disputa"), paid),
        **dict.fromkeys(("autorizado", "pendente", "aguardando_pagamento"), ("processing", None, 0, 0)),
        "estornado": ("succeeded", None, 2000, 2000),
        "novo_status": ("processing", None, 0, 0),
        "cancelado": ("failed", "card_declined", 0, 0),
        "recusado_por_risco": ("failed", "suspected_fraud", 0, 0),
    }
    shop.provider.fault("charge", "pending", times=None)
    fields = [shop.payment_fields() for _ in expected]
    payments = [each.result() for each in [in_background(shop.post, "/v1/payments", **one) for one in fields]]

    def outcome(payment, status):
        shop.charge_of(payment)
        payment = eventually(lambda: (now := shop.read(payment))["provider_reference"] and now)
        force_status(shop, payment, status)
        hint_at(shop, payment)
        return picked(shop.read(payment), "status", "failure_code", "amount_captured", "amount_refunded")

    outcomes = {status: in_background(outcome, payments.pop(), status) for status in expected}

    assert {status: each.result() for status, each in outcomes.items()} == expected


def test_a_chargeback_that_was_never_reported_blocks_a_refund_and_is_booked_once_it_is_lost(quiet_shop):
    shop, payment = quiet_shop, quiet_shop.paid()
    theirs = shop.provider.act(payment["provider_reference"], "dispute")

    shop.until(shop.refund(payment), "failed")
    assert (sent(shop, "refund"), shop.read(payment)["amount_reversed"]) == ([], 0)

    shop.provider.act(theirs["id"], "lose")
    hint_at(shop, payment)
    shop.until(payment, "succeeded", amount_reversed=2000)


def test_a_pix_shows_its_code_and_is_paid_or_expires(shop):
    behave(shop, pix_seconds=86_400)
    paid, lapsed = issue(shop, "pix"), issue(shop, "pix", expires_in=600)
    action = paid["next_action"]
    assert action["code"].startswith("000201")
    assert action["image_url"].startswith("data:image/png;base64,iVBOR")
    for payment, seconds in ((paid, 86_400), (lapsed, 600)):
        left = datetime.fromisoformat(payment["next_action"]["expires_at"]) - datetime.now(UTC)
        assert timedelta(seconds=seconds - 300) < left <= timedelta(seconds=seconds)

    shop.provider.act(paid["provider_reference"], "succeed")
    shop.provider.act(lapsed["provider_reference"], "expire")

    shop.until(paid, "succeeded", amount_captured=2000)
    shop.until(lapsed, "failed", failure_code="expired")


@pytest.mark.parametrize(
    ("method", "fault"), [("pix", "drop_after"), ("boleto", "drop_after"), ("pix", "drop_before")]
)
def test_after_a_lost_pix_or_boleto_the_buyer_pays_another_way_and_the_order_is_still_polled(
    quiet_shop, method, fault
):
    shop = quiet_shop
    shop.provider.fault("charge", fault)
    made = pay_at_once(shop, {"type": method})
    lost = shop.until(made["payment"], "failed", failure_code="provider_unavailable")

    assert try_again(shop, made, card(shop), buyer_ip="203.0.113.7").is_success
    shop.until(made, "paid")
    assert (taken(shop), len(sent(shop, "charge"))) == ([2000], 2)

    shop.provider.act(lost["provider_reference"], "succeed")
    shop.until(lost, "failed", amount_captured=2000)
    assert [case["kind"] for case in shop.cases(lost)] == ["late_money"]


def test_a_webhook_that_overtakes_a_pixs_reply_does_not_cost_the_buyer_the_code(shop, in_background):
    shop.provider.fault("charge", "delay_after")
    paying = in_background(shop.pay, payment_method={"type": "pix"})
    eventually(shop.inbound_events)
    shop.await_inbound()

    shop.provider.clear_faults()

    assert shop.until(paying.result(), "requires_action")["next_action"]["code"]


def test_a_pix_is_read_from_its_other_reply_shape(quiet_shop):
    behave(quiet_shop, pix_reply="pix")

    action = issue(quiet_shop, "pix")["next_action"]

    assert action["code"].startswith("000201")
    assert action["image_url"].startswith("data:image/png;base64,iVBOR")


@pytest.mark.parametrize("operation", ["auth", "prepare", "charge", "refund"])
def test_a_403_that_passes_only_delays_a_payment_or_refund(quiet_shop, operation):
    quiet_shop.provider.fault(operation, "error_before", status=403, times=2)

    payment = quiet_shop.paid()
    quiet_shop.until(quiet_shop.refund(payment), "succeeded")

    assert (quiet_shop.taken(payment), quiet_shop.returned(payment)) == ([2000], [2000])


def test_a_403_that_persists_is_blamed_on_the_credentials(quiet_shop):
    quiet_shop.provider.fault("prepare", "error_before", status=403, times=None)

    quiet_shop.until(quiet_shop.pay(), "failed", failure_code="provider_credentials")

    assert len(sent(quiet_shop, "prepare")) == 5


@pytest.mark.parametrize(
    ("fault", "status", "charged"), [("error_after", "succeeded", [2000]), ("error_before", "failed", [])]
)
def test_after_a_403_to_a_payment_its_order_decides(quiet_shop, fault, status, charged):
    quiet_shop.provider.fault("charge", fault, status=403)
    quiet_shop.provider.fault("look_up", "error_before", status=403)

    payment = quiet_shop.until(quiet_shop.pay(), status)

    assert (quiet_shop.taken(payment), len(sent(quiet_shop, "charge"))) == (charged, 1)


@pytest.mark.parametrize("way", ["upsell", "saved card"])
def test_a_charge_with_no_order_to_read_is_not_sent_again_after_a_403(quiet_shop, way):
    shop, first = quiet_shop, quiet_shop.paid(save_payment_method=True)
    shop.provider.fault("charge", "error_after", status=403)

    saved = {"amount": 700, "payment_method": None, "payment_method_id": first["payment_method_id"]}
    second = upsell(shop, first) if way == "upsell" else shop.pay(**saved)

    eventually(
        lambda: len(shop.timeline(second, "attempt")) >= 3 or shop.read(second)["status"] != "processing"
    )
    assert (taken(shop), shop.read(second)["status"]) == ([2000, 700], "processing")


def test_a_partial_refund_is_not_sent_again_after_a_403(quiet_shop):
    payment = quiet_shop.paid()
    quiet_shop.provider.fault("refund", "error_after", status=403)

    quiet_shop.until(quiet_shop.refund(payment, 500), "succeeded")

    assert quiet_shop.returned(payment) == [500]


def test_a_card_that_a_payment_saved_pays_again_but_starts_no_subscription(quiet_shop):
    shop = quiet_shop
    method = shop.get(f"/v1/payment_methods/{shop.paid(save_payment_method=True)['payment_method_id']}")
    assert picked(method, "status", "brand", "last_four") == ("ready", "visa", "0010")

    for amount in (700, 900):
        again = shop.paid(amount=amount, payment_method=None, payment_method_id=method["id"])
        assert (shop.taken(again), again["provider_reference"]) == ([amount], shop.charge_of(again)["id"])

    recurring = {"price_id": new_price(shop, interval=MONTHLY)["id"], "customer_id": shop.customer["id"]}
    refused = shop.api.post(
        "/v1/checkouts", json={**recurring, "payment_method": card(shop), "buyer_ip": "203.0.113.7"}
    )
    assert refusal(refused)[:2] == (422, "not_supported")
    refused = shop.api.post("/v1/subscriptions", json={**recurring, "payment_method_id": method["id"]})
    assert refusal(refused) == (422, "not_supported", "payment_method_id")
    assert taken(shop) == [2000, 700, 900]


def test_an_order_lists_the_items_of_its_checkout_or_price(quiet_shop):
    shop = quiet_shop
    product = shop.post("/v1/products", name="Curso de violão", slug="curso")
    course, book = (
        shop.post("/v1/prices", product_id=product["id"], currency="BRL", amount=amount, name=name)
        for amount, name in ((3000, None), (500, "Apostila"))
    )

    items = [{"price_id": course["id"]}, {"price_id": book["id"], "quantity": 3}]
    made = shop.until(pay_at_once(shop, items=items), "paid")
    direct = shop.paid(amount=3000, price_id=course["id"])

    orders = [each["products"] for each in sent(shop, "prepare") if "products" in each]
    assert [
        [picked(each, "sku", "name", "quantity", "unit_value") for each in order] for order in orders
    ] == [
        [
            (course["id"], f"Curso de violão {made['payment']['id']}", 1, 3000),
            (book["id"], "Curso de violão (Apostila)", 3, 500),
        ],
        [(course["id"], f"Curso de violão {direct['id']}", 1, 3000)],
    ]
    assert taken(shop) == [4500, 3000]


@pytest.mark.parametrize("replies", ["example", "docs"])
def test_an_overdue_boleto_waits_for_the_banks(shop, replies):
    behave(shop, replies=replies, boleto_days=0)
    payment = issue(shop, "boleto")
    assert payment["next_action"]["code"].endswith("0000002000")
    assert payment["next_action"]["url"].endswith(".pdf")

    shop.provider.act(payment["provider_reference"], "expire")
    shop.deliver_all_webhooks()
    assert shop.read(payment)["status"] == "requires_action"

    shop.provider.act(payment["provider_reference"], "succeed")
    shop.until(payment, "succeeded", amount_captured=2000)


def test_an_upsell_charges_the_same_card_on_an_order_of_its_own(quiet_shop):
    shop = quiet_shop
    # The hash comes only in the reply, and must survive the failure of the read that follows it.
    shop.provider.fault("look_up", "error_before")
    first = shop.paid()

    second = shop.until(upsell(shop, first), "succeeded")

    assert (shop.taken(first), shop.taken(second)) == ([2000], [700])
    assert second["provider_reference"] == shop.charge_of(second)["id"]


@pytest.mark.parametrize("trouble", ["reply lost", "order not named"])
def test_an_upsell_that_cannot_be_checked_is_sent_once_and_left_open(quiet_shop, trouble):
    shop, first = quiet_shop, quiet_shop.paid()
    if trouble == "reply lost":
        shop.provider.fault("charge", "drop_after")
    else:
        behave(shop, replies="docs")

    second = upsell(shop, first)

    eventually(lambda: len(shop.timeline(second, "attempt")) >= 3)
    assert (shop.read(second)["status"], shop.taken(second)) == ("processing", [700])


def test_an_upsell_without_a_hash_fails_unsent(quiet_shop):
    behave(quiet_shop, replies="docs")

    second = upsell(quiet_shop, quiet_shop.paid())

    quiet_shop.until(second, "failed", failure_code="invalid_payment_method")
    assert len(sent(quiet_shop, "charge")) == 1


@pytest.mark.parametrize("shows", ["time", "status"])
def test_partial_refunds_add_up_however_the_order_shows_them(shop, shows):
    behave(shop, partial_refund_shows=shows)
    payment, total = shop.paid(), 0

    for amount in (500, 300, 1200):
        shop.until(shop.refund(payment, amount), "succeeded")
        hint_at(shop, payment)
        total += amount
        assert shop.read(payment)["amount_refunded"] == total

    assert shop.returned(payment) == [500, 300, 1200]
    assert {each["type"] for each in sent(shop, "refund")} == {"partial"}


def test_a_refund_is_pending_until_appmax_approves_it(shop):
    payment = shop.paid()
    shop.provider.fault("refund", "pending")
    refund = shop.refund(payment)
    (asked,) = eventually(lambda: shop.provider.refunds(payment["id"]))
    hint_at(shop, payment)
    assert shop.read(refund)["status"] == "pending"

    shop.provider.act(asked["id"], "succeed")

    shop.until(refund, "succeeded")
    assert [each["type"] for each in sent(shop, "refund")] == ["total"]


@pytest.mark.parametrize(("shows", "status"), [("time", "succeeded"), ("nothing", "pending")])
def test_a_partial_refund_whose_reply_was_lost_is_sent_once(shop, shows, status):
    behave(shop, partial_refund_shows=shows)
    payment = shop.paid()
    shop.provider.fault("refund", "drop_after")

    refund = shop.refund(payment, 500)

    eventually(lambda: shop.returned(payment))
    shop.deliver_all_webhooks()
    assert (shop.read(refund)["status"], shop.returned(payment)) == (status, [500])


def test_every_shape_of_webhook_leads_to_its_order(shop):
    payment = issue(shop, "pix")
    shop.deliver_all_webhooks()

    for shape in ("app", "minimal", "standard", "meta", "flat", "custom"):
        behave(shop, webhooks=shape)
        before = len(shop.inbound_events())
        shop.provider.act(payment["provider_reference"], "amend", status="declined")
        shop.provider.act(payment["provider_reference"], "succeed")
        shop.deliver_all_webhooks()
        received = {(each["type"], each["payment_id"]) for each in shop.inbound_events()[before:]}
        assert received == {("order_paid_by_pix", payment["id"]), ("order_integrated", payment["id"])}, shape

    assert shop.read(payment)["amount_captured"] == 2000


def test_a_webhook_only_triggers_a_look_up_and_nothing_of_the_buyer_is_kept(quiet_shop):
    shop, payment = quiet_shop, issue(quiet_shop, "pix")
    order = int(payment["provider_reference"])
    paid = {"id": order, "customer_id": 1, "status": "aprovado", "customer": {"email": "a@example.com"}}

    for name in ("OrderPaid", "PaymentNotAuthorized | Reason: Ana", "OrderChargeBackGain", "<b>New</b>"):
        notify(shop, {"event": name, "event_type": "", "data": paid})
    notify(shop, {"event": "CustomerCreated", "event_type": "", "data": {"id": order}})
    notify(shop, {"event": "order_paid", "data": []})

    assert shop.read(payment)["status"] == "requires_action"
    events = shop.inbound_events()
    types = ["order_paid", "payment_not_authorized", "order_charge_back_gain", "unlisted"]
    assert [each["type"] for each in events] == types
    stored = answer_of(shop.admin.get(f"/admin/inbound_events/{events[0]['id']}"))
    assert stored["payload"] == {"order_id": str(order)}


def test_one_token_serves_everybody_until_it_is_refused(quiet_shop, in_background):
    shop = quiet_shop
    shop.provider.fault("auth", "delay_after", seconds=0.5)
    fields = [shop.payment_fields() for _ in range(3)]
    for each in [in_background(shop.post, "/v1/payments", **one) for one in fields]:
        shop.until(each.result(), "succeeded")
    assert len(shop.provider.requests("auth")) == 1

    answer_of(shop.provider.http.delete(f"/appmax/_access_tokens/{shop.provider.api_key}"))
    shop.provider.fault("charge", "error_before", status=401)

    assert shop.taken(shop.paid()) == [2000]
    assert len(shop.provider.requests("auth")) == 3


def test_wrong_credentials_fail_a_payment_by_that_name(shop):
    secret = json.loads(shop.provider.account.path.read_text())
    shop.provider.account.path.write_text(json.dumps(secret | {"client_secret": "wrong"}))

    shop.until(shop.pay(), "failed", failure_code="provider_credentials")

    assert shop.provider.requests("prepare") == []


def test_no_call_leaves_once_the_months_are_used_up(open_shop):
    shop = open_shop("appmax", calls_per_month=2)

    shop.until(shop.pay(), "failed", failure_code="provider_unavailable")

    assert (len(sent(shop, "prepare")), sent(shop, "charge")) == (2, [])


def test_appmaxs_own_rate_limit_only_delays_a_payment(quiet_shop):
    behave(quiet_shop, burst=2, per_second=2)

    assert quiet_shop.taken(quiet_shop.paid()) == [2000]


def test_reconciliation_finds_what_no_webhook_reports_and_nothing_else(quiet_shop):
    shop, refunded, lost = quiet_shop, quiet_shop.paid(), quiet_shop.paid()
    shop.until(shop.refund(refunded, 500), "succeeded")
    issue(shop, "pix")
    shop.provider.act(lost["provider_reference"], "reverse")

    report = shop.reconcile()

    assert {each["payment_id"] for each in report["differences"]} == {lost["id"]}
    assert (shop.read(lost)["amount_reversed"], shop.read(refunded)["amount_refunded"]) == (2000, 500)
