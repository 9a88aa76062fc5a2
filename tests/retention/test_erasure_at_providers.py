"""An erasure reaches the provider's customer and the Nextcloud user, and destroys nothing else."""

import pytest

from tests.harness import eventually, key_of, picked, sql
from tests.outbox_handlers.test_nextcloud import Cloud
from tests.provider_billing.subscriber import ProviderSubscriber

pytestmark = pytest.mark.slow


def erase(shop, customer=None, **options):
    """Returns the results, once it is completed."""
    path = f"/v1/customers/{(customer or shop.customer)['id']}"
    shop.api.post(f"{path}/erase", params=options).raise_for_status()
    eventually(lambda: shop.get(f"{path}/erasure")["status"] == "completed")
    return [picked(each, "status", "reason") for each in shop.get(f"{path}/erasure")["providers"]]


def known_as(shop, customer=None):
    (link,) = shop.read(customer or shop.customer)["providers"]
    return link["provider_customer_id"]


def every_request(shop):
    return shop.provider.http.get("/_requests", params={"api_key": shop.provider.api_key}).json()["data"]


def erasing_calls(shop, theirs):
    own = (each for each in every_request(shop) if each["path"].endswith(f"/customers/{theirs}"))
    return [each for each in own if each["method"] != "GET"]


@pytest.mark.parametrize("connector", ["stripe", "pagarme"])
def test_the_customer_is_erased_after_its_card_is_detached(open_shop, connector):
    shop = open_shop(connector)
    shop.saved_card()
    theirs = known_as(shop)
    shop.provider.fault("detach", "error_before")

    assert erase(shop) == [("erased", None)]

    (call,) = erasing_calls(shop, theirs)
    every = every_request(shop)
    assert call == [each for each in every if each["method"] != "GET"][-1]
    assert erase(shop) == [("erased", None)]
    assert len(erasing_calls(shop, theirs)) == 1


def test_the_merchant_can_leave_providers_out_and_ask_for_them_later(open_shop):
    shop = open_shop("stripe")
    shop.saved_card()
    theirs = known_as(shop)

    assert erase(shop, at_providers=False) == [("kept", "not_requested")]
    assert erasing_calls(shop, theirs) == []
    assert erase(shop) == [("erased", None)]


def test_a_provider_that_keeps_failing_becomes_a_case_and_is_tried_again_on_request(open_shop):
    shop = open_shop("stripe")
    shop.saved_card()
    shop.provider.fault("look_up", "error_before", times=None)

    ((status, reason),) = erase(shop)

    (case,) = shop.open_cases()
    assert (status, case["kind"], case["evidence"]["error"]) == ("failed", "customer_not_erased", reason)
    assert shop.get(f"/v1/customers/{shop.customer['id']}/erasure")["providers"][0]["tries"] == 4
    shop.provider.clear_faults()
    assert (erase(shop), shop.open_cases()) == ([("erased", None)], [])


@pytest.mark.parametrize("connector", ["stripe", "pagarme"])
def test_a_customer_who_has_a_subscription_at_the_provider_is_kept(open_shop, stack, connector):
    buyer = ProviderSubscriber(shop := open_shop(connector))
    shop.lose_webhooks()
    buyer.subscribe()
    buyer.until_invoices("paid")
    theirs = known_as(shop, buyer.customer)
    # To Paykeel it has ended, so the provider's is like one that was made in the dashboard.
    ending = (
        "UPDATE subscriptions SET status = 'canceled', canceled_at = now(), cancel_reason = "
        "'provider', due_at = NULL WHERE id = %s AND due_at > now() + interval '1 hour' RETURNING id"
    )
    eventually(lambda: sql(stack, ending, key_of(buyer.subscription["id"])))

    assert erase(shop, buyer.customer) == [("kept", "has_subscriptions")]

    assert erasing_calls(shop, theirs) == []


def test_a_providers_customer_that_two_customers_share_goes_with_the_second(open_shop, stack):
    shop = open_shop("stripe")
    twin = shop.new_customer()
    shop.saved_card()
    theirs = known_as(shop)
    sharing = (
        "INSERT INTO customer_providers (merchant_id, customer_id, connector_account_id, "
        "provider_customer_id, created_at) VALUES (%s, %s, %s, %s, now())"
    )
    sql(stack, sharing, *map(key_of, (shop.merchant_id, twin["id"], shop.account_id)), theirs)

    assert (erase(shop), erasing_calls(shop, theirs)) == ([("kept", "shared")], [])
    assert erase(shop, twin) == [("erased", None)]


def test_a_nextcloud_user_keeps_their_files_unless_the_merchant_asks(shop, tmp_path):
    cloud = Cloud(shop, tmp_path)
    cloud.buy(cloud.offer(1000))
    cloud.until(True, "1000", [])
    user_id = shop.customer["id"]

    assert ("anonymized", None) in erase(shop)

    assert picked(cloud.users()[user_id], "enabled", "email", "displayname") == (False, "", user_id)
    assert ("erased", None) in erase(shop, delete_nextcloud_files=True)
    assert cloud.users() == {}
