"""A Stripe account that calculates and records a shop's tax, and addresses that it can tax."""

from paykeel.devtools.embedded.shop import every_item
from tests.billing.subscriber import configure
from tests.harness import eventually

BERLIN = {"line1": "Torstraße 1", "city": "Berlin", "state": "BE", "postal_code": "10119", "country": "DE"}
QUEBEC = {"line1": "1 Rue Peel", "city": "Montréal", "state": "QC", "postal_code": "H3C 0A1", "country": "CA"}
SEATTLE = {"line1": "1 Pike St", "city": "Seattle", "state": "WA", "postal_code": "98101", "country": "US"}


class TaxAccount:
    def __init__(self, shop):
        self.shop, self.provider = shop, shop.add_account("stripe", sync_catalog=False)
        self.id = self.provider.account_id
        path = f"/admin/merchants/{shop.merchant_id}/connector_accounts/{self.id}"
        assert shop.admin.patch(path, json={"active": False}).is_success
        configure(shop, automatic_tax={"connector_account_id": self.id})

    def until_books(self, *expected):
        """Waits until nothing is left to send, and Stripe has transactions of these amounts and taxes."""

        def probe():
            own = {"merchant_id": self.shop.merchant_id, "target": "tax_records"}
            assert all(
                each["status"] == "completed" for each in every_item(self.shop.admin, "/admin/outbox", **own)
            )
            books = self.provider.http.get(
                f"/stripe/_accounts/{self.provider.api_key}/tax_transactions"
            ).json()
            sums = [
                tuple(sum(item[name] for item in each["line_items"]) for name in ("amount", "amount_tax"))
                for each in books["data"]
            ]
            assert sorted(sums) == sorted(expected)
            return True

        eventually(probe)

    def open_cases(self):
        return every_item(self.shop.admin, "/admin/review_cases", connector_account_id=self.id, status="open")
