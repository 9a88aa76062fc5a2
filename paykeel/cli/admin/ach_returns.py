import re
from pathlib import Path
from typing import Annotated, Any

import typer

from paykeel.cli.admin.client import call, path_of
from paykeel.cli.admin.output import AsJson, show, show_list
from paykeel.cli.csv_amounts import read_amount
from paykeel.cli.csv_files import BadRow, Columns, Row, read_rows
from paykeel.domain.errors import Failure

app = typer.Typer(help="Enter the debits, credits and pre-notes that banks sent back.")

_MAX_ROWS = 500
_COLUMNS = Columns(
    headings={
        "reference": ("provider_reference", "payment_id"),
        "batch_id": ("batch",),
        "tran_nbr": ("transaction_number",),
        "code": ("return_code", "reason_code"),
        "amount": ("return_amount",),
    },
    required=(("reference", "code"), ("batch_id", "tran_nbr", "code")),
)


@app.command()
def add(
    reference: Annotated[
        str,
        typer.Argument(help="The provider's reference, or the id of the payment, refund or saved method."),
    ],
    code: Annotated[str, typer.Argument(help="The return code, such as R01.")],
    amount: Annotated[int | None, typer.Option(help="In cents. It must be the entry's own.")] = None,
) -> None:
    """Enter one return."""
    show(call("POST", path_of("ach_returns"), reference=reference, code=code, amount=amount))


@app.command("import")
def import_returns(
    file: Annotated[
        Path,
        typer.Argument(help="A CSV: reference (or batch_id and tran_nbr), code and, if you like, amount."),
    ],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be done, and change nothing.")
    ] = False,
    encoding: Annotated[str | None, typer.Option(help="The file's code page, such as cp1252.")] = None,
    as_json: AsJson = False,
) -> None:
    """Enter every return in a file or, if a row is at fault, none."""
    try:
        rows = read_rows(file, _COLUMNS, max_rows=_MAX_ROWS, encoding=encoding)
        returns = [_return_in(row) for row in rows]
    except Failure as failure:
        raise Failure(f"{failure} Nothing was imported.") from None
    try:
        entered = call("POST", path_of("ach_returns", "import"), returns=returns, dry_run=dry_run)["data"]
    except Failure as failure:
        if at_fault := re.match(r"returns\.([0-9]+)\.?(?:: )?(.*)", str(failure)):
            raise BadRow(rows[int(at_fault[1])].number, f"{at_fault[2]} Nothing was imported.") from None
        raise
    show_list(entered, ("object_id", "entry", "code", "amount", "is_new", "deactivates_method"), as_json)
    if dry_run:
        typer.echo("This was a dry run. Nothing was imported.", err=True)


def _return_in(row: Row) -> dict[str, Any]:
    cells = row.cells
    if "code" not in cells:
        raise BadRow(row.number, "It has no code.")
    reference = cells.get("reference") or f"{_number_in(row, 'batch_id')}-{_number_in(row, 'tran_nbr')}"
    return {"reference": reference, "code": cells["code"], "amount": _cents_in(row)}


def _number_in(row: Row, column: str) -> int:
    if column not in row.cells:
        raise BadRow(row.number, "It needs a reference, or a batch_id and a tran_nbr.")
    # A spreadsheet may have padded it, marked it as text, or shown it with decimals.
    found = re.fullmatch(r"'?([0-9]{1,10})(?:[.,]00?)?", row.cells[column])
    if found is None:
        raise BadRow(row.number, f"{column} must be plain digits, ten at most. Format its column as text.")
    return int(found[1])


def _cents_in(row: Row) -> int | None:
    if "amount" not in row.cells:
        return None
    try:
        return read_amount(row.cells["amount"], "USD")
    except ValueError as error:
        raise BadRow(row.number, f"amount {error}.") from None
