"""Razorpay's lists. They have no cursor, so paging fixes the end of the time range and uses an offset."""

from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

from pydantic import AwareDatetime, BaseModel

from paykeel.connectors import (
    Outcome,
    ProviderClient,
    ProviderRecord,
    ProviderReport,
    RecordPage,
    Result,
    Subject,
    WireAmount,
    WireId,
    read_as,
    read_listed,
    scrub,
)
from paykeel.connectors.razorpay import requests
from paykeel.connectors.razorpay.calls import RazorpaySecret, accepted, call, fetch, refuses_credentials
from paykeel.connectors.razorpay.disputes import read_dispute
from paykeel.connectors.razorpay.replies import Collection, Payment, read_order, read_refund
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
    line: ProviderClient[RazorpaySecret], subject: Subject, since: datetime, cursor: str | None
) -> RecordPage:
    if subject is Subject.DISPUTE:
        return await _dispute_page(line, since, cursor)
    first_page = f"{int(datetime.now(UTC).timestamp()) + _CLOCK_MARGIN}:0"
    until, skip = map(int, (cursor or first_page).split(":"))
    query = {"from": int(since.timestamp()), "to": until, "skip": skip}
    if subject is Subject.PAYMENT:
        size, request = (
            _LONGEST_PAGE,
            requests.get("orders", count=_LONGEST_PAGE, **query, **{"expand[]": "payments"}),
        )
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


async def _refund(line: ProviderClient[RazorpaySecret], body: dict[str, Any]) -> ProviderRecord | None:
    """Returns None for the refund of an uncaptured payment attempt, which is not a refund of the order."""
    listed = read_as(_Listed, body)
    payment = await _payment_of(line, listed)
    if payment and not payment.captured:
        return None
    outcome = read_listed(read_refund, body, listed.id)
    return ProviderRecord(
        ProviderReport(Subject.REFUND, outcome, listed.receipt, payment.order_id if payment else None),
        listed.created_at,
    )


async def _dispute_page(
    line: ProviderClient[RazorpaySecret], since: datetime, cursor: str | None
) -> RecordPage:
    """Razorpay documents no filter, order or paging for disputes, so all three are done here, by id."""
    bodies = await _every_dispute(line)
    listed = (read_as(_Listed, bodies[each]) for each in sorted(bodies) if each > (cursor or ""))
    matching = [each for each in listed if each.created_at >= since.replace(microsecond=0)]
    page, records = matching[:_SMALL_PAGE], []
    for each in page:
        outcome, payment = read_listed(_read_dispute, bodies[each.id], each.id), await _payment_of(line, each)
        records.append(
            ProviderRecord(
                ProviderReport(Subject.DISPUTE, outcome, None, payment.order_id if payment else None),
                each.created_at,
            )
        )
    return RecordPage(records, page[-1].id if len(matching) > len(page) else None)


async def _every_dispute(line: ProviderClient[RazorpaySecret]) -> dict[str, dict[str, Any]]:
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


async def _payment_of(line: ProviderClient[RazorpaySecret], listed: _Listed) -> Payment | None:
    if listed.payment_id is None:
        return None
    return read_as(Payment, await fetch(line, requests.get("payments", listed.payment_id)))


def _read_dispute(body: Any) -> Outcome:
    return ProviderReport.of_dispute(read_dispute(body), None).outcome
