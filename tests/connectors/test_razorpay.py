import hmac
import json
from datetime import UTC, datetime
from types import SimpleNamespace

import httpx
import pytest
import razorpay

from paykeel.connectors import BadSignature, Reply, Subject
from paykeel.connectors.razorpay.calls import RazorpaySecret, rejection
from paykeel.connectors.razorpay.connector import RazorpayConnector
from tests.harness import eventually, key_of, picked, refusal, sql

pytestmark = pytest.mark.slow

BACK = "https://shop.example/back"


@pytest.fixture
def shop(open_shop):
    return open_shop("razorpay")


@pytest.fixture
def sdk(shop, stack):
    return razorpay.Client(
        auth=("rzp_test_sandbox", shop.provider.api_key), base_url=f"{stack.info.sandbox_url}/razorpay"
    )


def in_checkout(shop, **fields):
    payment = shop.pay(currency="INR", payment_method={"type": "card"}, return_url=BACK, **fields)
    return shop.until(payment, "requires_action")


def pay(shop, payment, scenario="ok"):
    shop.provider.act(payment["provider_reference"], "pay", token=shop.provider.token(scenario))


def authorize_late(shop, payment):
    shop.provider.http.post(
        f"/razorpay/_orders/{payment['provider_reference']}/authorize_late"
    ).raise_for_status()


def signed_callback(shop, sdk, order_id):
    payment_id = sdk.order.payments(order_id)["items"][0]["id"]
    signature = hmac.digest(
        shop.provider.api_key.encode(), f"{order_id}|{payment_id}".encode(), "sha256"
    ).hex()
    fields = {
        "razorpay_order_id": order_id,
        "razorpay_payment_id": payment_id,
        "razorpay_signature": signature,
    }
    assert sdk.utility.verify_payment_signature(fields)
    return fields


def expire(stack, payment):
    sql(
        stack,
        "UPDATE transactions SET deadline_at = now(), due_at = now() WHERE payment_id = %s",
        key_of(payment["id"]),
    )
    sql(stack, "UPDATE payments SET due_at = now() WHERE id = %s", key_of(payment["id"]))


def test_checkouts_signed_callback_resolves_it_and_another_orders_signature_does_not(shop, sdk):
    shop.lose_webhooks()
    cheap, dear = in_checkout(shop, amount=100), in_checkout(shop, amount=90000)
    options = dear["next_action"]["fields"]
    assert picked(options, "key", "order_id", "amount") == (
        "rzp_test_sandbox",
        dear["provider_reference"],
        "90000",
    )
    pay(shop, cheap)

    def call_back(order_id):
        return httpx.post(options["callback_url"], data=signed_callback(shop, sdk, order_id), trust_env=False)

    assert refusal(call_back(cheap["provider_reference"]))[:2] == (400, "bad_signature")
    pay(shop, dear)
    answer = call_back(dear["provider_reference"])

    assert (answer.status_code, answer.headers["location"]) == (303, BACK)
    shop.until(dear, "succeeded", amount_captured=90000)
    eventually(
        lambda: (
            [each["type"] for each in shop.timeline(dear, "inbound_event")] == ["paykeel.browser_callback"]
        )
    )


def test_the_buyer_may_try_again_on_one_order_and_its_mandate_is_saved_and_charged(shop):
    payment = in_checkout(shop, save_payment_method=True)
    assert payment["next_action"]["fields"]["recurring"] == "1"
    pay(shop, payment, "declined")
    shop.deliver_all_webhooks()
    assert shop.read(payment)["status"] == "requires_action"

    pay(shop, payment)

    saved = shop.until(payment, "succeeded")["payment_method_id"]
    renewal = shop.paid(currency="INR", payment_method=None, payment_method_id=saved, off_session=True)
    assert shop.taken(payment) == shop.taken(renewal) == [2000]


def test_an_abandoned_order_cannot_be_closed_so_it_is_polled_for_a_late_authorisation(shop, stack):
    shop.lose_webhooks()
    payment = in_checkout(shop)
    assert refusal(shop.api.post(f"/v1/payments/{payment['id']}/cancel"))[:2] == (422, "not_supported")
    expire(stack, payment)
    shop.until(payment, "failed", failure_code="expired")

    pay(shop, payment)

    shop.until(payment, "failed", amount_captured=2000)
    assert [case["kind"] for case in shop.cases(payment)] == ["late_money"]


