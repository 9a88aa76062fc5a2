"""Runs the drill: causes the outages, clears all faults, waits for recovery, and audits."""

import asyncio
import random
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from functools import partial

from paykeel.devtools.drill.audit import FAILURES, Evidence, audit
from paykeel.devtools.drill.outages import Outages
from paykeel.devtools.drill.plan import MERCHANTS, Outage, Plan, ScheduledOutage, TestMerchant
from paykeel.devtools.drill.traffic import Clients, Traffic
from paykeel.devtools.embedded.receiver import Answer, Delivery, Receiver
from paykeel.devtools.embedded.shop import Shop, answer_of, client_for, every_item
from paykeel.devtools.embedded.stack import Layout, Stack
from paykeel.devtools.embedded.temporal import await_begun_tasks
from paykeel.devtools.embedded.waiting import TimedOut, wait_for
from paykeel.domain.payments import TransactionType

_RECEIVER_FAILURES = 0.05
_DEADLINES = ("processing", "pending", "action", "authorization", "confirmation")
# Production's timers, shortened so that every deadline passes within the drill. No rule is changed.
LAYOUT = Layout(
    apis=("api", "api-2"),
    workers=("worker", "worker-2"),
    settings={
        "log_level": "warning",
        "first_outcome_wait": 2,
        "provider_timeout": 3,
        "send_window": 3,
        "network_retry_schedule": "0.5,1,2",
        "server_error_retry_schedule": "0.5,1,2",
        "look_up_schedule": "1,2,3",
        "slow_look_up_schedule": "2,4,8,15",
        **{f"{name}_deadline": 15 for name in _DEADLINES},
        "webhook_timeout": 3,
        "webhook_retry_schedule": ",".join(["0.5", "1", "2", *["4"] * 30]),
        "inbound_retry_schedule": "1,2,4,8,8,8",
        "reconciliation_retry_schedule": "1,2,4",
        "watch_interval": 30,
        "relay_grace": 3,
        "keeper_interval": 2,
    },
)

_PATIENCE = 120
_LAST_PATIENCE = 20

# Reports progress: the current activity, and how many orders have begun.
Show = Callable[[str, int], None]


class Collector:
    """Collects one merchant's evidence: webhooks as they arrive, and all other records at the end."""

    def __init__(
        self, merchant: TestMerchant, clients: Clients, url: str, seed: int, is_down: Callable[[], bool]
    ) -> None:
        self.is_healed = False
        self.failures = 0
        self._merchant, self._clients, self._is_down = merchant, clients, is_down
        self._rng = random.Random(seed)
        self._received: set[str] = set()
        self._secret = clients.shop.post("/v1/webhook_endpoints", url=url)["secret"]

    def answer(self, delivery: Delivery) -> Answer:
        if not self.is_healed and (self._is_down() or self._rng.random() < _RECEIVER_FAILURES):
            self.failures += 1
            return Answer(500)
        if not delivery.is_signed_with(self._secret):
            return Answer(400)
        self._received.add(delivery.event["id"])
        return Answer(200)

    def evidence(self) -> Evidence:
        shop = self._clients.shop
        return Evidence(
            resends=self._merchant.resends,
            can_void=TransactionType.VOID in self._merchant.card.operations,
            refunds_late_money=self._merchant.late_money == "refund",
            acknowledged=self._clients.acknowledged,
            payments=every_item(shop.api, "/v1/payments"),
            refunds=every_item(shop.api, "/v1/refunds"),
            open_cases=every_item(
                shop.admin, "/admin/review_cases", merchant_id=shop.merchant_id, status="open"
            ),
            subscriptions=every_item(shop.api, "/v1/subscriptions"),
            invoices=every_item(shop.api, "/v1/invoices"),
            clocks=every_item(shop.api, "/v1/test_clocks"),
            events=every_item(shop.api, "/v1/events"),
            received=set(self._received),
            provider_charges=shop.provider.charges(),
            provider_refunds=shop.provider.refunds(),
        )


@dataclass(frozen=True)
class Result:
    faults: dict[str, int]
    findings: dict[str, list[str]]

    @property
    def passed(self) -> bool:
        return not any(self.findings[name] for name in FAILURES)


