"""Derives a drill's orders and outages from its seed. Only the timing differs between runs."""

import random
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TypeVar

from paykeel.connectors import Capabilities, MethodSupport, MethodType, TransactionType
from paykeel.connectors.registry import CONNECTORS

T = TypeVar("T")

# Each outage happens once for this many payments, and at least once.
_PAYMENTS_PER_ROUND = 500


@dataclass(frozen=True)
class TestMerchant:
    """One merchant of the drill, with its provider account."""

    connector: str
    config: Mapping[str, object] = field(default_factory=dict)
    late_money: str = "review"

    @property
    def capabilities(self) -> Capabilities:
        return CONNECTORS[self.connector].declared

    @property
    def card(self) -> MethodSupport:
        return self.capabilities.methods[MethodType.CARD]

    @property
    def resends(self) -> frozenset[str]:
        """The operations that are safe to resend. Any other request that is lost stays unknown."""
        recovery = self.capabilities.recovery
        has_keys = recovery.key_lifetime and self.config.get("idempotency", True)
        return recovery.resends if has_keys else frozenset()


MERCHANTS = (
    TestMerchant("mock", late_money="refund"),
    TestMerchant("mock", {"idempotency": False}),
    TestMerchant("stripe"),
    TestMerchant("pagarme", late_money="refund"),
    TestMerchant("appmax"),
    TestMerchant("epx"),
    TestMerchant("razorpay"),
)


class Flow(StrEnum):
    CHARGE = "charge"
    CONFIRM_LATER = "confirm_later"
    CAPTURE = "capture"
    CANCEL = "cancel"
    REFUND = "refund"
    RACING_REFUNDS = "racing_refunds"
    SUBSCRIBE = "subscribe"


class Outage(StrEnum):
    KILL_WORKERS_MID_CALL = "kill_workers_mid_call"
    KILL_WORKER = "kill_worker"
    FREEZE_WORKER = "freeze_worker"
    KILL_API = "kill_api"
    FREEZE_API = "freeze_api"
    KILL_TEMPORAL = "kill_temporal"
    CRASH_POSTGRES = "crash_postgres"
    TERMINATE_WORKFLOWS = "terminate_workflows"
    RECEIVER_DOWN = "receiver_down"
    DELETE_TEMPORAL_DATA = "delete_temporal_data"


@dataclass(frozen=True)
class Order:
    number: int
    merchant: int
    scenario: str
    flow: Flow
    # Seeds the order's amount, double clicks and provider faults.
    seed: int
    has_faults: bool = True


@dataclass(frozen=True)
class ScheduledOutage:
    # The outage starts once this many orders have begun.
    after: int
    outage: Outage
    # Which of the two API processes or workers is affected.
    process_index: int
    seconds: float


@dataclass(frozen=True)
class Plan:
    orders: list[Order]
    schedule: list[ScheduledOutage]


_SCENARIOS = {
    "ok": 70,
    "declined": 5,
    "insufficient_funds": 3,
    "3ds": 8,
    "slow": 4,
    "lost_reply": 6,
    "late_success": 3,
    "never_answers": 1,
}
_FLOWS = {
    Flow.CHARGE: 30,
    Flow.SUBSCRIBE: 5,
    Flow.CONFIRM_LATER: 10,
    Flow.CAPTURE: 15,
    Flow.CANCEL: 10,
    Flow.REFUND: 22,
    Flow.RACING_REFUNDS: 8,
}


def make_plan(payments: int, seed: int) -> Plan:
    rng = random.Random(seed)
    orders = [_draw_order(rng, number) for number in range(payments)]
    repeated = [outage for outage in Outage if outage is not Outage.DELETE_TEMPORAL_DATA]
    outages = [*repeated * max(1, payments // _PAYMENTS_PER_ROUND), Outage.DELETE_TEMPORAL_DATA]
    rng.shuffle(outages)
    schedule = [
        ScheduledOutage(
            payments * (index + 1) // (len(outages) + 1), outage, rng.randrange(2), rng.uniform(1, 3)
        )
        for index, outage in enumerate(outages)
    ]
    for scheduled in schedule:
        if scheduled.outage is Outage.KILL_WORKERS_MID_CALL:
            # Plain charges, so that each provider has one made but unanswered when the workers die.
            for number in range(max(0, scheduled.after - len(MERCHANTS)), scheduled.after):
                orders[number] = replace(orders[number], scenario="ok", flow=Flow.CHARGE, has_faults=False)
    return Plan(orders, schedule)


def _draw_order(rng: random.Random, number: int) -> Order:
    """Pick a random order that uses only the capabilities that its connector declares."""
    merchant = number % len(MERCHANTS)
    card = MERCHANTS[merchant].card
    can = {
        Flow.CAPTURE: TransactionType.CAPTURE in card.operations,
        Flow.CANCEL: TransactionType.VOID in card.operations,
        Flow.SUBSCRIBE: card.saves,
    }
    flows = {each: weight for each, weight in _FLOWS.items() if can.get(each, True)}
    scenarios = {each: weight for each, weight in _SCENARIOS.items() if each != "3ds" or card.closable}
    return Order(number, merchant, _draw(rng, scenarios), _draw(rng, flows), rng.getrandbits(32))


def _draw(rng: random.Random, weights: Mapping[T, int]) -> T:
    return rng.choices(list(weights), list(weights.values()))[0]
