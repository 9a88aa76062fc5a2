import stripe

from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.billing.subscriber import MONTHLY, new_price
from tests.harness import eventually


def test_stripe_converges_on_the_catalog_through_lost_replies(stack, open_shop):
    shop = open_shop("stripe")
    opted_out = shop.add_account("stripe", sync_catalog=False)
    addresses = {"api": f"{stack.info.sandbox_url}/stripe"}
    sdk = stripe.StripeClient(shop.provider.api_key, base_addresses=addresses).v1

    def synced():
        own = {"merchant_id": shop.merchant_id, "target": "catalog"}
        eventually(
            lambda: (
                {each["status"] for each in every_item(shop.admin, "/admin/outbox", **own)} == {"completed"}
            )
        )
        listed = (price for active in (True, False) for price in sdk.prices.list({"active": active}))
        return [(each.lookup_key, each.unit_amount, each.active, each.nickname) for each in listed]

    product = shop.post("/v1/products", name="Pro & more=1", slug="pro", description="Old")
    assert (synced(), sdk.products.retrieve(product["id"]).description) == ([], "Old")
    shop.provider.fault("prepare", "drop_after", times=2)
    monthly = new_price(shop, product=product["id"], interval=MONTHLY)
    once = new_price(shop, 500, product=product["id"], name="Once")
    new_price(shop, product=product["id"], interval={"unit": "year", "count": 4})
    answer_of(shop.api.patch(f"/v1/prices/{once['id']}", json={"active": False}))
    synced()
    answer_of(shop.api.patch(f"/v1/products/{product['id']}", json={"description": None, "active": False}))

    assert synced() == [(monthly["id"], 3000, True, None), (once["id"], 500, False, "Once")]
    theirs = sdk.products.retrieve(product["id"])
    assert (theirs.name, theirs.description, theirs.active) == ("Pro & more=1", None, False)
    assert opted_out.requests("prepare") == []
