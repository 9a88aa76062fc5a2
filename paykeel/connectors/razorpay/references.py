"""Finding a payment or refund by an id from Razorpay's dashboard, or from an event."""

from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from paykeel.connectors import ProviderClient, ProviderReport, Subject, Unreadable, WireId, read_as
from paykeel.connectors.razorpay import requests
from paykeel.connectors.razorpay.calls import RazorpaySecret, fetch, find
from paykeel.connectors.razorpay.replies import Collection, Payment, Refund, read_order, read_refund


class _Receipted(BaseModel):
    id: WireId
    # Paykeel's transaction id, if Paykeel created the object.
    receipt: str | None = None


async def find_payment(line: ProviderClient[RazorpaySecret], reference: str) -> ProviderReport | None:
    """A `pay_…` id stands for its whole order, whose id is Paykeel's reference."""
    named = None
    if reference.startswith("pay_"):
        if (named := await find(line, requests.get("payments", reference))) is None:
            return None
        if (order_id := read_as(Payment, named).order_id) is None:
            raise Unreadable
        reference = order_id
    if (body := await find(line, requests.get("orders", reference))) is None:
        return None
    order = read_as(_Receipted, body)
    payments = read_as(Collection, await fetch(line, requests.get("orders", order.id, "payments"))).items
    if named and named["id"] not in (each.get("id") for each in payments):
        payments.append(named)
    outcome = replace(read_order(order.id, payments, is_checkout=False), reference=order.id)
    return ProviderReport(Subject.PAYMENT, outcome, order.receipt, order.id)


async def find_refund(line: ProviderClient[RazorpaySecret], reference: str) -> ProviderReport | None:
    refund = await find(line, requests.get("refunds", reference))
    return None if refund is None else await report_refund(line, refund)


async def report_refund(line: ProviderClient[RazorpaySecret], body: Any) -> ProviderReport | None:
    """Returns None for the refund of a payment that was never captured. Razorpay makes those by itself, and
    recording one would look like a refund of the payment that did pay the order."""
    payment = read_as(Payment, await fetch(line, requests.get("payments", read_as(Refund, body).payment_id)))
    if not payment.captured:
        return None
    return ProviderReport(
        Subject.REFUND, read_refund(body), read_as(_Receipted, body).receipt, payment.order_id
    )
