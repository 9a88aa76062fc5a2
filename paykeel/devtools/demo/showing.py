"""Renders a payment's timeline beside the provider's books."""

from datetime import datetime

from rich import box
from rich.table import Table
from rich.text import Text

from paykeel.devtools.demo.checking import PaymentRecords
from paykeel.devtools.embedded.shop import Json
from paykeel.domain.money import display


def side_by_side(records: PaymentRecords) -> Table:
    payment = records.payment
    table = Table(
        f"Paykeel: {payment['status']}", "The provider's books", box=box.SIMPLE_HEAD, show_edge=False
    )
    timeline = (f"{_elapsed(payment, entry):5.2f} s  {_describe(entry)}" for entry in records.timeline)
    books = [
        *(f"charge {_money(charge)}: {charge['status']}" for charge in records.charges),
        *(f"refund {_money(refund)}: {refund['status']}" for refund in records.refunds),
    ]
    table.add_row(Text("\n".join(timeline)), Text("\n".join(books)))
    return table


def _describe(entry: Json) -> str:
    match entry["object"]:
        case "transaction":
            return f"{entry['type']} {_money(entry)}: {entry['failure_code'] or entry['status']}"
        case "attempt":
            return f"  {entry['kind'].replace('_', ' ')}: {entry['result'] or 'no answer recorded'}"
        case "inbound_event":
            return f"  webhook in: {entry['type']}"
        case "event":
            return f"event {entry['type']}"
        case "webhook_delivery":
            return f"  webhook out: {entry['status']}"
    return f"review case {entry['kind']}: {entry['status']}"


def _money(entry: Json) -> str:
    return display(entry["amount"], entry["currency"].upper())


def _elapsed(payment: Json, entry: Json) -> float:
    start, moment = (datetime.fromisoformat(each["created_at"]) for each in (payment, entry))
    return (moment - start).total_seconds()
