"""Reports on Razorpay's objects, whether listed, named by an event or found by an id from the dashboard."""

from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

from pydantic import AwareDatetime, BaseModel

from paykeel.connectors import (
    Outcome,
    ProviderRecord,
    ProviderReport,
    RecordPage,
    Result,
    Subject,
    Unreadable,
    WireAmount,
    WireId,
    read_as,
    read_listed,
    scrub,
)
from paykeel.connectors.json_api import call
from paykeel.connectors.razorpay import requests
from paykeel.connectors.razorpay.calls import RazorpayClient, accepted, fetch, find, refuses_credentials
from paykeel.connectors.razorpay.disputes import read_dispute
from paykeel.connectors.razorpay.replies import Collection, Payment, Refund, read_order, read_refund
from paykeel.connectors.wire import Named

_LONGEST_PAGE = 100
# Pages of refunds and disputes are small, since finding each record's order can take another call.
_SMALL_PAGE = 20
_MOST_DISPUTES = 10_000
_CLOCK_MARGIN = 300


class _Listed(BaseModel):
    id: WireId
    created_at: AwareDatetime
    receipt: str | None = None
    amount: WireAmount | None = None
    payment_id: WireId | None = None
    payments: Collection | None = None


async def list_page(
    line: RazorpayClient, subject: Subject, since: datetime, cursor: str | None
) -> RecordPage:
    """Lists have no cursor, so paging fixes the end of the time range and uses an offset."""
    if subject is Subject.DISPUTE:
        return await _dispute_page(line, since, cursor)
    first_page = f"{int(datetime.now(UTC).timestamp()) + _CLOCK_MARGIN}:0"
    until, skip = map(int, (cursor or first_page).split(":"))
    query = {"from": int(since.timestamp()), "to": until, "skip": skip}
    if subject is Subject.PAYMENT:
        size = _LONGEST_PAGE
        request = requests.get("orders", count=size, **query, **{"expand[]": "payments"})
    else:
        size, request = _SMALL_PAGE, requests.get("refunds", count=_SMALL_PAGE, **query)
    items = read_as(Collection, await fetch(line, request)).items
    records = [_order(each) if subject is Subject.PAYMENT else await _refund(line, each) for each in items]
    return RecordPage(list(filter(None, records)), f"{until}:{skip + size}" if len(items) == size else None)


def _order(body: dict[str, Any]) -> ProviderRecord:
    order = read_as(_Listed, body)
    payments = order.payments.items if order.payments else []
    outcome = read_listed(partial(read_order, order.id, is_checkout=False), payments, order.id)
    payment_id = scrub(body, ["notes.paykeel_payment"]).get("notes", {}).get("paykeel_payment")
    report = ProviderReport(Subject.PAYMENT, replace(outcome, reference=order.id), order.receipt, order.id)
    is_held = outcome.result is Result.AUTHORIZED
    return ProviderRecord(
        report, order.created_at, payment_id and str(payment_id), order.amount, manual_capture=is_held
    )


async def _refund(line: RazorpayClient, body: dict[str, Any]) -> ProviderRecord | None:
    """Returns None for the refund of an uncaptured payment attempt, which is not a refund of the order."""
    listed = read_as(_Listed, body)
    payment = await _payment_of(line, listed)
    if payment and not payment.captured:
        return None
    outcome = read_listed(read_refund, body, listed.id)
    report = ProviderReport(Subject.REFUND, outcome, listed.receipt, payment.order_id if payment else None)
    return ProviderRecord(report, listed.created_at)


async def _dispute_page(line: RazorpayClient, since: datetime, cursor: str | None) -> RecordPage:
    """Razorpay documents no filter, order or paging for disputes, so all three are done here, by id."""
    bodies = await _every_dispute(line)
    listed = (read_as(_Listed, bodies[each]) for each in sorted(bodies) if each > (cursor or ""))
    matching = [each for each in listed if each.created_at >= since.replace(microsecond=0)]
    page, records = matching[:_SMALL_PAGE], []
    for each in page:
        outcome, payment = read_listed(_read_dispute, bodies[each.id], each.id), await _payment_of(line, each)
        report = ProviderReport(Subject.DISPUTE, outcome, None, payment.order_id if payment else None)
        records.append(ProviderRecord(report, each.created_at))
    return RecordPage(records, page[-1].id if len(matching) > len(page) else None)


async def _every_dispute(line: RazorpayClient) -> dict[str, dict[str, Any]]:
    """Returns all disputes by id. If Razorpay ignores or refuses `skip`, only the first page is read."""
    found: dict[str, dict[str, Any]] = {}
    for skip in range(0, _MOST_DISPUTES, _LONGEST_PAGE):
        paging = {"skip": skip} if skip else {}
        reply = await call(line, requests.get("disputes", count=_LONGEST_PAGE, **paging))
        if skip and reply.status == 400 and not refuses_credentials(reply):
            break
        page = {read_as(Named, each).id: each for each in read_as(Collection, accepted(reply)).items}
        is_last = len(page) < _LONGEST_PAGE or page.keys() <= found.keys()
        found |= page
        if is_last:
            break
    return found


async def _payment_of(line: RazorpayClient, listed: _Listed) -> Payment | None:
    if listed.payment_id is None:
        return None
    return read_as(Payment, await fetch(line, requests.get("payments", listed.payment_id)))


def _read_dispute(body: Any) -> Outcome:
    return ProviderReport.of_dispute(read_dispute(body), None).outcome


class _Receipted(BaseModel):
    id: WireId
    # Paykeel's transaction id, if Paykeel created the object.
    receipt: str | None = None


async def find_payment(line: RazorpayClient, reference: str) -> ProviderReport | None:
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


async def find_refund(line: RazorpayClient, reference: str) -> ProviderReport | None:
    refund = await find(line, requests.get("refunds", reference))
    return None if refund is None else await report_refund(line, refund)


async def report_refund(line: RazorpayClient, body: Any) -> ProviderReport | None:
    """Returns None for the refund of a payment that was never captured. Razorpay makes those by itself, and
    recording one would look like a refund of the payment that did pay the order."""
    payment = read_as(Payment, await fetch(line, requests.get("payments", read_as(Refund, body).payment_id)))
    if not payment.captured:
        return None
    return ProviderReport(
        Subject.REFUND, read_refund(body), read_as(_Receipted, body).receipt, payment.order_id
    )
