from typing import Annotated

import typer

from paykeel.cli.admin.client import call, items, path_of
from paykeel.cli.admin.output import AsJson, Limit, MerchantFilter, show, show_list
from paykeel.domain.events import OutboxStatus

app = typer.Typer(help="List outbox entries, and requeue dead letters.")

Entry = Annotated[str, typer.Argument(help="The entry's id, out_…")]


@app.command("list")
def list_entries(
    status: OutboxStatus | None = None,
    merchant: MerchantFilter = None,
    target: str | None = None,
    limit: Limit = 50,
    as_json: AsJson = False,
) -> None:
    """List entries."""
    entries = items(path_of("outbox"), limit, status=status, merchant_id=merchant, target=target)
    show_list(entries, ("id", "target", "aggregate_id", "status", "last_error", "next_try_at"), as_json)


@app.command("show")
def show_entry(entry: Entry) -> None:
    """Show an entry with each of its attempts."""
    show(call("GET", path_of("outbox", entry)))


@app.command()
def requeue(entry: Entry) -> None:
    """Try an entry now, with a full set of retries."""
    show(call("POST", path_of("outbox", entry, "requeue")))


@app.command()
def discard(entry: Entry) -> None:
    """Discard a dead letter permanently, so that entries waiting behind it can run."""
    show(call("POST", path_of("outbox", entry, "discard")))
