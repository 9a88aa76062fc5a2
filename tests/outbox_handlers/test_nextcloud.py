import json
from uuid import uuid4

import pytest

from paykeel.connectors import Buyer, ProviderClient
from paykeel.connectors.nextcloud.connector import NextcloudConnector
from paykeel.connectors.nextcloud.users import Access, NextcloudSecret, Users
from paykeel.devtools.embedded.shop import answer_of, every_item
from paykeel.outbox_handlers import nextcloud
from paykeel.runtime.http import HttpClient
from tests.billing.subscriber import new_price
from tests.harness import eventually, picked, refusal

pytestmark = pytest.mark.slow


class Cloud:
    """A merchant's account at the Nextcloud simulator."""

    def __init__(self, shop, folder, password="sandbox"):
        self.shop, self.http, self.admin = shop, shop.provider.http, uuid4().hex
        secret = folder / "nextcloud.json"
        secret.write_text(
            json.dumps({"username": self.admin, "password": password, "webhook_secret": "s3cret"})
        )
        wanted = {"connector": "nextcloud", "environment": "test", "secret_ref": f"file:{secret}"}
        wanted["config"] = {"base_url": f"{shop.stack.info.sandbox_url}/nextcloud"}
        self.account = answer_of(
            shop.admin.post(f"/admin/merchants/{shop.merchant_id}/connector_accounts", json=wanted)
        )

    def offer(self, quota, *groups):
        access = {"quota": quota, "groups": groups}
        return self.shop.post("/v1/products", name="Cloud", slug=uuid4().hex, nextcloud=access)

    def buy(self, product, customer=None):
        price, customer = new_price(self.shop, product=product["id"]), customer or self.shop.customer
        return self.shop.paid(amount=price["amount"], price_id=price["id"], customer_id=customer["id"])

    async def call(self, talk):
        secret = NextcloudSecret(username=self.admin, password="sandbox", webhook_secret="unused")
        http = HttpClient()
        try:
            return await talk(
                ProviderClient("nextcloud", http, self.account["config"]["base_url"], secret, 10)
            )
        finally:
            await http.close()

    def users(self):
        return self.http.get(f"/_nextcloud/{self.admin}/users").json()

    def until(self, enabled, quota, groups, customer=None):
        def probe():
            user = self.users().get((customer or self.shop.customer)["id"])
            assert user
            assert picked(user, "enabled", "quota", "groups") == (enabled, quota, groups)
            return user

        return eventually(probe)

    def entries(self, **filters):
        own = {"merchant_id": self.shop.merchant_id, "target": "nextcloud"}
        return every_item(self.shop.admin, "/admin/outbox", **own, **filters)

    def await_entries(self):
        eventually(lambda: all(each["status"] in ("completed", "dead_letter") for each in self.entries()))


@pytest.fixture
def cloud(shop, tmp_path):
    shop.lose_webhooks()
    return Cloud(shop, tmp_path)


def test_a_user_follows_all_that_the_customer_is_entitled_to(shop, cloud):
    small, large = cloud.offer(100, "all", "a&b=c"), cloud.offer(900, "all", "pro")
    first, second = cloud.buy(large), cloud.buy(small)
    user = cloud.until(True, "900", ["a&b=c", "all", "pro"])
    by_hand = {
        "data": {"groupid": "staff"},
        "auth": (cloud.admin, "sandbox"),
        "headers": {"OCS-APIRequest": "true"},
    }
    for path in ("groups", f"users/{shop.customer['id']}/groups"):
        cloud.http.post(f"/nextcloud/ocs/v2.php/cloud/{path}", **by_hand).raise_for_status()

    shop.refund(first)
    cloud.until(True, "100", ["a&b=c", "all", "staff"])
    shop.refund(second)
    cloud.until(False, "100", ["staff"])
    cloud.buy(large)
    cloud.until(True, "900", ["all", "pro", "staff"])

    assert picked(user, "email", "displayname") == picked(shop.customer, "email", "name")
    assert len(cloud.users()) == 1


