"""Deleting subscriptions, disputes and accounts, and purging them later."""

from pathlib import Path

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import Subscriber
from tests.connectors.appmax import App
from tests.harness import eventually, key_of, picked, refusal, run_command, sql
from tests.retention.sweeps import AT_ONCE, is_stored, sweep

pytestmark = pytest.mark.slow


@pytest.fixture
def chosen_stack(own_stack):
    return own_stack


def path_of(item):
    return f"/v1/{item['object']}s/{item['id']}"


def purge(stack, *flags):
    return sweep(stack, "retention", "run", *flags, deleted_retention=AT_ONCE)


def deleted(shop, kind):
    own = {"type": kind, "merchant_id": shop.merchant_id}
    return [
        each["record"] for each in answer_of(shop.admin.get("/admin/deleted_records", params=own))["data"]
    ]


def test_only_an_ended_subscription_is_deleted_and_one_with_invoices_keeps_its_row(shop, stack):
    subscriber = Subscriber(shop)
    trial = subscriber.subscribe(trial_days=7)
    billed = subscriber.subscribe(metadata={"note": "private"})
    (invoice,) = subscriber.until_invoices("paid")
    subscriber.do("cancel", at_period_end=True)
    assert refusal(shop.api.delete(path_of(billed))) == (409, "wrong_status", "status")

    for each in (trial, billed):
        shop.post(f"{path_of(each)}/cancel")
        assert shop.api.delete(path_of(each)).status_code == 204

    assert shop.get("/v1/subscriptions")["data"] == []
    assert {shop.api.request(each, path_of(billed)).status_code for each in ("GET", "DELETE")} == {404}
    assert sweep(stack, "retention", "run") == {}
    assert len(deleted(shop, "subscription")) == 2
    assert purge(stack) == {"deleted_subscriptions": 2}
    assert [picked(each, "id", "metadata") for each in deleted(shop, "subscription")] == [(billed["id"], {})]
    assert not is_stored(stack, "subscriptions", trial)
    assert "private" not in shop.api.get("/v1/events?limit=100").text
    shop.until(shop.refund({"id": invoice["payment_id"]}), "succeeded")
    assert purge(stack) == {}


def test_a_canceled_subscription_is_not_deleted_while_its_payment_is_open(shop):
    subscriber = Subscriber(shop)
    shop.provider.fault("charge", "pending")
    subscriber.subscribe()
    eventually(shop.provider.charges)
    subscriber.do("cancel")

    assert refusal(shop.api.delete(path_of(subscriber.subscription)))[1] == "outcome_pending"


def test_a_closed_dispute_is_deleted_and_purged_but_its_loss_stays_and_an_appeal_shows_it_again(shop, stack):
    dispute, theirs = shop.dispute(payment := shop.paid())
    answer_of(shop.upload(dispute))
    answer_of(shop.api.patch(path_of(dispute), json={"internal_notes": "private"}))
    folder = Path(stack.environment["PAYKEEL_STORAGE"], "evidence", dispute["id"])
    assert refusal(shop.api.delete(path_of(dispute))) == (409, "wrong_status", "status")
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")

    assert shop.api.delete(path_of(dispute)).status_code == 204

    assert shop.disputes(payment) == []
    assert {shop.api.get(path_of(dispute) + each).status_code for each in ("", "/summary", "/evidence")} == {
        404
    }
    assert purge(stack, "--dry-run") == {"deleted_disputes": 1}
    assert any(folder.iterdir())
    assert purge(stack) == {"deleted_disputes": 1}
    assert list(folder.glob("*")) == []
    assert [each["internal_notes"] for each in deleted(shop, "dispute")] == [None]
    assert "private" not in shop.api.get("/v1/events?limit=100").text
    shop.reconcile()
    assert (shop.disputes(payment), shop.read(payment)["amount_reversed"]) == ([], 2000)

    shop.provider.act(theirs, "appeal")
    assert [each["id"] for each in eventually(lambda: shop.disputes(payment))] == [dispute["id"]]


