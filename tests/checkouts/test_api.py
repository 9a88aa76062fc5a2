import pytest

from paykeel.connectors.registry import CONNECTORS
from tests.billing.subscriber import MONTHLY, new_price
from tests.checkouts.buying import DETAILS, card, checkout, fields_of, pay_at_once, taken, try_again
from tests.harness import eventually, picked, refusal, trigger


@pytest.mark.parametrize("connector", CONNECTORS)
def test_one_call_pays_and_leaves_every_record_on_each_provider(open_shop, connector):
    shop, saves = open_shop(connector), CONNECTORS[connector].declared.methods["card"].saves
    price = new_price(shop)

    paid = shop.until(pay_at_once(shop, price_id=price["id"], save_payment_method=saves), "paid")

    assert picked(paid, "provider", "amount", "currency", "next_action") == (
        connector,
        3000,
        shop.currency,
        None,
    )
    assert paid["provider_order_id"]
    assert (paid["provider_charge_id"] != paid["provider_order_id"]) == (
        connector in ("stripe", "pagarme", "razorpay")
    )
    assert taken(shop) == [3000]
    own = {"customer_id": paid["customer_id"]}
    assert len(shop.get(f"/v1/customers/{paid['customer_id']}")["providers"]) == 1
    assert len(shop.get("/v1/payment_methods", **own)["data"]) == saves
    assert [each["price_id"] for each in shop.get("/v1/entitlements", **own)["data"]] == [price["id"]]
    assert [each["data"]["id"] for each in shop.get("/v1/events", type="checkout.*")["data"]] == [paid["id"]]


def test_the_server_adds_up_items_and_finds_a_slugs_price(shop):
    prices = [new_price(shop, 700), new_price(shop, 1500, prepaid_months=3)]
    slug = shop.get(f"/v1/products/{prices[0]['product_id']}")["slug"]
    items = [{"price_id": prices[0]["id"], "quantity": 3}, {"price_id": prices[1]["id"]}]

    shop.until(pay_at_once(shop, items=items), "paid")

    assert taken(shop) == [3600]
    held = shop.get("/v1/entitlements")["data"][::-1]
    assert [(each["quantity"], bool(each["ends_at"])) for each in held] == [(3, False), (1, True)]
    assert checkout(shop, product=slug)["amount"] == 700


def test_what_cannot_be_sold_is_refused_and_leaves_nothing(shop):
    once, monthly = new_price(shop)["id"], new_price(shop, interval=MONTHLY)["id"]
    weekly = new_price(shop, interval={"unit": "week"})["id"]

    def refused(**fields):
        return refusal(shop.api.post("/v1/checkouts", json=fields))[1:]

    assert refused() == ("missing_field", "price_id")
    assert refused(price_id=once, amount=1) == ("conflicting_fields", "amount")
    assert refused(amount=1) == ("missing_field", "currency")
    assert refused(product="none") == ("not_found", "product")
    assert refused(items=[{"price_id": once}] * 2) == ("invalid_field", "items")
    assert refused(items=[{"price_id": weekly}, {"price_id": monthly}]) == ("interval_mismatch", "items")
    assert refused(price_id=once, payment_method=card(shop)) == ("missing_field", "buyer")
    assert refused(price_id=once, methods=["pix"]) == ("no_connector_account", "connector_account_id")
    assert (
        refused(price_id=once, buyer=DETAILS, payment_method=card(shop, installments=2))[0] == "not_supported"
    )
    assert shop.get("/v1/checkouts")["data"] == shop.get("/v1/customers")["data"] == []


def test_installments_cost_their_quote_and_carry_the_split(brazil):
    share = {
        "recipient": "rp_a",
        "type": "percentage",
        "amount": 100,
        "liable": True,
        "pays_fee": True,
        "takes_remainder": True,
    }

    paid = brazil.until(
        pay_at_once(brazil, card(brazil, installments=12), amount=100_000, split=[share]), "paid"
    )

    quotes = {each["installments"]: picked(each, "each", "total") for each in paid["installments"]}
    assert (quotes[3], quotes[12]) == ((33_334, 100_000), (9_451, 113_412))
    assert taken(brazil) == [113_412]
    assert "rp_a" in brazil.provider.requests("charge")[0]["body"]


def test_ach_is_paid_by_its_token(open_shop):
    shop = open_shop("epx")

    shop.until(pay_at_once(shop, {"type": "ach", "token": shop.provider.token(method="ach")}), "paid")

    assert [picked(each, "method", "amount_captured") for each in shop.provider.charges()] == [("ach", 2000)]


def test_after_a_decline_many_attempts_at_once_pay_it_once(shop, in_background):
    made = shop.until(pay_at_once(shop, card(shop, "declined")), "open", failure_code="card_declined")

    tries = [call.result() for call in [in_background(try_again, shop, made, card(shop)) for _ in range(4)]]

    assert sorted(each.status_code for each in tries) == [200, 409, 409, 409]
    shop.until(made, "paid", failure_code=None)
    assert taken(shop) == [2000]


def test_no_other_method_is_tried_while_an_outcome_is_unknown(shop):
    made = pay_at_once(shop, card(shop, "never_answers"))

    assert refusal(try_again(shop, made, card(shop)))[:2] == (409, "outcome_pending")
    assert refusal(shop.api.post(f"/v1/checkouts/{made['id']}/cancel"))[:2] == (409, "outcome_pending")


