"""A database is dumped, more payments are made, and the dump is then restored."""

import subprocess

import pytest

from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.billing.subscriber import Subscriber, new_price
from tests.checkouts.buying import card, checkout, try_again
from tests.conftest import QUICK_RETRIES
from tests.harness import eventually, key_of, late_money, picked, refusal, run_command, sql, trigger
from tests.provider_billing.subscriber import ProviderSubscriber

pytestmark = pytest.mark.slow

TIMERS = {"first_outcome_wait": 1, "send_window": 3, "processing_deadline": 4}


@pytest.fixture(scope="module")
def chosen_stack():
    with throwaway_stack(Layout(settings=QUICK_RETRIES | TIMERS)) as stack:
        # They cannot list, so they would hold every restore until an operator released it.
        sql(stack, "UPDATE connector_accounts SET active = false WHERE connector IN ('epx', 'appmax')")
        yield stack


def dump(stack):
    command = [stack.postgres_binaries / "pg_dump", stack.info.database_url]
    return subprocess.run(command, capture_output=True, check=True).stdout


def load(stack, backup):
    sql(stack, "DROP SCHEMA public, integration CASCADE; CREATE SCHEMA public")
    command = [stack.postgres_binaries / "psql", "--set=ON_ERROR_STOP=1", stack.info.database_url]
    subprocess.run(command, input=backup, capture_output=True, check=True)


def is_restoring(stack):
    return sql(stack, "SELECT is_restoring()")[0]["is_restoring"]


def keyed(shop, path, key, fields):
    return shop.api.post(path, json=fields, headers={"Idempotency-Key": key})


class Day:
    """One shop's business, on both sides of a backup."""

    def __init__(self, shop):
        self.shop = shop
        shop.lose_webhooks()
        self.refunded, self.held, self.unconfirmed = shop.paid(), shop.authorized(), shop.pay(confirm=False)
        self.new_payment = shop.payment_fields(amount=777)
        self.new_refund = {"payment_id": self.refunded["id"], "amount": 500}

    def accept_with_no_worker(self):
        self.unsent, self.unsent_refund = self.shop.pay(), self.shop.refund(self.refunded, 300)

    def go_on(self):
        shop = self.shop
        shop.until(self.unsent, "succeeded")
        shop.until(self.unsent_refund, "succeeded")
        shop.until(shop.act_on(self.held, "capture", amount=1200), "succeeded")
        shop.until(shop.act_on(self.unconfirmed, "confirm"), "succeeded")
        self.forgotten = shop.until(keyed(shop, "/v1/payments", "p", self.new_payment).json(), "succeeded")
        self.forgotten_refund = shop.until(
            keyed(shop, "/v1/refunds", "r", self.new_refund).json(), "succeeded"
        )
        self.sent = self.money_requests()

    def money_requests(self):
        return [self.shop.provider.requests(each) for each in ("charge", "capture", "cancel", "refund")]

    def check(self):
        shop = self.shop
        assert keyed(shop, "/v1/payments", "p", self.new_payment).json()["id"] == self.forgotten["id"]
        assert keyed(shop, "/v1/refunds", "r", self.new_refund).json()["id"] == self.forgotten_refund["id"]
        assert refusal(shop.api.post(f"/v1/payments/{self.unconfirmed['id']}/confirm"))[1] == "wrong_status"
        payments = (self.unsent, self.held, self.unconfirmed, self.forgotten)
        assert [picked(shop.read(each), "status", "amount_captured") for each in payments] == [
            ("succeeded", amount) for amount in (2000, 1200, 2000, 777)
        ]
        assert shop.read(self.refunded)["amount_refunded"] == 800
        assert shop.open_cases() == []
        # Before the restore it had reached 2, and a merchant keeps the highest.
        assert shop.timeline(self.held, "event")[-1]["sequence"] > 2
        shop.paid()
        assert len(shop.provider.charges()) == 6
        assert [
            each[: len(sent)] for each, sent in zip(self.money_requests(), self.sent, strict=True)
        ] == self.sent
        assert sum(map(len, self.money_requests())) == sum(map(len, self.sent)) + 1


def test_nothing_is_charged_again_after_an_older_dump_is_loaded_even_if_nobody_says_so(
    open_shop, stack, in_background
):
    days = [Day(open_shop("mock", idempotency=False)), Day(open_shop("stripe"))]
    stack.processes.stop("worker")
    for call in [in_background(day.accept_with_no_worker) for day in days]:
        call.result()
    backup = dump(stack)
    stack.processes.restart("worker")
    for day in days:
        day.go_on()

    stack.processes.stop("api", "worker")
    load(stack, backup)
    stack.processes.restart("api")
    too_early = keyed(days[0].shop, "/v1/payments", "p", days[0].new_payment)
    assert refusal(too_early) == (503, "restoring", None)
    assert too_early.headers["Retry-After"]
    for event in days[0].shop.provider.events():
        days[0].shop.deliver(event)
    stack.processes.restart("worker")

    eventually(lambda: not is_restoring(stack))
    for day in days:
        day.check()


