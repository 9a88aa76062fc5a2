"""The drill's simulated clients."""

import random
import threading
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field

import httpx

from paykeel.connectors import Capabilities
from paykeel.devtools.drill.audit import Acknowledgement
from paykeel.devtools.drill.plan import Flow, Order
from paykeel.devtools.embedded.shop import BUYER, Json, Shop

_REQUEST_TIMEOUT = 5
_RETRY_WAIT = 0.3
# A client that has waited this long for a status leaves the payment to Paykeel's deadlines.
_PATIENCE = 10
_DOUBLE_CLICKS = 0.15
_REQUEST_FAULTS = 0.2
_WEBHOOK_FAULTS = 0.2
_FIRST_DAY, _LAST_DAY = "2030-01-31T12:00:00Z", "2030-04-01T12:00:00Z"
_CANCELABLE = ("authorized", "requires_action")
_REFUNDING = (Flow.REFUND, Flow.RACING_REFUNDS)
_RENEWING = ("ok", "slow", "lost_reply", "insufficient_funds")

# Sandbox faults, keyed by their names in the report. A stall can outlast the provider timeout.
_PROVIDER_FAULTS: dict[str, tuple[str, dict[str, object]]] = {
    "request_dropped": ("drop_before", {}),
    "reply_dropped": ("drop_after", {}),
    "5xx_before": ("error_before", {"status": 503}),
    "5xx_after": ("error_after", {"status": 500}),
    "429": ("rate_limit", {"seconds": 1}),
    "request_stalled": ("delay_before", {"seconds": 4}),
    "reply_stalled": ("delay_after", {"seconds": 4}),
}
_WEBHOOK_FAULT_NAMES = {"duplicate": "duplicated", "reorder": "reordered", "lose": "lost", "early": "early"}
_BEGINNING_AT_ONCE = 6
_CLIENTS = 64


@dataclass
class Clients:
    """The connections and state that one merchant's simulated clients share."""

    shop: Shop
    capabilities: Capabilities
    apis: Sequence[httpx.Client]
    is_over: threading.Event
    acknowledged: list[Acknowledgement] = field(default_factory=list)