def test_a_debit_that_the_bank_left_unanswered_is_not_failed_and_can_still_succeed(shop):
    shop.provider.fault("charge", "pending")
    silent = shop.pay(currency="INR")
    order_id = shop.charge_of(silent)["id"]

    shop.provider.act(order_id, "time_out")
    shop.deliver_all_webhooks()

    assert shop.read(silent)["status"] == "processing"
    shop.provider.act(order_id, "succeed")
    shop.until(silent, "succeeded")


@pytest.mark.parametrize(("currency", "amount"), [("INR", 99), ("KWD", 1234)])
def test_an_amount_that_razorpay_cannot_take_is_refused(shop, currency, amount):
    response = shop.api.post("/v1/payments", json=shop.payment_fields(amount=amount, currency=currency))

    assert refusal(response) == (422, "amount_not_supported", "amount")


def test_the_official_library_reads_what_paykeel_made_and_meets_the_same_refusals(shop, sdk):
    payment = shop.authorized(currency="INR")
    order = sdk.order.fetch(payment["provider_reference"])
    (held,) = sdk.order.payments(order["id"])["items"]
    assert (order["status"], order["notes"], held["status"]) == (
        "attempted",
        {"paykeel_payment": payment["id"]},
        "authorized",
    )

    with pytest.raises(razorpay.errors.BadRequestError, match="equal"):
        sdk.payment.capture(held["id"], 1000, {"currency": "INR"})
    sdk.payment.capture(held["id"], 2000, {"currency": "INR"})
    sdk.payment.refund(held["id"], {"amount": 500})

    shop.until(payment, "succeeded", amount_refunded=500)


def test_a_known_webhook_signature_and_an_old_delivery_under_a_new_id():
    connector = RazorpayConnector({})
    secret = RazorpaySecret(
        key_id="k", key_secret="s", webhook_secret="new", previous_webhook_secret="example_hook"
    )
    signed = {
        "x-razorpay-signature": "4c8a53e7c547a5d8bcd8e582e70b7db39aa26dc891b711f002421fe929c7708b",
        "x-razorpay-event-id": "next",
    }
    body = b'{"event":"payment.failed"}'
    real = signed | {"x-razorpay-signature": hmac.digest(b"new", body, "sha256").hex()}

    replayed = connector.verify_event(b'{"event":"payment.captured"}', signed, secret)

    assert replayed.id != connector.verify_event(body, real, secret).id
    with pytest.raises(BadSignature):
        connector.verify_event(body, signed, secret)


def test_razorpays_return_of_a_second_attempt_is_no_refund_of_the_one_that_paid(shop):
    payment = in_checkout(shop)
    pay(shop, payment, "declined")
    pay(shop, payment)
    shop.until(payment, "succeeded")

    authorize_late(shop, payment)
    shop.deliver_all_webhooks()

    assert shop.provider.events()[-1]["type"] == "refund.processed"
    assert shop.reconcile()["differences"] == []
    assert picked(shop.read(payment), "amount_captured", "amount_refunded") == (2000, 0)


def test_an_authorization_too_late_for_automatic_capture_is_captured_while_the_payment_is_open(shop):
    payment = in_checkout(shop)
    pay(shop, payment, "declined")

    authorize_late(shop, payment)

    shop.until(payment, "succeeded", amount_captured=2000)
    shop.deliver_all_webhooks()
    assert (shop.taken(payment), len(shop.provider.requests("capture"))) == ([2000], 1)
    assert (shop.cases(payment), shop.reconcile()["differences"]) == ([], [])
    assert "payment.capture_failed" not in shop.event_types(payment)
    shop.until(shop.refund(payment), "succeeded", amount=2000)


def test_a_late_authorization_of_a_payment_that_has_failed_is_left_to_lapse(shop, stack):
    payment = in_checkout(shop)
    pay(shop, payment, "declined")
    shop.deliver_all_webhooks()
    expire(stack, payment)
    shop.until(payment, "failed")

    authorize_late(shop, payment)
    shop.deliver_all_webhooks()

    assert (shop.charge_of(payment)["status"], shop.provider.requests("capture")) == ("authorized", [])


