import re
from collections import Counter
from collections.abc import Iterator, Mapping
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from zoneinfo import ZoneInfo, available_timezones

import typer
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from paykeel.cli.admin.client import call, items, path_of
from paykeel.cli.admin.output import AsJson, show_list
from paykeel.cli.csv_dates import DateOrder
from paykeel.cli.csv_files import BadRow
from paykeel.domain.errors import Failure

if TYPE_CHECKING:
    from paykeel.cli.subscription_import.files import SubscriptionFile

app = typer.Typer(help="Bring data over from another system.")

Json = dict[str, Any]

_CHECKED_AT_ONCE = 250
# Writes hold locks, so they use smaller batches.
_WRITTEN_AT_ONCE = 50
_AT_FAULT = re.compile(r"rows\.([0-9]+)(?:\.customer(?=\.))?(?:\.address(?=\.))?\.?(?:: )?(.*)")


class DecimalMark(StrEnum):
    POINT = "."
    COMMA = ","


@app.command()
def subscriptions(
    file: Annotated[
        Path,
        typer.Argument(
            help="Another system's export, or a CSV of email, token, next_billing_date and price."
        ),
    ],
    merchant: Annotated[str | None, typer.Option(help="Its id, if there are several.")] = None,
    account: Annotated[
        str | None, typer.Option(help="The id or connector of the account that holds the tokens.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Check every row, and change nothing.")] = False,
    allow_past: Annotated[
        bool, typer.Option("--allow-past", help="Take dates that have passed, and charge those rows at once.")
    ] = False,
    date_order: Annotated[DateOrder | None, typer.Option(help="How to read 03/04/2027.")] = None,
    decimal_mark: Annotated[DecimalMark | None, typer.Option(help="How to read 1.234.")] = None,
    encoding: Annotated[str | None, typer.Option(help="The file's code page, such as cp1252.")] = None,
    time_zone: Annotated[
        str | None, typer.Option(help="The zone of times that have none. By default, the merchant's.")
    ] = None,
    ignore_column: Annotated[
        list[str] | None, typer.Option(help="The heading of a column that does not matter. Repeatable.")
    ] = None,
    skip_inactive: Annotated[
        bool,
        typer.Option(
            "--skip-inactive", help="Leave out rows that are ended, ending, paused or paid by hand."
        ),
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Import every subscription in a file or, if a row is at fault, none. A second run adds nothing."""
    from paykeel.cli.subscription_import.files import read_subscriptions

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, disable=not console.is_terminal) as progress:
        try:
            found = read_subscriptions(
                file,
                encoding=encoding,
                date_order=date_order,
                decimal_mark=decimal_mark,
                zone=_zone_named(time_zone),
                ignored=ignore_column or (),
                skip_inactive=skip_inactive,
            )
            merchant = merchant or _only_merchant()
            path = path_of("merchants", merchant, "subscription_imports")
            options = {"connector_account_id": _account_of(merchant, account), "allow_past": allow_past}
            results = dict(_send(path, found, list(found.rows), options, progress, dry_run=True))
            _require_distinct(results)
        except Failure as failure:
            raise Failure(f"{failure} Nothing was imported.") from None
        new = [] if dry_run else [number for number, result in results.items() if result["is_new"]]
        try:
            results.update(_send(path, found, new, options, progress, dry_run=False))
        except Failure as failure:
            advice = "Part of the file may be imported. Run this again: it adds only what is missing."
            raise Failure(f"{failure} {advice}") from None
    for note in found.notes:
        typer.echo(note, err=True)
    if as_json:
        show_list(({"row": number} | each for number, each in results.items()), (), as_json)
    typer.echo(_summary(list(results.values()), dry_run), err=as_json)


def _zone_named(name: str | None) -> ZoneInfo | None:
    if name is not None and name not in available_timezones():
        raise Failure("--time-zone must be an IANA name, such as UTC or America/Sao_Paulo.")
    return ZoneInfo(name) if name else None


def _send(
    path: str,
    found: "SubscriptionFile",
    numbers: list[int],
    options: Json,
    progress: Progress,
    *,
    dry_run: bool,
) -> Iterator[tuple[int, Json]]:
    size = _CHECKED_AT_ONCE if dry_run else _WRITTEN_AT_ONCE
    bar = progress.add_task("Checking" if dry_run else "Importing", total=len(numbers), visible=bool(numbers))
    for start in range(0, len(numbers), size):
        batch = numbers[start : start + size]
        try:
            answer = call(
                "POST", path, rows=[found.rows[number] for number in batch], dry_run=dry_run, **options
            )
        except Failure as failure:
            if at_fault := _AT_FAULT.match(str(failure)):
                number, (name, colon, cause) = batch[int(at_fault[1])], at_fault[2].partition(": ")
                raise BadRow(number, found.cells[number].heading(name) + colon + cause) from None
            raise
        yield from zip(batch, answer["data"], strict=True)
        progress.advance(bar, len(batch))


def _require_distinct(results: Mapping[int, Json]) -> None:
    first_rows: dict[str, int] = {}
    for number, result in results.items():
        if (first := first_rows.setdefault(result["key"], number)) != number:
            cause = f"Row {first} is the same subscription. Remove one, or give each its own reference."
            raise BadRow(number, cause)


def _only_merchant() -> str:
    found = list(items(path_of("merchants"), 2))
    if len(found) != 1:
        raise Failure("Name the merchant with --merchant. `paykeel merchants list` shows them.")
    return str(found[0]["id"])


def _account_of(merchant: str, wanted: str | None) -> str:
    """Picks the account. It never uses routing, since a token at the wrong provider fails only at renewal."""
    from paykeel.connectors.registry import CONNECTORS

    every = items(path_of("merchants", merchant, "connector_accounts"), 1000)
    usable = [each for each in every if each["active"] and each["connector"] in CONNECTORS]
    found = [each for each in usable if wanted in (None, each["id"], each["connector"])]
    if len(found) != 1:
        choices = ", ".join(f"{each['id']} ({each['connector']})" for each in usable) or "none"
        raise Failure(f"Name the account that holds the tokens with --account. Active accounts: {choices}.")
    return str(found[0]["id"])


def _summary(results: list[Json], dry_run: bool) -> str:
    from paykeel.domain.money import display

    new = [each for each in results if each["is_new"]]
    done = "Would import" if dry_run else "Imported"
    lines = [f"{done} {len(new)} of {len(results)} subscriptions; {len(results) - len(new)} imported before."]
    totals: Counter[str] = Counter()
    for each in new:
        totals[each["currency"]] += each["total"]
    if new:
        days = sorted(each["next_billing_at"][:10] for each in new)
        amounts = ", ".join(display(total, currency) for currency, total in sorted(totals.items()))
        lines.append(f"Their next charges come to {amounts}, from {days[0]} to {days[-1]}.")
    return "\n".join(lines)
