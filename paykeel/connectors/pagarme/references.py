"""Finds the payment behind any id that Pagar.me's dashboard shows for it."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from paykeel.connectors import Operation, ProviderReport, Subject, read_as
from paykeel.connectors.pagarme import requests
from paykeel.connectors.pagarme.calls import PagarmeClient, Page, fetch, find
from paykeel.connectors.pagarme.orders import Charge, Listed, Order, most_advanced, read_charge, read_order
from paykeel.connectors.wire import Named


class _Parents(BaseModel):
    order: Named | None = None
    charge: Named | None = None


class _Numbered(BaseModel):
    """The ids of a charge or its transaction that cannot be looked up directly."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    id: str | None = None
    gateway_id: str | None = None
    acquirer_tid: str | None = None
    acquirer_nsu: str | None = None
    last_transaction: "_Numbered | None" = None

    def has(self, reference: str) -> bool:
        own = (self.id, self.gateway_id, self.acquirer_tid, self.acquirer_nsu)
        return reference in own or bool(self.last_transaction and self.last_transaction.has(reference))


class _NumberedOrder(BaseModel):
    charges: list[_Numbered] = Field(default_factory=list)


async def find_payment(reference: str, operation: Operation, line: PagarmeClient) -> ProviderReport | None:
    match reference.partition("_")[0]:
        case "or":
            order = await find(line, requests.get("orders", reference))
            return None if order is None else _report_of(order)
        case "ch":
            return await _find_charge(reference, line)
        case "in":
            invoice = await find(line, requests.get("invoices", reference))
            charge = read_as(_Parents, invoice or {}).charge
            return await _find_charge(charge.id, line) if charge else None
    # An order's code; or a transaction's id, NSU or TID, which can be matched only in this payment's orders.
    orders = await orders_with_code(reference, line) or [
        order
        for order in await orders_with_code(operation.transaction_id, line)
        if any(charge.has(reference) for charge in read_as(_NumberedOrder, order).charges)
    ]
    reports = [_report_of(order) for order in orders]
    best = most_advanced(each.outcome for each in reports) if reports else None
    return next((each for each in reports if each.outcome is best), None)


async def orders_with_code(code: str, line: PagarmeClient) -> list[dict[str, Any]]:
    """Finds the orders with this code, and reads each by its id, since lists omit transactions."""
    page = read_as(Page, await fetch(line, requests.search("orders", code=code)))
    listed = (read_as(Listed, each) for each in page.data)
    return [await fetch(line, requests.get("orders", each.id)) for each in listed if each.code == code]


async def _find_charge(charge_id: str, line: PagarmeClient) -> ProviderReport | None:
    body = await find(line, requests.get("charges", charge_id))
    if body is None:
        return None
    if order := read_as(_Parents, body).order:
        return _report_of(await fetch(line, requests.get("orders", order.id)))
    charge = read_as(Charge, body)
    return ProviderReport(Subject.PAYMENT, read_charge(charge, charge.id), None, charge.id)


def _report_of(order: dict[str, Any]) -> ProviderReport:
    listed = read_as(Listed, order)
    is_ours = requests.PAYMENT_KEY in (listed.metadata or {})
    outcome = read_order(read_as(Order, order))
    return ProviderReport(Subject.PAYMENT, outcome, listed.code if is_ours else None, listed.id)
