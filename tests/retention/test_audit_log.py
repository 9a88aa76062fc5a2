from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.billing.subscriber import Subscriber


def search(shop, **filters):
    return every_item(shop.admin, "/admin/audit_log", merchant_id=shop.merchant_id, **filters)[::-1]


def test_it_covers_methods_transactions_subscriptions_credentials_and_operators(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    answer_of(shop.admin.patch(shop.account_path, json={"name": "Renamed"}))

    subjects = {entry["action"].partition(".")[0] for entry in search(shop)}

    assert {"payment_method", "transaction", "subscription", "api_key", "connector_account"} <= subjects
    assert subscriber.customer["email"] not in str(search(shop))


def test_it_is_searched_by_entity_actor_and_time(shop):
    for name in ("first", "second", "third"):
        answer_of(
            shop.admin.patch(shop.account_path, json={"name": name}, headers={"Paykeel-Operator": name})
        )
    _, first, second, third = search(shop, entity_id=shop.account_id)

    assert search(shop, actor="operator:second") == [second]
    assert search(shop, created_after=second["created_at"], created_before=third["created_at"]) == [second]
    assert search(shop, created_after=first["created_at"]) == [first, second, third]
    assert (second["before"], second["after"]) == ({"name": "first"}, {"name": "second"})
