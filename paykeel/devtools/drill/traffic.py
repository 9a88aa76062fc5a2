"""Starts the plan's orders in sequence, a few at a time, up to the number currently allowed."""

import threading
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from paykeel.devtools.drill.buying import Clients, Purchase
from paykeel.devtools.drill.plan import Order

_BEGINNING_AT_ONCE = 6
_CLIENTS = 64


class Traffic:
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