class Drill:
    def __init__(self, stack: Stack, plan: Plan, show: Show) -> None:
        self._stack, self._plan, self._show = stack, plan, show
        self._clients_by_merchant: list[Clients] = []
        self._collectors: list[Collector] = []
        self._traffic = Traffic(plan.orders, self._clients_by_merchant)
        self._outages = Outages(stack, meanwhile=partial(self._advance, "An outage"))

    def run(self) -> Result:
        with ExitStack() as on_exit:
            self._open_shops(on_exit)
            on_exit.callback(self._traffic.close)
            self._run_outages()
            self._clear_faults()
            findings = self._audit_when_quiet()
        faults = self._traffic.faults() + self._outages.faults
        faults += Counter(receiver_failed=sum(collector.failures for collector in self._collectors))
        return Result(dict(sorted(faults.items())), findings)

    def _open_shops(self, on_exit: ExitStack) -> None:
        def is_receiver_down() -> bool:
            return time.monotonic() < self._outages.receiver_is_down_until

        for number, merchant in enumerate(MERCHANTS):
            shop = Shop(self._stack, merchant.connector, late_money=merchant.late_money, **merchant.config)
            on_exit.enter_context(closing(shop))
            apis = [on_exit.enter_context(client_for(url, shop.api_key)) for url in self._stack.api_urls]
            receiver = on_exit.enter_context(Receiver())
            self._clients_by_merchant.append(Clients(shop, merchant.capabilities, apis, threading.Event()))
            self._collectors.append(
                Collector(merchant, self._clients_by_merchant[-1], receiver.url, number, is_receiver_down)
            )
            receiver.answer = self._collectors[-1].answer

    def _run_outages(self) -> None:
        schedule, total = self._plan.schedule, len(self._plan.orders)
        for scheduled, next_at in zip(schedule, [*(each.after for each in schedule[1:]), total], strict=True):
            self._lead_up_to(scheduled)
            # Orders continue during the outage. A few are held back to be in flight during the next one.
            self._traffic.allowed = max(scheduled.after, next_at - len(MERCHANTS))
            self._outages.cause(scheduled)
        self._begin_orders(total)
        wait_for(lambda: self._advance("The last orders") and self._traffic.is_idle, "the clients", _PATIENCE)

    def _lead_up_to(self, scheduled: ScheduledOutage) -> None:
        if scheduled.outage is not Outage.KILL_WORKERS_MID_CALL:
            self._begin_orders(scheduled.after)
            return
        self._begin_orders(scheduled.after - len(MERCHANTS))
        wait_for(lambda: self._advance("Sending orders") and self._traffic.is_idle, "the clients", _PATIENCE)
        shops = [clients.shop for clients in self._clients_by_merchant]
        for shop in shops:
            shop.provider.clear_faults()
            shop.provider.fault("charge", "delay_after", seconds=20)
        before = [len(shop.provider.charges()) for shop in shops]
        self._begin_orders(scheduled.after)

        def all_have_charged() -> bool:
            return all(
                len(shop.provider.charges()) > count for shop, count in zip(shops, before, strict=True)
            )

        with suppress(TimedOut):
            wait_for(all_have_charged, "the providers to charge", 10)

    def _begin_orders(self, up_to: int) -> None:
        self._traffic.allowed = max(self._traffic.allowed, up_to)

        def have_begun() -> bool:
            self._advance("Sending orders")
            return self._traffic.begun >= up_to

        wait_for(have_begun, "the API to take orders", _PATIENCE + up_to - self._traffic.begun, interval=0.01)

    def _advance(self, doing: str) -> bool:
        """Start orders and resume processes. Return whether all allowed orders began and none is frozen."""
        self._show(doing, self._traffic.begun)
        return all([self._traffic.feed(), self._outages.thaw_due()])

    def _clear_faults(self) -> None:
        for clients, collector in zip(self._clients_by_merchant, self._collectors, strict=True):
            collector.is_healed = True
            clients.shop.provider.clear_faults()

    def _audit_when_quiet(self) -> dict[str, list[str]]:
        # A payment can look finished while a task that could resend it is still waiting to run.
        self._show("Waiting for lost tasks", self._traffic.begun)
        with suppress(TimeoutError):
            asyncio.run(await_begun_tasks(self._stack.info.temporal_address, _PATIENCE))
        self._audit_until_none("Waiting for the deadlines", ("stuck",), _PATIENCE)
        # Only reconciliation can find late money whose webhook was lost.
        for clients in self._clients_by_merchant:
            self._reconcile(clients.shop)
        self._audit_until_none("Waiting for deliveries", ("stuck", "undelivered_events"), _PATIENCE)
        return self._audit_until_none("Auditing", FAILURES, _LAST_PATIENCE)

    def _audit_until_none(self, doing: str, names: Sequence[str], patience: float) -> dict[str, list[str]]:
        """Repeat the audit until `names` have no findings, since work in progress causes temporary ones."""
        findings: dict[str, list[str]] = {}

        def is_clean() -> bool:
            self._show(doing, self._traffic.begun)
            for clients in self._clients_by_merchant:
                _decide_pending_charges(clients.shop)
            findings.update(audit(collector.evidence() for collector in self._collectors))
            return bool(findings["double_charges"]) or not any(findings[name] for name in names)

        with suppress(TimedOut):
            wait_for(is_clean, "the books to settle", patience, interval=1)
        return findings

    def _reconcile(self, shop: Shop) -> None:
        self._show("Reconciling", self._traffic.begun)
        runs = "/admin/reconciliation_runs"
        started = answer_of(shop.admin.post(runs, json={"connector_account_id": shop.account_id}))
        wait_for(
            lambda: answer_of(shop.admin.get(f"{runs}/{started['id']}"))["finished_at"],
            "reconciliation",
            _PATIENCE,
            interval=0.2,
        )


def _decide_pending_charges(shop: Shop) -> None:
    """Make the bank approve or decline each charge that it had left pending."""
    for charge in shop.provider.charges():
        if charge["status"] == "pending":
            action = "succeed" if charge["amount"] % 2 else "decline"
            shop.provider.http.post(f"/_charges/{charge['id']}/{action}")