def test_each_of_the_banks_refusals_fails_a_debit_and_a_gateways_error_does_not(shop):
    codes = {
        **dict.fromkeys(("payment_failed", "payment_declined", "debit_declined"), "card_declined"),
        **dict.fromkeys(("debit_instrument_blocked", "debit_instrument_inactive"), "card_declined"),
        **dict.fromkeys(("card_disabled_for_online_payments", "card_not_enrolled"), "card_declined"),
        "transaction_limit_exceeded": "insufficient_funds",
        "compliance_violation": "suspected_fraud",
    }

    debits = {
        reason: shop.pay(currency="INR", payment_method={"type": "card", "token": f"token_{reason}"})
        for reason in (*codes, "gateway_failed")
    }

    for reason, code in codes.items():
        shop.until(debits[reason], "failed", failure_code=code)
    shop.deliver_all_webhooks()
    assert shop.read(debits["gateway_failed"])["status"] == "processing"


def test_a_fraud_refusal_that_made_no_payment_is_still_one():
    error = {"code": "BAD_REQUEST_ERROR", "reason": "payment_risk_check_failed"}

    outcome = rejection(Reply(400, {}, json.dumps({"error": error}).encode(), True))

    assert outcome.failure_code == "suspected_fraud"


def test_a_debit_that_its_order_does_not_list_yet_is_followed_by_its_own_id(shop, stack):
    shop.lose_webhooks()
    shop.provider.fault("charge", "pending")
    debit = shop.pay(currency="INR")
    stage = "SELECT stage FROM transactions WHERE payment_id = %s"

    eventually(lambda: sql(stack, stage, key_of(debit["id"])) == [{"stage": "accepted"}])
    eventually(
        lambda: sum("/payments/pay_" in each["path"] for each in shop.provider.requests("look_up")) > 1
    )
    shop.provider.act(shop.charge_of(debit)["id"], "succeed")

    shop.until(debit, "succeeded")


@pytest.mark.parametrize(
    ("name", "sent"), [("José Ávila-Müller, Jr.", "Jose Avila Muller Jr."), ("山田", None)]
)
def test_a_name_is_sent_in_the_letters_that_razorpay_takes(shop, name, sent):
    shop.paid(currency="INR", customer_id=shop.new_customer(name=name)["id"])

    assert json.loads(shop.provider.requests("prepare")[0]["body"]).get("name") == sent


@pytest.mark.parametrize(("heeds_skip", "found"), [(True, 130), (False, 100)])
async def test_disputes_are_listed_once_each_whether_or_not_razorpay_heeds_the_paging(heeds_skip, found):
    fields = {"payment_id": "pay_1", "status": "open", "amount": 100, "currency": "INR"}
    disputes = [{"id": f"disp_{n}", "created_at": 2000 - n, **fields} for n in range(150)]

    async def exchange(request, credentials):
        url = httpx.URL(request.path)
        skip = int(url.params.get("skip", 0)) if heeds_skip else 0
        page = {"items": disputes[skip : skip + int(url.params.get("count", 10))]}
        payment = {**fields, "id": "pay_1", "captured": True, "created_at": 1}
        return Reply(200, {}, json.dumps(page if url.path == "/disputes" else payment).encode(), True)

    line = SimpleNamespace(exchange=exchange, secret=SimpleNamespace(headers={}))
    since, cursor, listed = datetime.fromtimestamp(2000 - 129, UTC), None, []
    for _ in range(10):
        page = await RazorpayConnector({}).list_records(Subject.DISPUTE, since, cursor, line)
        listed += [each.report.outcome.reference for each in page.records]
        if (cursor := page.next_cursor) is None:
            break

    assert (cursor, sorted(listed)) == (None, sorted(each["id"] for each in disputes[:found]))


def test_reconciliation_finds_a_dispute_though_its_list_takes_no_paging(shop):
    shop.lose_webhooks()
    payment = shop.paid(currency="INR")
    shop.provider.act(payment["provider_reference"], "dispute")

    assert shop.reconcile()["run"]["status"] == "completed"
    assert len(shop.disputes(payment)) == 1
