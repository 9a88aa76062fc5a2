"""A buyer who changes how they pay is charged once, and is notified if they have paid twice."""

import httpx
import pytest

from tests.billing.subscriber import configure, new_price
from tests.checkouts.buying import DETAILS, card, checkout, pay_at_once, submit, taken, try_again
from tests.harness import eventually, key_of, refusal, sql
from tests.outbox_handlers.test_email import mail_to

pytestmark = pytest.mark.slow


def visit(made):
    return httpx.get(made["url"], trust_env=False, timeout=30).text


def put_off_look_ups(shop, made):
    """The schedule's last wait is long."""
    payment = key_of(made["payment"]["id"])
    sql(shop.stack, "UPDATE transactions SET look_ups = 100 WHERE payment_id = %s", payment)
    is_far = "SELECT id FROM payments WHERE id = %s AND due_at > now() + interval '5 minutes'"
    eventually(lambda: sql(shop.stack, is_far, payment))


def paid_without_webhook(shop, method, action):
    """A checkout that the buyer has paid. Its webhook is lost, and no look-up is due for an hour."""
    shop.lose_webhooks()
    made = shop.until(pay_at_once(shop, method), "requires_action")
    shop.provider.fault("look_up", "error_before", times=None)
    put_off_look_ups(shop, made)
    shop.provider.act(shop.charge_of(made["payment"])["id"], action)
    shop.provider.clear_faults()
    shop.lose_webhooks()
    return made


@pytest.fixture(params=["3ds", "pix"])
def webhook_lost(request, open_shop):
    """3-D Secure at Stripe can be closed. A Pix at Pagar.me cannot."""
    if request.param == "pix":
        shop = open_shop("pagarme")
        return shop, paid_without_webhook(shop, {"type": "pix"}, "succeed")
    shop = open_shop("stripe")
    return shop, paid_without_webhook(shop, card(shop, "3ds"), "authenticate")


@pytest.mark.parametrize("by", ["page", "api", "cancel"])
def test_an_attempt_paid_without_a_webhook_pays_the_checkout_and_no_other_is_sent(webhook_lost, by):
    shop, made = webhook_lost

    if by == "page":
        assert submit(made, tries=1, method="card", token=shop.provider.token()).status_code in (303, 422)
    elif by == "api":
        assert try_again(shop, made, card(shop)).status_code == 409
    else:
        assert shop.api.post(f"/v1/checkouts/{made['id']}/cancel").status_code == 409

    assert shop.until(made, "paid")["payment"]["id"] == made["payment"]["id"]
    assert shop.read(made["payment"])["status"] == "succeeded"
    assert (taken(shop), shop.open_cases()) == ([2000], [])


def test_a_buyer_who_comes_back_to_the_page_is_shown_that_they_have_paid(webhook_lost):
    shop, made = webhook_lost

    visit(made)

    shop.until(made, "paid")
    assert "Payment received" in visit(made)


def test_no_other_attempt_is_sent_while_the_provider_does_not_answer(brazil):
    made = brazil.until(pay_at_once(brazil, {"type": "pix"}), "requires_action")
    brazil.provider.fault("look_up", "error_before", times=None)

    assert refusal(try_again(brazil, made, card(brazil))) == (409, "outcome_pending", "payment")
    assert "could not yet check" in submit(made, tries=1, method="card", token=brazil.provider.token()).text
    assert (brazil.read(made)["status"], taken(brazil)) == ("requires_action", [])
    brazil.provider.clear_faults()

    eventually(lambda: try_again(brazil, made, card(brazil)).is_success)
    brazil.until(made, "paid")
    assert taken(brazil) == [2000]


def test_a_look_up_that_began_before_the_buyer_paid_does_not_count_as_asking(brazil):
    brazil.lose_webhooks()
    made = brazil.until(pay_at_once(brazil, {"type": "pix"}), "requires_action")
    put_off_look_ups(brazil, made)
    before, payment = len(brazil.provider.requests("look_up")), key_of(made["payment"]["id"])
    # The first look-up reads "unpaid", and its answer is slow. The next ones get no answer in time.
    brazil.provider.fault("look_up", "delay_after", seconds=2)
    brazil.provider.fault("look_up", "delay_before", times=None)
    sql(brazil.stack, "UPDATE transactions SET due_at = now() WHERE payment_id = %s", payment)
    sql(brazil.stack, "UPDATE payments SET due_at = now() WHERE id = %s", payment)
    eventually(lambda: len(brazil.provider.requests("look_up")) > before)
    brazil.provider.act(brazil.charge_of(made["payment"])["id"], "succeed")

    assert refusal(try_again(brazil, made, card(brazil))) == (409, "outcome_pending", "payment")

    brazil.provider.clear_faults()
    visit(made)
    assert brazil.until(made, "paid")["payment"]["id"] == made["payment"]["id"]
    assert taken(brazil) == [2000]


