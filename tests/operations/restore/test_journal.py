"""What merchants and operators stopped after a backup stays stopped when that backup is loaded."""

import json
from contextlib import contextmanager
from pathlib import Path

import pytest

from paykeel.devtools.embedded.shop import answer_of
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from paykeel.domain.ids import IdKind
from tests.billing.subscriber import MONTHLY, Subscriber, new_price
from tests.billing.test_automatic_tax import BERLIN, TaxAccount, move
from tests.checkouts.buying import card, checkout, taken, try_again
from tests.conftest import QUICK_RETRIES
from tests.connectors.epx import pay_with, save
from tests.harness import Shop, eventually, picked, refusal, run_command, sql
from tests.operations.restore.test_restore import dump, is_restoring, load
from tests.provider_billing.subscriber import ProviderSubscriber
from tests.provider_billing.test_polar import Polar, subscription

pytestmark = pytest.mark.slow

TIMERS = {"first_outcome_wait": 1, "send_window": 3, "billing_interval": 1}
MARCH, JUNE = "2027-03-10T00:00:00Z", "2027-06-15T00:00:00Z"


@pytest.fixture(scope="module")
def chosen_stack():
    with throwaway_stack(Layout(settings=QUICK_RETRIES | TIMERS)) as stack:
        sql(stack, "UPDATE connector_accounts SET active = false")
        yield stack


@contextmanager
def forgotten(stack):
    """The database forgets what happens in the block, and restore mode runs to its end."""
    backup = dump(stack)
    yield
    restore(stack, backup)
    eventually(lambda: not is_restoring(stack))


def restore(stack, backup):
    stack.processes.stop("api", "worker")
    load(stack, backup)
    stack.processes.restart("api", "worker")


def journal_of(stack, shop):
    return Path(stack.environment["PAYKEEL_STORAGE"], "journal", shop.merchant_id)