def test_payments_lost_in_a_restore_are_matched_to_their_periods_and_checkouts(open_shop, stack):
    subscriber = Subscriber(open_shop("mock", idempotency=False))
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    shop = subscriber.shop
    made = checkout(shop, price_id=new_price(shop)["id"], customer_id=shop.customer["id"])
    backup = dump(stack)
    try_again(shop, made, card(shop))
    bought_by = shop.until(made, "paid")["payment"]["id"]
    subscriber.advance("2027-04-01T00:00:00Z")
    paid_by = [each["payment_id"] for each in subscriber.until_invoices("paid", "paid", "paid")]
    stack.processes.stop("api", "worker")
    load(stack, backup)
    stack.processes.restart("api", "worker")
    eventually(lambda: not is_restoring(stack))

    subscriber.advance("2027-05-01T00:00:00Z")

    assert [each["payment_id"] for each in subscriber.until_invoices(*["paid"] * 4)][:3] == paid_by
    assert shop.until(made, "paid")["payment"]["id"] == bought_by
    assert [each["payment_id"] for each in shop.get("/v1/entitlements")["data"]] == [bought_by]
    assert len(shop.provider.charges()) == 5


def test_a_subscription_that_the_provider_bills_is_not_made_again(open_shop, stack):
    buyers = [ProviderSubscriber(open_shop(name)) for name in ("stripe", "pagarme")]
    stack.processes.stop("worker")
    for buyer in buyers:
        buyer.shop.lose_webhooks()
        buyer.subscribe()
    backup = dump(stack)
    stack.processes.restart("worker")
    for buyer in buyers:
        buyer.until_invoices("paid")

    stack.processes.stop("api", "worker")
    load(stack, backup)
    stack.processes.restart("api", "worker")
    eventually(lambda: not is_restoring(stack))

    for buyer in buyers:
        buyer.until_invoices("paid")
        assert (len(buyer.provider.requests("charge")), buyer.taken()) == (1, [3000])
        assert (len(buyer.payments()), buyer.access(), buyer.shop.open_cases()) == (1, ["active"], [])


def test_an_operators_refund_lost_in_a_restore_is_not_made_again_under_its_key(shop, stack):
    payment, case = late_money(shop)
    shop.lose_webhooks()

    def refund_part():
        path, fields = f"/admin/review_cases/{case['id']}/refund", {"reason": "part_shipped", "amount": 500}
        return shop.admin.post(path, json=fields, headers={"Idempotency-Key": case["id"]})

    backup = dump(stack)
    refund_id = refund_part().json()["refund_id"]
    shop.until(payment, amount_refunded=500)
    stack.processes.stop("api", "worker")
    load(stack, backup)
    stack.processes.restart("api")
    stack.processes.restart("worker")
    eventually(lambda: not is_restoring(stack))

    repeat = refund_part()

    assert refusal(repeat) == (409, "already_carried_out", "Idempotency-Key")
    assert refund_id in repeat.json()["detail"]
    assert shop.returned(payment) == [500]


def test_what_the_provider_does_not_list_is_in_doubt_and_is_never_sent(open_shop, stack):
    keyless, stripe = open_shop("mock", idempotency=False), open_shop("stripe")
    stack.processes.stop("worker")
    payments = keyless.pay(), stripe.pay()
    stripe.provider.fault("look_up", "error_before", times=None)

    assert run_command(stack, "restore", "begin").returncode == 0
    stack.processes.restart("worker")

    def failed_runs():
        filters = {"connector_account_id": stripe.account_id, "status": "failed"}
        return stripe.admin.get("/admin/reconciliation_runs", params=filters).json()["data"]

    eventually(failed_runs)
    assert stripe.account_id in run_command(stack, "restore", "status").stdout
    assert stripe.provider.requests("prepare") == keyless.provider.requests("charge") == []
    stripe.provider.clear_faults()

    for shop, payment in zip((keyless, stripe), payments, strict=True):
        shop.until(payment, "manual_review")
        assert shop.provider.requests("charge") == []


def test_an_account_that_cannot_be_listed_holds_it_until_an_operator_releases(open_shop, stack):
    shop = open_shop("mock", lists=False)
    subscriber = Subscriber(shop, now=None)
    subscriber.subscribe(trial_days=1)
    run_command(stack, "restore", "begin")
    overdue = "period_end = now() - interval '1 hour', wake_at = now(), due_at = now()"
    sql(stack, f"UPDATE subscriptions SET {overdue} WHERE id = %s", key_of(subscriber.subscription["id"]))
    eventually(lambda: "still to be reconciled: 1." in run_command(stack, "restore", "status").stdout)
    assert shop.api.post("/v1/payments", json=shop.payment_fields()).status_code == 503

    assert run_command(stack, "restore", "release").returncode == 0

    shop.until(eventually(subscriber.payments)[0], "manual_review")
    assert shop.provider.requests("charge") == []
    shop.paid()
    assert "Restore mode is off" in run_command(stack, "restore", "release").stderr


def test_the_daily_schedule_reconciles_every_account(open_shop, stack):
    shops = [open_shop("mock"), open_shop("stripe")]
    payments = [shop.paid() for shop in shops]
    for shop, payment in zip(shops, payments, strict=True):
        shop.lose_webhooks()
        shop.provider.act(payment["provider_reference"], "refund", amount=300)

    trigger(stack, "paykeel-reconciliation")

    for shop, payment in zip(shops, payments, strict=True):
        shop.until(payment, amount_refunded=300)
