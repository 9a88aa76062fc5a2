"""Collects one merchant's evidence: webhooks as they arrive, and all other records at the end."""

import random
from collections.abc import Callable

from paykeel.devtools.drill.audit import Evidence
from paykeel.devtools.drill.buying import Clients
from paykeel.devtools.drill.plan import TestMerchant
from paykeel.devtools.embedded.receiver import Answer, Delivery
from paykeel.devtools.embedded.shop import every_item
from paykeel.domain.payments import TransactionType

_RECEIVER_FAILURES = 0.05


class Collector:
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