def subscribed(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    return subscriber


def test_nobody_is_charged_who_had_stopped_it_and_no_period_is_charged_twice(open_shop, stack):
    names = ("canceled", "leaving", "stayed", "paused", "resumed", "new_card", "erased")
    buyers = {name: subscribed(open_shop("mock", idempotency=False)) for name in names}
    canceled, leaving, stayed, paused, resumed, new_card, erased = buyers.values()

    with forgotten(stack):
        canceled.do("cancel")
        leaving.advance(MARCH)
        leaving.do("cancel", at_period_end=True)
        stayed.do("cancel", at_period_end=True)
        stayed.change(cancel_at_period_end=False)
        for action in ("pause", "resume", "pause"):
            paused.do(action)
        resumed.advance(MARCH)
        resumed.do("pause")
        resumed.advance(days=10)
        resumed.do("resume")
        resumed.advance("2027-04-20T00:00:00Z")
        renewals = [each["payment_id"] for each in resumed.until_invoices(*["paid"] * 3)]
        new_card.change(payment_method_id=new_card.new_card()["id"])
        new_card.shop.api.delete(f"/v1/payment_methods/{new_card.card['id']}").raise_for_status()
        erased.do("cancel")
        erased.shop.post(f"/v1/customers/{erased.customer['id']}/erase")

    for buyer in buyers.values():
        buyer.advance(JUNE)

    charges = {name: len(buyer.shop.provider.charges()) for name, buyer in buyers.items()}
    assert charges == dict(zip(names, (1, 2, 5, 1, 5, 1, 1), strict=True))
    assert leaving.until("canceled")["canceled_at"] == "2027-03-31T12:00:00Z"
    assert [each["payment_id"] for each in resumed.invoices()][:3] == renewals
    paused.until("paused")
    assert new_card.shop.get("/v1/payment_methods")["data"] == []
    path = f"/v1/customers/{erased.customer['id']}"
    eventually(lambda: erased.shop.get(f"{path}/erasure")["status"] == "completed")
    assert erased.customer["email"] not in erased.shop.api.get(f"{path}/export").text
    assert all(
        erased.customer["email"] not in each.read_text() for each in journal_of(stack, erased.shop).iterdir()
    )


def test_periods_that_wait_for_their_tax_are_not_charged_or_recorded_again(open_shop, stack):
    shop = open_shop("mock", idempotency=False)
    tax, buyer = TaxAccount(shop), Subscriber(shop)
    move(shop, buyer.customer, BERLIN)
    buyer.subscribe()
    tax.until_books((3000, 570))

    with forgotten(stack):
        buyer.advance("2027-04-20T00:00:00Z")
        renewals = [each["payment_id"] for each in buyer.until_invoices(*["paid"] * 3)]
        tax.until_books(*[(3000, 570)] * 3)
        buyer.do("cancel")

    assert [each["payment_id"] for each in buyer.until_invoices(*["paid"] * 3)] == renewals
    assert (buyer.until("canceled")["balance"], len(shop.provider.charges())) == (0, 3)
    tax.until_books(*[(3000, 570)] * 3)


def test_a_change_of_price_holds_and_its_proration_is_not_charged_again(open_shop, stack):
    yearly, cheaper = (subscribed(open_shop("mock", idempotency=False)) for _ in range(2))

    with forgotten(stack):
        yearly.advance(MARCH)
        price = new_price(yearly.shop, 30000, interval={"unit": "year", "count": 1})
        yearly.do("change_price", price_id=price["id"], when="now")
        paid = [each["amount"] for each in yearly.until_invoices(*["paid"] * 3)]
        cheaper.do("change_price", amount=1000, currency="USD", interval=MONTHLY, when="next_period")

    yearly.advance(JUNE)
    cheaper.advance(MARCH)

    assert [each["amount"] for each in yearly.until_invoices(*["paid"] * 3)] == paid
    assert sorted(taken(yearly.shop)) == sorted(paid)
    assert sorted(taken(cheaper.shop)) == [1000, 3000]


def test_the_other_instructions_hold_and_a_revoked_key_is_refused_from_the_start(open_shop, stack, receiver):
    shop, other, synced = open_shop(), open_shop(), ProviderSubscriber(open_shop("stripe"))
    synced.subscribe()
    synced.until_invoices("paid")
    keys = f"/admin/merchants/{shop.merchant_id}/api_keys"
    key = answer_of(shop.admin.post(keys, json={"scope": "read"}))
    endpoint = shop.post("/v1/webhook_endpoints", url=receiver.url)
    unconfirmed, unpaid, method, customer = (
        shop.pay(confirm=False),
        checkout(shop),
        shop.saved_card(),
        shop.new_customer(),
    )
    monthly = checkout(
        shop, price_id=new_price(shop, interval=MONTHLY)["id"], customer_id=shop.customer["id"]
    )
    backup = dump(stack)

    answer_of(shop.admin.post(f"{keys}/{key['id']}/revoke"))
    for item in (endpoint, customer):
        shop.api.delete(f"/v1/{item['object']}s/{item['id']}").raise_for_status()
    shop.act_on(unconfirmed, "cancel")
    shop.post(f"/v1/checkouts/{unpaid['id']}/cancel")
    answer_of(shop.api.patch(f"/v1/payment_methods/{method['id']}", json={"active": False}))
    answer_of(other.admin.patch(other.account_path, json={"active": False}))
    try_again(shop, monthly, card(shop))
    shop.post(f"/v1/subscriptions/{shop.until(monthly, 'paid')['subscription_id']}/cancel")
    synced.provider.fault("cancel", "error_before", times=None)
    synced.do("cancel")
    stack.processes.stop("api", "worker")
    synced.provider.clear_faults()
    load(stack, backup)
    assert run_command(stack, "restore", "begin").returncode == 0
    stack.processes.restart("api")

    assert (
        shop.api.get("/v1/payments", headers={"Authorization": f"Bearer {key['api_key']}"}).status_code == 401
    )
    assert shop.get("/v1/webhook_endpoints")["data"] == []
    # What is said during restore mode is newer than the journal.
    answer_of(shop.api.patch(f"/v1/payment_methods/{method['id']}", json={"active": True}))
    stack.processes.restart("worker")
    eventually(lambda: not is_restoring(stack))

    assert [shop.read(each)["status"] for each in (unconfirmed, unpaid)] == ["canceled", "canceled"]
    assert [each["status"] for each in shop.get("/v1/subscriptions")["data"]] == ["canceled"]
    assert shop.api.get(f"/v1/customers/{customer['id']}").status_code == 404
    assert (shop.read(method)["active"], answer_of(other.admin.get(other.account_path))["active"]) == (
        True,
        False,
    )
    synced.until("canceled")


def test_a_buyers_cancel_at_the_provider_is_not_undone_by_an_older_entry(open_shop, stack):
    buyer = ProviderSubscriber(open_shop("stripe"))
    buyer.subscribe_and_pay()

    with forgotten(stack):
        for cancels in (True, False):
            buyer.change(cancel_at_period_end=cancels)
            eventually(
                lambda: not sql(stack, "SELECT 1 FROM subscription_mirrors WHERE asked_at IS NOT NULL")
            )
        buyer.shop.lose_webhooks()
        buyer.play("cancel_in_portal")

    buyer.until("active", cancel_at_period_end=True)
    assert buyer.at_provider()[0]["cancel_at_period_end"]


def test_a_cancel_at_a_provider_that_takes_no_commands_is_replayed(shop, stack, tmp_path):
    polar = Polar(shop, tmp_path)
    polar.tell(("subscription.active", subscription(1)))
    canceled = subscription(1, cancel_at_period_end=True, modified_at="2026-01-02T00:00:00Z")

    with forgotten(stack):
        polar.tell(("subscription.updated", canceled))

    assert [each["cancel_at_period_end"] for each in shop.get("/v1/subscriptions")["data"]] == [True]


def test_what_was_rolled_back_or_is_another_installs_is_not_replayed(shop, stack):
    buyer = subscribed(shop)
    refusing = (
        "CREATE CONSTRAINT TRIGGER fails AFTER INSERT ON journal_entries INITIALLY DEFERRED FOR "
        "EACH ROW EXECUTE FUNCTION fail_commit()"
    )

    with forgotten(stack):
        buyer.change(max_retries=1)
        (written,) = journal_of(stack, shop).iterdir()
        elsewhere = written.parent.with_name(IdKind.MERCHANT.new())
        elsewhere.mkdir()
        pause = json.loads(written.read_text()) | {"action": "subscription.pause"}
        pause["details"]["paused"] = True
        (elsewhere / f"{IdKind.JOURNAL_ENTRY.new()}.json").write_text(json.dumps(pause))
        sql(
            stack,
            (
                "CREATE FUNCTION fail_commit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE "
                "admin_shutdown; END $$"
            ),
        )
        sql(stack, refusing)
        assert shop.api.post(f"/v1/subscriptions/{buyer.subscription['id']}/cancel").status_code == 503

    assert picked(buyer.until(), "status", "max_retries") == ("active", 1)


def test_a_journal_that_cannot_be_read_holds_restore_mode_until_an_operator_gives_it_up(
    shop, stack, tmp_path
):
    buyer, backup = subscribed(shop), dump(stack)
    buyer.do("cancel")
    damaged = journal_of(stack, shop) / f"{IdKind.JOURNAL_ENTRY.new()}.json"
    damaged.write_text("{")
    restore(stack, backup)
    eventually(lambda: "still to be reconciled: 0." in run_command(stack, "restore", "status").stdout)

    assert damaged.name in run_command(stack, "restore", "status").stdout
    assert "--skip-journal" in run_command(stack, "restore", "release").stderr
    assert refusal(shop.api.post("/v1/payments", json=shop.payment_fields()))[1] == "restoring"

    assert (
        "lacks the journal entry"
        in run_command(stack, "restore", "release", PAYKEEL_STORAGE=str(tmp_path)).stderr
    )
    assert run_command(stack, "restore", "release", "--skip-journal").returncode == 0
    damaged.unlink()
    buyer.until("canceled")


def test_a_cancel_holds_while_the_storage_is_down_and_its_file_follows(chosen_stack, request):
    """Without the `stack` fixture, which fails on the error that the worker must log here."""
    stack, shop = chosen_stack, Shop(chosen_stack, "mock")
    request.addfinalizer(shop.close)
    buyer, folder = subscribed(shop), journal_of(stack, shop)
    folder.parent.mkdir(parents=True, exist_ok=True)
    folder.write_text("A file where the folder belongs.")

    assert buyer.do("cancel")["status"] == "canceled"

    eventually(lambda: sql(stack, "SELECT 1 FROM set_aside_rows WHERE job = 'journal_storage'"))
    folder.unlink()
    eventually(lambda: list(folder.glob("*.json")))
    eventually(lambda: not sql(stack, "SELECT 1 FROM set_aside_rows"))


def test_a_bank_account_that_a_return_deactivated_is_not_debited_again(open_shop, stack):
    """Last in the file: EPX cannot be reconciled, so its account would hold every later restore."""
    shop = open_shop("epx")
    method = shop.until(save(shop, "ach"), "ready")
    payment, backup = shop.until(pay_with(shop, method), "succeeded"), dump(stack)
    answer_of(shop.admin.post("/admin/ach_returns", json={"reference": payment["id"], "code": "R07"}))

    restore(stack, backup)
    eventually(lambda: run_command(stack, "restore", "release").returncode == 0 or not is_restoring(stack))

    assert not shop.read(method)["active"]
