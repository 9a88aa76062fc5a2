"""Runs the demo's scenarios, and shows the result of each."""

import time
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from paykeel.devtools.demo.checking import PaymentRecords, disagreements, gather
from paykeel.devtools.demo.invoice import bill_seats
from paykeel.devtools.demo.stories import STORIES, Expected, Story
from paykeel.devtools.embedded.receiver import Receiver
from paykeel.devtools.embedded.shop import Json, Shop
from paykeel.devtools.embedded.stack import Layout, Stack, throwaway_stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure
from paykeel.domain.money import display

_PATIENCE = 40


def run_demo(console: Console, pdf_path: Path) -> bool:
    """Run the demo on a temporary stack. Return whether every payment passed its checks."""
    started = time.monotonic()
    console.print("Starting PostgreSQL, Temporal, the provider sandbox, the API and a worker…")
    with throwaway_stack(Layout()) as stack:
        agreed = tell_stories(console, stack, STORIES, _PATIENCE)
        console.print(f"\n[bold]{len(STORIES) + 1}. A subscription with five seats, a coupon and VAT")
        agreed &= bill_seats(console, stack, pdf_path)
    if agreed:
        elapsed = time.monotonic() - started
        console.print(f"\n[bold]Money moved at most once, and nothing was left hanging ({elapsed:.0f} s).")
        console.print("Next, run `paykeel dev` to keep a stack up and call it yourself.")
        console.print(f"Open the invoice: {pdf_path.absolute()}", markup=False, soft_wrap=True)
    return agreed


def tell_stories(console: Console, stack: Stack, stories: Mapping[str, Story], patience: float) -> bool:
    faults = 0
    # The harder case: this provider has no idempotency keys, so any resend would charge again.
    with Receiver() as receiver, closing(Shop(stack, "mock", idempotency=False)) as shop:
        secret = shop.post("/v1/webhook_endpoints", url=receiver.url)["secret"]
        for number, (title, story) in enumerate(stories.items(), 1):
            console.print(f"\n[bold]{number}. {title}")
            with console.status("Waiting for the outcome"):
                expected = story(stack, shop)
                records = _await_agreement(expected, partial(gather, shop, receiver, secret), patience)
            faults += _report(console, expected, records)
    return not faults


def _await_agreement(
    expected: Expected, read: Callable[[str], PaymentRecords], patience: float
) -> PaymentRecords:
    def all_agree() -> bool:
        records = read(expected.payment_id)
        deliveries = (each for each in records.timeline if each["object"] == "webhook_delivery")
        return not disagreements(expected, records) and all(each["finished_at"] for each in deliveries)

    with suppress(Failure):
        wait_for(all_agree, "the books to agree", patience, interval=0.2)
    return read(expected.payment_id)


def _report(console: Console, expected: Expected, records: PaymentRecords) -> int:
    console.print(f"   {expected.payment_id}\n", style="dim")
    console.print(_side_by_side(records))
    faults = disagreements(expected, records)
    for fault in faults:
        console.print(f"  ✗ {fault}", style="red", markup=False)
    if not faults:
        console.print(f"\n  [green]✓[/] The books agree. Webhooks verified: {', '.join(records.verified)}")
    return len(faults)


def _side_by_side(records: PaymentRecords) -> Table:
    """Renders a payment's timeline beside the provider's books."""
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