def test_a_grant_that_gave_up_holds_up_no_revoke_and_cannot_undo_it(shop, cloud):
    cloud.http.put(f"/_nextcloud/{cloud.admin}/outage/1")
    payment = cloud.buy(cloud.offer(100, "all"))
    (grant,) = eventually(lambda: cloud.entries(status="dead_letter"))
    # The user was made, and the reply lost.
    cloud.until(True, "100", [])
    cloud.http.delete(f"/_nextcloud/{cloud.admin}/outage")

    shop.refund(payment)
    cloud.until(False, "100", [])
    shop.admin.post(f"/admin/outbox/{grant['id']}/requeue").raise_for_status()

    eventually(lambda: [each["status"] for each in cloud.entries()] == ["completed"] * 2)
    cloud.until(False, "100", [])


def test_a_changed_product_reaches_its_users_and_other_products_make_none(shop, cloud):
    product, customers = cloud.offer(None), [shop.new_customer() for _ in range(2)]
    cloud.buy(shop.post("/v1/products", name="Book", slug="book"))
    for customer in customers:
        cloud.buy(product, customer)
        cloud.until(True, "default", [], customer)
    cloud.await_entries()

    shop.api.patch(f"/v1/products/{product['id']}", json={"nextcloud": {"quota": 500, "groups": ["new"]}})

    for customer in customers:
        cloud.until(True, "500", ["new"], customer)
    assert set(cloud.users()) == {each["id"] for each in customers}


def test_no_product_makes_administrators(shop):
    asked = {"name": "Cloud", "slug": "cloud", "nextcloud": {"groups": [" Admin"]}}

    assert refusal(shop.api.post("/v1/products", json=asked)) == (422, "invalid_field", "nextcloud.groups")


def test_webhooks_need_the_token_and_are_recorded_once_without_personal_data(shop, cloud):
    kind = "OCP\\Files\\Events\\Node\\NodeCreatedEvent"

    def deliver(uid, token="s3cret", **changes):
        event = {"class": kind, "node": {"id": 7, "path": "/ana/files/diary.txt"}}
        body = json.dumps({"user": {"uid": uid, "displayName": "Ana"}, "time": 1, "event": event} | changes)
        return shop.api.post(
            cloud.account["webhook_path"], content=body, headers={"Authorization": f"Bearer {token}"}
        )

    assert refusal(deliver("ana", "wrong"))[1] == "bad_signature"
    assert refusal(deliver("ana", event=[]))[1] == "unreadable_event"
    answers = [deliver(uid).json()["duplicate"] for uid in ("ana", "ana", shop.customer["id"])]

    assert answers == [False, True, False]
    recorded = every_item(shop.admin, "/admin/inbound_events", connector_account_id=cloud.account["id"])
    kept = {"time": 1, "event": {"class": kind, "node": {"id": 7}}}
    assert [each["payload"] for each in recorded] == [kept | {"user": {"uid": shop.customer["id"]}}, kept]


def test_an_app_password_that_may_not_write_is_named_as_the_cause(shop, tmp_path):
    cloud = Cloud(shop, tmp_path, "sandbox-app")

    cloud.buy(cloud.offer(100))

    (grant,) = eventually(lambda: cloud.entries(status="dead_letter"))
    assert grant["last_error"] == "login_password_required"


async def test_only_a_changed_quota_counts_against_the_limit_on_edits(cloud):
    async def grant_to_many(line):
        for number in range(51):
            buyer = Buyer(f"user{number}", "ana@example.com")
            for quota in (100, 100) if number else (None, 200):
                await Users(line).grant(buyer, Access(quota, frozenset()), frozenset(), "en")

    await cloud.call(grant_to_many)

    assert [each["quota"] for each in cloud.users().values()] == ["200"] + ["100"] * 50


def test_a_change_to_a_product_reaches_at_most_fifty_users_in_any_ten_minutes():
    delays = [nextcloud.delay_of(position) for position in range(500)]

    assert all(later - earlier >= 600 for earlier, later in zip(delays, delays[50:], strict=False))


async def test_erasing_deletes_the_user_and_can_be_repeated(shop, cloud):
    cloud.buy(cloud.offer(100))
    cloud.await_entries()
    cloud.until(True, "100", [])
    connector = NextcloudConnector(cloud.account["config"])

    for _ in range(2):
        assert await cloud.call(lambda line: connector.erase_customer(shop.customer["id"], line))

    assert cloud.users() == {}
    with pytest.raises(ValueError, match="Paykeel made"):
        await cloud.call(lambda line: connector.erase_customer("admin", line))