def test_an_account_is_deleted_once_nothing_is_open_and_refunds_until_its_credentials_are_purged(shop, stack):
    held, subscriber = shop.authorized(), Subscriber(shop)
    subscriber.subscribe(trial_days=7)
    for blocker, path in ((subscriber.subscription, "cancel"), (held, "capture")):
        refused = shop.admin.delete(shop.account_path)
        assert refusal(refused)[:2] == (409, "account_in_use")
        assert blocker["id"] in refused.json()["detail"]
        shop.post(f"{path_of(blocker)}/{path}")
    shop.until(held, "succeeded")

    ran = run_command(stack, "accounts", "delete", shop.merchant_id, shop.account_id)

    assert ran.returncode == 0, ran.stderr
    assert shop.admin.patch(shop.account_path, json={"active": True}).status_code == 404
    assert shop.admin.get(shop.account_path.rpartition("/")[0]).json()["data"] == []
    assert refusal(shop.api.post("/v1/payments", json=shop.payment_fields()))[0] == 409
    shop.provider.fault("refund", "pending")
    refund = shop.refund(held, 500)
    (theirs,) = eventually(lambda: shop.provider.refunds(held["id"]))
    assert "deleted_accounts" not in purge(stack)
    shop.provider.act(theirs["id"], "succeed")
    shop.until(refund, "succeeded")
    shop.deliver_all_webhooks()

    assert purge(stack) == {"deleted_accounts": 1}

    assert [each["secret_ref"] for each in deleted(shop, "connector_account")] == [
        f"purged:{shop.account_id}"
    ]
    assert shop.read(held)["amount_refunded"] == 500
    refused = shop.api.post("/v1/refunds", json={"payment_id": held["id"]})
    assert refusal(refused) == (409, "connector_account_deleted", "payment_id")
    assert shop.api.post(f"/webhooks/{shop.account_id}", json={}).status_code == 404


def test_old_webhook_keys_go_and_a_duplicate_that_comes_later_books_nothing_more(shop, stack):
    payment = shop.paid()
    shop.until(shop.refund(payment, 300), "succeeded")
    shop.deliver_all_webhooks()
    heard, own = len(shop.inbound_events()), key_of(shop.account_id)
    aging = (
        "UPDATE integration.inbound_event_keys SET created_at = now() - %s * interval '1 day' "
        "WHERE connector_account_id = %s"
    )
    sql(stack, aging, 365, own)
    assert sweep(stack, "retention", "run") == {}
    sql(stack, aging, 367, own)

    assert sweep(stack, "retention", "run") == {"webhook_keys": heard}

    for event in shop.provider.events():
        shop.deliver(event)
    shop.await_inbound()
    assert len(shop.inbound_events()) == 2 * heard
    assert picked(shop.read(payment), "amount_captured", "amount_refunded") == (2000, 300)


def test_old_journal_entries_go_with_their_files(shop, stack):
    customer = shop.new_customer()
    shop.api.delete(path_of(customer)).raise_for_status()
    folder = Path(stack.environment["PAYKEEL_STORAGE"], "journal", shop.merchant_id)
    assert sweep(stack, "retention", "run") == {}
    assert len(list(folder.glob("*"))) == 1

    assert sweep(stack, "retention", "run", journal_retention=AT_ONCE)["journal"]

    assert (list(folder.glob("*")), sql(stack, "SELECT id FROM journal_entries")) == ([], [])


def test_an_installed_accounts_credentials_are_purged_and_installing_again_brings_it_back(open_shop, stack):
    app = App(shop := open_shop("appmax"))
    stored = "SELECT 1 FROM installations WHERE merchant_id = %s AND sealed_credentials IS NOT NULL"

    def install():
        started = app.start(external_key=shop.merchant_id)
        assert app.sandbox.get(app.approve(started)).status_code == 200
        return f"{shop.account_path.rpartition('/')[0]}/{app.read(started)['connector_account_id']}"

    path = install()
    assert shop.admin.delete(path).status_code == 204
    assert sql(stack, stored, key_of(shop.merchant_id))

    assert purge(stack)["deleted_accounts"] == 1

    assert not sql(stack, stored, key_of(shop.merchant_id))
    assert (install(), answer_of(shop.admin.get(path))["active"]) == (path, True)