def test_an_attempt_is_closed_at_the_provider_before_the_next_is_sent_but_not_for_a_mistyped_one(any_shop):
    shop = any_shop
    made = shop.until(pay_at_once(shop, card(shop, "3ds")), "requires_action")

    assert try_again(shop, made, card(shop, installments=40)).status_code == 422
    assert shop.charge_of(made["payment"])["status"] == "requires_action"
    eventually(lambda: try_again(shop, made, card(shop)).is_success)

    paid = shop.until(made, "paid")
    first = shop.until(made["payment"], "canceled", failure_code="abandoned")
    assert shop.timeline(first, "transaction")[-1]["settled_at"] < paid["payment"]["created_at"]
    assert (shop.charge_of(first)["status"], taken(shop)) == ("canceled", [2000])


def test_a_buyer_is_warned_of_a_boleto_that_stays_payable_and_notified_when_they_have_paid_twice(brazil):
    configure(brazil, send_email=True, name="Acme")
    made = brazil.until(
        pay_at_once(brazil, {"type": "boleto"}, customer_id=brazil.customer["id"]), "requires_action"
    )
    assert "This Boleto cannot be canceled" in visit(made)
    eventually(lambda: try_again(brazil, made, card(brazil)).is_success)
    brazil.until(made, "paid")
    assert "Do not pay it too" in visit(made)
    mail_to(brazil, brazil.customer)

    brazil.provider.act(brazil.charge_of(made["payment"])["id"], "succeed")

    assert mail_to(brazil, brazil.customer, 2)[-1]["subject"] == "[Test] You paid Acme twice"
    assert "You have paid this order twice. Acme owes you the extra R$20.00" in visit(made)
    assert brazil.read(made["payment"])["amount_refundable"] == 0


def test_a_payments_id_does_not_lead_to_the_page(open_shop):
    shop = open_shop("razorpay")
    made = checkout(shop)
    submit(made, method="card")
    waiting = shop.until(made, "requires_action")
    callback = waiting["next_action"]["fields"]["callback_url"]
    bare = f"{shop.stack.info.api_url}/callbacks/{waiting['payment']['id']}"

    for guess in (bare, f"{bare}/{'0' * 32}"):
        answer = httpx.post(guess, trust_env=False)
        assert (answer.status_code, answer.headers.get("location")) == (200, None)
    assert httpx.post(callback, trust_env=False).headers["location"] == made["url"]


def test_a_checkout_sells_the_months_that_it_chooses(shop):
    quarter, monthly = (
        new_price(shop, prepaid_months=3),
        new_price(shop, 1000, interval={"unit": "month", "count": 1}),
    )
    clock = shop.post("/v1/test_clocks", now="2027-01-15T00:00:00Z")
    customer = shop.new_customer(test_clock_id=clock["id"])["id"]

    for price, months in ((quarter, 12), (monthly, 5)):
        shop.until(
            pay_at_once(shop, price_id=price["id"], prepaid_months=months, customer_id=customer), "paid"
        )

    assert taken(shop) == [12000, 5000]
    assert [each["ends_at"][:10] for each in shop.get("/v1/entitlements")["data"]] == [
        "2027-06-15",
        "2028-01-15",
    ]
    assert shop.get("/v1/subscriptions")["data"] == []
    for fields, code in [
        ({"price_id": quarter["id"]}, "invalid_field"),
        ({"price_id": new_price(shop)["id"]}, "wrong_price_type"),
        ({"amount": 1, "currency": "USD"}, "conflicting_fields"),
    ]:
        refused = shop.api.post("/v1/checkouts", json={"prepaid_months": 4, "buyer": DETAILS, **fields})
        assert refusal(refused) == (422, code, "prepaid_months")
