"""Razorpay's lists. They have no cursor, so the span's end is fixed and pages are counted off."""

from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

from pydantic import AwareDatetime, BaseModel

from paykeel.connectors import (
    Line,
    Outcome,
    Record,
    RecordPage,
    Report,
    Result,
    Subject,
    WireAmount,
    WireId,
    read_as,
    read_listed,
    scrub,
)
from paykeel.connectors.razorpay import requests
from paykeel.connectors.razorpay.calls import RazorpaySecret, fetch
from paykeel.connectors.razorpay.disputes import read_dispute
from paykeel.connectors.razorpay.replies import Collection, Payment, read_order, read_refund

_PATHS = {Subject.PAYMENT: "orders", Subject.REFUND: "refunds", Subject.DISPUTE: "disputes"}
# A refund or dispute names only its payment, and finding that one's order can take a call.
_PAGE_SIZES = {Subject.PAYMENT: 100, Subject.REFUND: 20, Subject.DISPUTE: 20}
_CLOCK_MARGIN = 300


class _Listed(BaseModel):
    id: WireId
    created_at: AwareDatetime
    receipt: str | None = None
    amount: WireAmount | None = None
    payment_id: WireId | None = None
    payments: Collection | None = None


async def list_page(
    line: Line[RazorpaySecret], subject: Subject, since: datetime, cursor: str | None
) -> RecordPage:
    first_page = f"{int(datetime.now(UTC).timestamp()) + _CLOCK_MARGIN}:0"
    until, skip = map(int, (cursor or first_page).split(":"))
    query: dict[str, object] = {
        "from": int(since.timestamp()),
        "to": until,
        "count": _PAGE_SIZES[subject],
        "skip": skip,
    }
    if subject is Subject.PAYMENT:
        query["expand[]"] = "payments"
    items = read_as(Collection, await fetch(line, requests.get(_PATHS[subject], **query))).items
    records = [
        _order(each) if subject is Subject.PAYMENT else await _follow_up(line, subject, each)
        for each in items
    ]
    return RecordPage(records, f"{until}:{skip + len(items)}" if len(items) == _PAGE_SIZES[subject] else None)


def _order(body: dict[str, Any]) -> Record:
    order = read_as(_Listed, body)
    tries = order.payments.items if order.payments else []
    outcome = read_listed(partial(read_order, order.id, is_checkout=False), tries, order.id)
    payment_id = scrub(body, ["notes.paykeel_payment"]).get("notes", {}).get("paykeel_payment")
    report = Report(Subject.PAYMENT, replace(outcome, reference=order.id), order.receipt, order.id)
    is_held = outcome.result is Result.AUTHORIZED
    return Record(
        report, order.created_at, payment_id and str(payment_id), order.amount, manual_capture=is_held
    )


async def _follow_up(line: Line[RazorpaySecret], subject: Subject, body: dict[str, Any]) -> Record:
    listed = read_as(_Listed, body)
    outcome = read_listed(read_refund if subject is Subject.REFUND else _read_dispute, body, listed.id)
    payment = await fetch(line, requests.get("payments", listed.payment_id)) if listed.payment_id else None
    order_id = read_as(Payment, payment).order_id if payment else None
    return Record(Report(subject, outcome, listed.receipt, order_id), listed.created_at)


def _read_dispute(body: Any) -> Outcome:
    return Report.of_dispute(read_dispute(body), None).outcome
