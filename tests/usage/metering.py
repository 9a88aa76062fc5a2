from uuid import uuid4

from tests.billing.subscriber import MONTHLY, Subscriber, new_price


class Metered(Subscriber):
    """A subscriber whose clock starts on 1 April, with a meter of their calls."""

    def __init__(self, shop, aggregation="sum", now="2027-04-01T00:00:00Z", **options):
        super().__init__(shop, now=now, **options)
        self.meter = shop.post("/v1/meters", name="Calls", event_name="call", aggregation=aggregation)

    def price(self, amount=2, **fields):
        return new_price(self.shop, amount, interval=MONTHLY, meter_id=self.meter["id"], **fields)

    def subscribe_to(self, *prices, **fields):
        self.subscribe(items=[{"price_id": each["id"]} for each in prices], **fields)
        return self.subscription

    def event(self, value=1, **fields):
        return {
            "id": uuid4().hex,
            "customer_id": self.customer["id"],
            "event_name": "call",
            "value": value,
        } | fields

    def send(self, *events):
        return self.shop.api.post("/v1/usage", json={"events": events})

    def use(self, value, **fields):
        assert self.send(self.event(value, **fields)).json()["accepted"] == 1

    def usage(self, **query):
        return self.shop.get(f"/v1/meters/{self.meter['id']}/usage", customer_id=self.customer["id"], **query)
