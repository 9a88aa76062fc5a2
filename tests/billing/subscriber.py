"""A customer with a saved card, on a test clock."""

from datetime import datetime, timedelta
from uuid import uuid4

from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.harness import eventually

MONTHLY = {"unit": "month", "count": 1}
START = "2027-01-31T12:00:00Z"


def configure(shop, **settings):
    answer_of(shop.admin.patch(f"/admin/merchants/{shop.merchant_id}", json=settings))


def new_price(shop, amount=3000, product=None, **fields):
    product_id = product or shop.post("/v1/products", name="Pro", slug=uuid4().hex)["id"]
    return shop.post("/v1/prices", product_id=product_id, amount=amount, currency=shop.currency, **fields)


def new_coupon(shop, **fields):
    return shop.post("/v1/coupons", **fields)["id"]


def new_rate(shop, percentage="19", **fields):
    return shop.post("/v1/tax_rates", name="VAT", percentage=percentage, **fields)["id"]


def seats(price, quantity):
    return [{"price_id": price["id"], "quantity": quantity}]


def unsettled_credit_note(shop, invoice_id):
    """A note of 100, whose refund fails without ever having succeeded."""
    shop.provider.fault("refund", "pending")
    note = shop.post("/v1/credit_notes", invoice_id=invoice_id, amount=100, settle="refund")
    reference = eventually(lambda: shop.get(f"/v1/refunds/{note['refund_ids'][0]}")["provider_reference"])
    shop.provider.act(reference, "fail")
    return shop.until(note, amount_unsettled=100)


class Subscriber:
    def __init__(self, shop, now=START, card="ok"):
        """With no `now`, it lives in real time."""
        self.shop = shop
        self.clock = now and shop.post("/v1/test_clocks", now=now)
        self.customer = shop.new_customer(test_clock_id=now and self.clock["id"])
        self.card = self.new_card(card)

    def new_card(self, scenario="ok", **card):
        return self.shop.saved_card(scenario, self.customer, **card)

    def subscribe(self, price=None, **fields):
        plain = {"amount": 3000, "currency": self.shop.currency, "interval": MONTHLY}
        own = {"customer_id": self.customer["id"], "payment_method_id": self.card["id"]}
        self.subscription = self.shop.post(
            "/v1/subscriptions",
            **own | ({"price_id": price["id"]} if price else {} if "items" in fields else plain) | fields,
        )
        return self.subscription

    def advance(self, to=None, **span):
        to = to or (datetime.fromisoformat(self.clock["now"]) + timedelta(**span)).isoformat()
        self.shop.post(f"/v1/test_clocks/{self.clock['id']}/advance", to=to)
        self.clock = self.shop.until(self.clock, "ready")
        return self.clock

    def do(self, action, **fields):
        return self.shop.post(f"/v1/subscriptions/{self.subscription['id']}/{action}", **fields)

    def change(self, **fields):
        return answer_of(self.shop.api.patch(f"/v1/subscriptions/{self.subscription['id']}", json=fields))

    def until(self, status=None, **fields):
        return self.shop.until(self.subscription, status, **fields)

    def invoices(self):
        return every_item(self.shop.api, "/v1/invoices", subscription_id=self.subscription["id"])[::-1]

    def until_invoices(self, *statuses):
        def probe():
            invoices = self.invoices()
            assert tuple(each["status"] for each in invoices) == statuses
            return invoices

        return eventually(probe)

    def upcoming(self):
        return self.shop.get(f"/v1/subscriptions/{self.subscription['id']}/upcoming_invoice")

    def draft(self, *amounts, **fields):
        lines = [{"description": "Consulting", "amount": amount} for amount in amounts]
        own = {"customer_id": self.customer["id"], "currency": self.shop.currency}
        return self.shop.post("/v1/invoices", **own | {"lines": lines} | fields)

    def finalized(self, *amounts, **fields):
        return self.act_on(self.draft(*amounts, **fields), "finalize")

    def paid_invoice(self, *amounts, **fields):
        return self.shop.until(self.act_on(self.finalized(*amounts, **fields), "pay"), "paid")

    def act_on(self, invoice, action, **fields):
        return self.shop.post(f"/v1/invoices/{invoice['id']}/{action}", **fields)

    def credit_notes(self):
        return every_item(self.shop.api, "/v1/credit_notes", customer_id=self.customer["id"])[::-1]

    def balance(self):
        return sum(
            each["amount"] for each in self.shop.get(f"/v1/customers/{self.customer['id']}/balances")["data"]
        )

    def adjust_balance(self, amount):
        path = f"/v1/customers/{self.customer['id']}/balance_transactions"
        return self.shop.post(path, amount=amount, currency=self.shop.currency, description="Goodwill")

    def payments(self):
        return every_item(self.shop.api, "/v1/payments", customer_id=self.customer["id"])[::-1]

    def taken(self):
        """By the provider's books: what each charge captured, oldest first."""
        return [amount for payment in self.payments() for amount in self.shop.taken(payment)]

    def entitlements(self):
        return every_item(self.shop.api, "/v1/entitlements", customer_id=self.customer["id"])[::-1]

    def event_types(self, family):
        return [event["type"] for event in every_item(self.shop.api, "/v1/events", type=f"{family}.*")]
