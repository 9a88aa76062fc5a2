"""A customer whose subscription the provider bills."""

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import MONTHLY, Subscriber, new_price
from tests.harness import eventually


class ProviderSubscriber(Subscriber):
    def __init__(self, shop, now=None):
        super().__init__(shop, now)
        self.provider = shop.provider

    def subscribe(self, **fields):
        return super().subscribe(new_price(self.shop, interval=MONTHLY), billed_by="provider", **fields)

    def subscribe_and_pay(self):
        self.subscribe()
        return self.until_invoices("paid")[0]

    def at_provider(self):
        own = {"api_key": self.provider.api_key}
        return answer_of(self.provider.http.get("/_subscriptions", params=own))["data"]

    def play(self, action, **body):
        (theirs,) = eventually(self.at_provider)
        return answer_of(self.provider.http.post(f"/_subscriptions/{theirs['id']}/{action}", json=body))

    def taken(self):
        return [charge["amount_captured"] for charge in self.provider.charges()]

    def access(self):
        return [each["status"] for each in self.entitlements()]

    def until_case(self, kind):
        (case,) = eventually(self.shop.open_cases)
        assert (case["kind"], case["evidence"]["subscription_id"]) == (kind, self.subscription["id"])
        return case