class Purchase:
    """Places one order like a careless client, which double-clicks and retries unanswered requests."""

    def __init__(self, order: Order, clients: Clients) -> None:
        self.faults: Counter[str] = Counter()
        self._order, self._clients = order, clients
        self._provider = clients.shop.provider
        self._rng = random.Random(order.seed)
        self._amount = self._rng.randrange(500, 50_000)

    def begin(self) -> Json | None:
        order = self._order
        if order.flow is Flow.SUBSCRIBE:
            return self._save_card()
        fields = self._clients.shop.payment_fields(
            order.scenario,
            amount=self._amount,
            confirm=order.flow is not Flow.CONFIRM_LATER,
            capture_method="manual" if order.flow in (Flow.CAPTURE, Flow.CANCEL) else "automatic",
            metadata={"order": str(order.number), "card": order.scenario},
        )
        if order.flow is not Flow.CONFIRM_LATER:
            self._inject_faults(self._rng.choice(["charge", "charge", "charge", "prepare", "look_up"]))
        return self._click("pay", "/v1/payments", fields)

    def finish(self, payment: Json) -> None:
        if self._order.flow is Flow.SUBSCRIBE:
            self._subscribe(self._await_status(payment, ("pending",)))
            return
        flow, path, rng = self._order.flow, f"/v1/payments/{payment['id']}", self._rng
        if flow is Flow.CONFIRM_LATER:
            self._inject_faults("charge")
            # Two different idempotency keys, so that only the payment's state can stop the second confirm.
            confirms: list[tuple[str, str, Json]] = [(f"confirm-{x}", f"{path}/confirm", {}) for x in "ab"]
            payment = self._together(*confirms) or payment
        if self._order.scenario == "3ds":
            payment = self._answer_challenge(payment)
        if flow is Flow.CAPTURE and self._await_status(payment)["status"] == "authorized":
            self._inject_faults("capture")
            is_partial = rng.random() < 0.5 and self._clients.capabilities.partial_capture
            self._click("capture", f"{path}/capture", {"amount": self._amount // (2 if is_partial else 1)})
        elif flow is Flow.CANCEL and self._await_status(payment)["status"] in _CANCELABLE:
            self._inject_faults("cancel")
            self._click("cancel", f"{path}/cancel", {})
        elif flow in _REFUNDING and self._await_status(payment)["status"] == "succeeded":
            self._refund(payment)

    def _save_card(self) -> Json | None:
        clock = self._send("POST", "/v1/test_clocks", {"now": _FIRST_DAY}, f"{self._order.number}-clock")
        email = f"{self._order.number}@example.com"
        details = {**BUYER, "email": email, "test_clock_id": clock and clock["id"]}
        customer = self._send("POST", "/v1/customers", details, f"{self._order.number}-customer")
        token = self._provider.token(self._order.scenario if self._order.scenario in _RENEWING else "ok")
        card = {"customer_id": customer and customer["id"], "type": "card", "token": token}
        return self._send("POST", "/v1/payment_methods", card, f"{self._order.number}-card")

    def _subscribe(self, card: Json) -> None:
        """Subscribe, then advance the test clock through two renewals."""
        currency = self._clients.shop.currency
        plan = {"amount": self._amount, "currency": currency, "interval": {"unit": "month"}}
        own = {"customer_id": card["customer_id"], "payment_method_id": card["id"]}
        for _ in range(3):
            self._inject_faults("charge")
        if subscription := self._click("subscribe", "/v1/subscriptions", plan | own):
            path = f"/v1/test_clocks/{subscription['test_clock_id']}/advance"
            self._send("POST", path, {"to": _LAST_DAY}, f"{self._order.number}-advance")

    def _refund(self, payment: Json) -> None:
        self._inject_faults("refund")
        if self._order.flow is Flow.RACING_REFUNDS:
            most = {"payment_id": payment["id"], "amount": self._amount * 2 // 3}
            self._together(*((f"refund-{each}", "/v1/refunds", most) for each in "ab"))
            return
        # Small enough that the provider would accept a duplicate, so only Paykeel can prevent one.
        part = {"payment_id": payment["id"], "amount": self._amount // 5}
        for number in range(self._rng.randint(1, 2)):
            self._click(f"refund-{number}", "/v1/refunds", part)

    def _answer_challenge(self, payment: Json) -> Json:
        payment = self._await_status(payment)
        action = self._rng.choice(["authenticate", "authenticate", "fail_authentication", None])
        if payment["status"] != "requires_action" or action is None:
            return payment
        # The payment may have expired meanwhile, so an error response is ignored.
        self._provider.http.post(f"/_charges/{payment['provider_reference']}/{action}")
        return self._await_status(payment, ("processing", "requires_action"))

    def _await_status(self, payment: Json, undecided: Sequence[str] = ("processing",)) -> Json:
        give_up_at = time.monotonic() + _PATIENCE
        while payment["status"] in undecided and time.monotonic() < give_up_at:
            if self._clients.is_over.wait(2 * _RETRY_WAIT):
                break
            payment = self._send("GET", f"/v1/{payment['object']}s/{payment['id']}") or payment
        return payment

    def _inject_faults(self, operation: str) -> None:
        """Sometimes queue a fault for the account's next `operation`, which is usually this order's."""
        if not self._order.has_faults:
            return
        if self._rng.random() < _REQUEST_FAULTS:
            name = self._rng.choice(list(_PROVIDER_FAULTS))
            fault, settings = _PROVIDER_FAULTS[name]
            self._provider.fault(operation, fault, **settings)
            self.faults[f"provider_{name}"] += 1
        if self._rng.random() < _WEBHOOK_FAULTS:
            fault = self._rng.choice(list(_WEBHOOK_FAULT_NAMES))
            self._provider.fault("webhook", fault)
            self.faults[f"webhook_{_WEBHOOK_FAULT_NAMES[fault]}"] += 1

    def _click(self, step: str, path: str, fields: Json) -> Json | None:
        if self._rng.random() >= _DOUBLE_CLICKS:
            return self._post(step, path, fields)
        self.faults["client_double_click"] += 1
        return self._together((step, path, fields), (step, path, fields))

    def _together(self, *posts: tuple[str, str, Json]) -> Json | None:
        with ThreadPoolExecutor(len(posts)) as pool:
            answers = list(pool.map(lambda post: self._post(*post), posts))
        return next(filter(None, answers), None)

    def _post(self, step: str, path: str, fields: Json) -> Json | None:
        key = f"{self._order.number}-{step}"
        if answer := self._send("POST", path, fields, key):
            captured = fields["amount"] if step == "capture" else None
            self._clients.acknowledged.append(Acknowledgement(self._order.number, key, answer, captured))
        return answer

    def _send(
        self, method: str, path: str, fields: Json | None = None, key: str | None = None
    ) -> Json | None:
        """Retry against a random API process until one responds. Return None for a 4xx."""
        headers = {"Idempotency-Key": key} if key else None
        while not self._clients.is_over.is_set():
            try:
                api = random.choice(self._clients.apis)
                response = api.request(method, path, json=fields, headers=headers, timeout=_REQUEST_TIMEOUT)
                if response.status_code < 500:
                    return dict(response.json()) if response.is_success else None
            except httpx.TransportError:
                pass
            self._clients.is_over.wait(_RETRY_WAIT)
        return None


class Traffic:
    """Starts the plan's orders in sequence, a few at a time, up to the number currently allowed."""

    def __init__(self, orders: Sequence[Order], clients_by_merchant: Sequence[Clients]) -> None:
        self.begun = 0
        self.allowed = 0
        self._orders, self._clients_by_merchant = orders, clients_by_merchant
        self._slots = threading.Semaphore(_BEGINNING_AT_ONCE)
        self._pool = ThreadPoolExecutor(_CLIENTS)
        self._purchases: list[Future[Counter[str]]] = []

    def feed(self) -> bool:
        """Start as many orders as there are free slots. Return whether all allowed orders have begun."""
        while self.begun < self.allowed and self._slots.acquire(blocking=False):
            self._purchases.append(self._pool.submit(self._buy, self._orders[self.begun]))
            self.begun += 1
        return self.begun >= self.allowed

    @property
    def is_idle(self) -> bool:
        return all(purchase.done() for purchase in self._purchases)

    def faults(self) -> Counter[str]:
        return sum((purchase.result() for purchase in self._purchases), Counter())

    def close(self) -> None:
        for clients in self._clients_by_merchant:
            clients.is_over.set()
        self._pool.shutdown(cancel_futures=True)

    def _buy(self, order: Order) -> Counter[str]:
        purchase = Purchase(order, self._clients_by_merchant[order.merchant])
        try:
            payment = purchase.begin()
        finally:
            self._slots.release()
        if payment:
            purchase.finish(payment)
        return purchase.faults