@pytest.mark.parametrize("kind", ["pix", "boleto"])
def test_an_abandoned_slip_that_is_paid_as_well_is_late_money(brazil, kind):
    made = brazil.until(
        pay_at_once(brazil, {"type": kind}, price_id=new_price(brazil)["id"]), "requires_action"
    )
    assert made["next_action"]["code"]
    assert made["next_action"]["image_url" if kind == "pix" else "url"]
    try_again(brazil, made, card(brazil)).raise_for_status()
    paid = brazil.until(made, "paid")

    brazil.provider.act(brazil.charge_of(made["payment"])["id"], "succeed")

    brazil.until(made["payment"], "canceled", failure_code="abandoned", amount_captured=3000)
    assert [each["kind"] for each in brazil.cases(made["payment"])] == ["late_money"]
    assert brazil.read(made)["payment"]["id"] == paid["payment"]["id"]
    assert len(brazil.get("/v1/entitlements")["data"]) == 1


def test_an_abandoned_pix_pays_a_checkout_that_is_still_open(brazil):
    made = brazil.until(
        pay_at_once(brazil, {"type": "pix"}, price_id=new_price(brazil)["id"]), "requires_action"
    )
    try_again(brazil, made, card(brazil, "declined")).raise_for_status()
    brazil.until(made, "open")

    brazil.provider.act(brazil.charge_of(made["payment"])["id"], "succeed")

    assert brazil.until(made, "paid")["payment"]["id"] == made["payment"]["id"]
    assert (brazil.open_cases(), len(brazil.get("/v1/entitlements")["data"])) == ([], 1)


def test_money_that_is_already_gone_when_first_reported_pays_nothing(shop):
    shop.lose_webhooks()
    made = pay_at_once(shop, card(shop, "never_answers"), price_id=new_price(shop, interval=MONTHLY)["id"])
    eventually(shop.provider.charges)
    shop.provider.fault("look_up", "error_before", times=None)
    shop.provider.fault("charge", "error_before", times=None)
    for action in ("succeed", "reverse"):
        shop.provider.act(shop.provider.charges()[0]["id"], action)

    shop.provider.clear_faults()

    shop.until(made["payment"], amount_reversed=3000)
    assert (shop.read(made)["status"], shop.get("/v1/subscriptions")["data"]) == ("open", [])


def test_what_is_abandoned_is_closed_at_the_provider_where_it_can_be(open_shop):
    shop = open_shop("stripe")
    made = shop.until(pay_at_once(shop, {"type": "pix"}, currency="BRL"), "requires_action")

    assert shop.post(f"/v1/checkouts/{made['id']}/cancel")["status"] == "canceled"

    eventually(lambda: shop.charge_of(made["payment"])["status"] == "canceled")
    assert refusal(try_again(shop, made, card(shop)))[:2] == (409, "wrong_status")


def test_it_expires_but_not_while_its_boleto_can_be_paid(brazil, stack):
    waiting = brazil.until(pay_at_once(brazil, {"type": "boleto"}, expires_in=2), "requires_action")
    unpaid = brazil.until(checkout(brazil, expires_in=2), "expired")

    trigger(stack, "paykeel-billing")

    assert [
        each["data"]["id"] for each in eventually(lambda: brazil.get("/v1/events", type="checkout.*")["data"])
    ] == [unpaid["id"]]
    brazil.provider.act(brazil.charge_of(waiting["payment"])["id"], "succeed")
    brazil.until(waiting, "paid")


@pytest.mark.parametrize(("trial_days", "at_first"), [(None, [3000]), (7, [])])
def test_a_recurring_price_makes_a_subscription_that_renews(shop, trial_days, at_first):
    clock = shop.post("/v1/test_clocks", now="2027-01-01T00:00:00Z")
    own = {"customer_id": shop.new_customer(test_clock_id=clock["id"])["id"]}
    price = new_price(shop, interval=MONTHLY, trial_days=trial_days)

    paid = shop.until(pay_at_once(shop, price_id=price["id"], **own), "paid")

    assert taken(shop) == at_first
    assert shop.get("/v1/entitlements")["data"][0]["subscription_id"] == paid["subscription_id"]
    shop.post(f"/v1/test_clocks/{clock['id']}/advance", to="2027-02-01T00:00:00Z")
    shop.until(clock, "ready")
    assert taken(shop) == [*at_first, 3000]
    assert {each["status"] for each in shop.get("/v1/invoices")["data"]} == {"paid"}


@pytest.mark.parametrize("connector", ["mock", "appmax"])
def test_an_upsell_is_charged_once_however_often_it_is_clicked(open_shop, in_background, connector):
    shop = open_shop(connector)
    paid = shop.until(pay_at_once(shop, save_payment_method=connector == "mock"), "paid")
    path, extra = f"/v1/checkouts/{paid['id']}/upsell", new_price(shop, 900)["id"]

    clicks = [call.result() for call in [in_background(shop.post, path, price_id=extra) for _ in range(4)]]

    assert len({each["id"] for each in clicks}) == 1
    shop.until(clicks[0], "paid", upsell_of=paid["id"])
    assert taken(shop) == [2000, 900]


def test_there_is_no_upsell_on_a_card_that_the_buyer_did_not_save(shop):
    paid = shop.until(pay_at_once(shop), "paid")

    response = shop.api.post(f"/v1/checkouts/{paid['id']}/upsell", json={"price_id": new_price(shop)["id"]})

    assert refusal(response)[:2] == (409, "upsell_unavailable")


def test_a_known_buyer_keeps_their_details_and_a_repeat_is_the_same_checkout(shop):
    known = shop.post("/v1/customers", email="BUYER@example.com", name="Known Name")
    fields = fields_of(shop, buyer=DETAILS, payment_method=card(shop))

    first, second = (
        shop.api.post("/v1/checkouts", json=fields, headers={"Idempotency-Key": "k"}).json() for _ in range(2)
    )

    assert (first["id"], first["customer_id"]) == (second["id"], known["id"])
    assert picked(shop.read(known), "name", "document") == ("Known Name", "12345678909")
    shop.until(first, "paid")
    assert taken(shop) == [2000]
