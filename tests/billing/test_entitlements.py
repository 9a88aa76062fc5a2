from tests.billing.subscriber import MONTHLY, Subscriber, new_price
from tests.harness import eventually, key_of, picked, refusal, sql, trigger


def buy(subscriber, price, scenario="ok"):
    return subscriber.shop.pay(
        scenario, amount=price["amount"], price_id=price["id"], customer_id=subscriber.customer["id"]
    )


def statuses(subscriber):
    return [each["revoke_reason"] or each["status"] for each in subscriber.entitlements()]


def test_a_purchase_entitles_until_all_of_it_is_refunded_and_again_if_that_fails(subscriber):
    shop, price = subscriber.shop, new_price(subscriber.shop)
    shop.until(buy(subscriber, price, "declined"), "failed")
    payment = shop.until(buy(subscriber, price), "succeeded")
    shop.until(shop.refund(payment, 2999), "succeeded")
    assert statuses(subscriber) == ["active"]

    shop.until(shop.refund(payment), "succeeded")
    assert statuses(subscriber) == ["money_returned"]
    shop.provider.act(shop.provider.refunds()[0]["id"], "fail")
    shop.deliver_all_webhooks()

    assert statuses(subscriber) == ["money_returned", "active"]
    assert subscriber.event_types("entitlement") == [
        f"entitlement.{each}" for each in ("granted", "revoked", "granted")
    ]


def test_prepaid_terms_add_up_and_end(subscriber):
    price = new_price(subscriber.shop, prepaid_months=3)
    for _ in range(2):
        subscriber.shop.until(buy(subscriber, price), "succeeded")

    subscriber.advance("2027-07-31T11:59:59Z")
    assert statuses(subscriber) == ["expired", "active"]
    subscriber.advance(days=100)

    assert [each["revoked_at"][:10] for each in subscriber.entitlements()] == ["2027-04-30", "2027-07-31"]


def test_refunding_the_first_of_two_terms_brings_the_second_forward(subscriber):
    shop, price = subscriber.shop, new_price(subscriber.shop, prepaid_months=12)
    first, _ = (shop.until(buy(subscriber, price), "succeeded") for _ in range(2))

    shop.until(shop.refund(first), "succeeded")

    assert picked(subscriber.entitlements()[1], "status", "ends_at") == ("active", "2028-02-01T12:00:00Z")


def test_the_schedule_ends_a_term_in_real_time(shop, stack):
    subscriber = Subscriber(shop, now=None)
    payment = shop.until(buy(subscriber, new_price(shop, prepaid_months=1)), "succeeded")
    sql(stack, "UPDATE entitlements SET ends_at = now() WHERE payment_id = %s", key_of(payment["id"]))

    trigger(stack, "paykeel-billing")

    eventually(lambda: statuses(subscriber) == ["expired"])


def test_only_a_refund_of_the_present_period_ends_a_subscriptions_and_the_next_restores_it(subscriber):
    shop = subscriber.shop
    subscriber.subscribe(new_price(shop, interval=MONTHLY))
    subscriber.advance(days=28)
    earlier, present = subscriber.payments()

    shop.until(shop.refund(earlier), "succeeded")
    assert statuses(subscriber) == ["active"]
    shop.until(shop.refund(present), "succeeded")
    subscriber.advance(days=31)

    assert statuses(subscriber) == ["money_returned", "active"]


def test_a_subscription_that_was_never_paid_entitles_to_nothing(shop):
    subscriber = Subscriber(shop, card="declined")

    subscriber.subscribe(new_price(shop, interval=MONTHLY))

    subscriber.until("past_due")
    assert subscriber.entitlements() == []


def test_the_price_decides_the_amount_and_only_while_it_is_on_sale(shop):
    price = new_price(shop)

    def refused(**fields):
        asked = {"amount": 3000, "price_id": price["id"], "customer_id": shop.customer["id"]} | fields
        return refusal(shop.api.post("/v1/payments", json=shop.payment_fields(**asked)))[1:]

    assert refused(amount=1) == refused(currency="JPY") == ("amount_mismatch", "amount")
    assert refused(customer_id=None) == ("missing_field", "customer_id")
    assert refused(price_id=new_price(shop, interval=MONTHLY)["id"]) == ("wrong_price_type", "price_id")
    shop.api.patch(f"/v1/products/{price['product_id']}", json={"active": False})
    assert refused() == ("price_inactive", "price_id")


def test_a_product_has_one_slug_and_several_offers(shop):
    product = shop.post("/v1/products", name="Pro", slug="pro")
    for offer in ({}, {"interval": MONTHLY}, {"prepaid_months": 6}):
        new_price(shop, product=product["id"], **offer)

    offers = shop.get("/v1/prices", product_id=product["id"])["data"]

    assert [each["type"] for each in offers] == ["prepaid", "recurring", "one_time"]
    assert picked(*shop.get("/v1/products", slug="pro")["data"], "id") == (product["id"],)
    assert refusal(shop.api.post("/v1/products", json={"name": "Other", "slug": "pro"})) == (
        409,
        "slug_in_use",
        "slug",
    )
