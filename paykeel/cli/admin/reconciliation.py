import sys
import time
from enum import StrEnum
from typing import Annotated

import typer

from paykeel.cli.admin.client import call, download, items, path_of
from paykeel.cli.admin.output import AccountArgument, AsJson, Limit, MerchantFilter, show, show_list

app = typer.Typer(help="Compare Paykeel's books with providers'.")

_POLL_INTERVAL = 0.5


class Format(StrEnum):
    JSON = "json"
    CSV = "csv"


@app.command()
def run(
    account: AccountArgument,
    since: Annotated[str | None, typer.Option(help="Such as 2027-01-01T00:00:00Z.")] = None,
    wait: Annotated[
        bool, typer.Option(help="Wait for the end, and exit with 1 on a failure or alert.")
    ] = True,
) -> None:
    """Reconcile an account now."""
    started = call("POST", path_of("reconciliation_runs"), connector_account_id=account, since=since)
    while wait and started["status"] == "running":
        time.sleep(_POLL_INTERVAL)
        started = call("GET", path_of("reconciliation_runs", started["id"]))
    show(started)
    if started["alert"] or started["status"] == "failed":
        raise typer.Exit(1)


@app.command("list")
def list_runs(
    merchant: MerchantFilter = None, account: str | None = None, limit: Limit = 50, as_json: AsJson = False
) -> None:
    """List runs."""
    found = items(path_of("reconciliation_runs"), limit, merchant_id=merchant, connector_account_id=account)
    columns = ("id", "connector_account_id", "status", "records", "differences", "alert", "created_at")
    show_list(found, columns, as_json)


@app.command()
def report(
    run: Annotated[str, typer.Argument(help="The run's id, rec_…")], format: Format = Format.JSON
) -> None:
    """Print every difference that a run found."""
    download(path_of("reconciliation_runs", run, "report"), sys.stdout.buffer, format=format)
