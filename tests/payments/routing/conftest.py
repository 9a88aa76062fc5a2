import pytest

from paykeel.devtools.embedded.shop import answer_of


class Routed:
    """A shop with several accounts, and a card that each of them has a token for."""

    def __init__(self, shop, *connectors):
        self.shop = shop
        self.providers = [shop.provider, *(shop.add_account(each) for each in connectors)]
        self.ids = [each.account_id for each in self.providers]
        self.path = f"/admin/merchants/{shop.merchant_id}/routing"

    def rule(self, name, weights, fallback=(), **when):
        """Accounts are given by their place in `providers`."""
        split = [{"connector_account_id": self.ids[each], "weight": weights[each]} for each in weights]
        return {"name": name, "when": when, "split": split, "fallback": [self.ids[each] for each in fallback]}

    def set_rules(self, *rules):
        return answer_of(self.shop.admin.put(self.path, json={"rules": rules}))

    def pay(self, *scenarios, **fields):
        """With a token for each of the first accounts, by its scenario."""
        scenarios = scenarios or ["ok"] * len(self.providers)
        tokens = {
            each.account_id: each.token(card) for each, card in zip(self.providers, scenarios, strict=False)
        }
        return self.shop.pay(payment_method={"type": "card", "tokens": tokens}, **fields)

    def place_of(self, payment):
        return self.ids.index(payment["connector_account_id"])

    def taken(self, payment):
        """By account, what the providers' books say."""
        return [sum(each["amount_captured"] for each in at.charges(payment["id"])) for at in self.providers]

    def reasons(self, payment):
        return [each["routing_reason"] for each in self.shop.timeline(payment, "transaction")]


@pytest.fixture
def routed(shop):
    routed = Routed(shop, "stripe", "mock")
    yield routed
    for provider in routed.providers:
        provider.clear_faults()
