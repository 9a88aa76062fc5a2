"""Checks that each subscription period was billed once. `audit` finds invoices that were charged twice."""

from collections.abc import Iterator
from datetime import datetime

from paykeel.devtools.embedded.shop import Json


def audit_subscription(
    subscription: Json, invoices: list[Json], clock: Json, taken: dict[str, int]
) -> Iterator[tuple[str, str]]:
    """Yield each finding's category and text. `taken` is what the provider captured, by payment id."""
    if clock["status"] != "ready":
        yield "stuck", "its clock is still advancing"
        return
    billed_until, now = _time(subscription["anchor"]), _time(clock["now"])
    for invoice in sorted(invoices, key=lambda each: _time(each["period_start"])):
        start = _time(invoice["period_start"])
        if start < billed_until:
            yield "double_charges", f"the period from {start} was invoiced twice"
        elif start > billed_until:
            yield "lost_payments", f"the period from {billed_until} was never invoiced"
        billed_until = _time(invoice["period_end"])
        if invoice["status"] == "paid" and taken.get(invoice["payment_id"]) != invoice["amount"]:
            yield "wrong_outcomes", f"{invoice['id']} is paid, but not by the provider's books"
        if invoice["status"] == "open" and _is_left_hanging(invoice, now, taken):
            yield "stuck", f"{invoice['id']} is open, and nothing is being done about it"
    is_waiting = subscription["status"] == "canceled" or any(each["status"] == "open" for each in invoices)
    if billed_until <= now and not is_waiting:
        yield "stuck", f"the period from {billed_until} was never billed"


def _is_left_hanging(invoice: Json, now: datetime, taken: dict[str, int]) -> bool:
    """Whether an open invoice is stuck. An unfinished payment is reported separately."""
    is_overdue = invoice["next_retry_at"] is not None and _time(invoice["next_retry_at"]) <= now
    return is_overdue or invoice["payment_id"] is None or bool(taken.get(invoice["payment_id"]))


def _time(text: str) -> datetime:
    return datetime.fromisoformat(text)
