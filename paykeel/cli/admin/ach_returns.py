import re
from pathlib import Path
from typing import Annotated

import typer

from paykeel.cli.admin.client import call, path_of
from paykeel.cli.admin.output import AsJson, show, show_list
from paykeel.domain.errors import Failure

app = typer.Typer(help="Enter the debits, credits and pre-notes that banks sent back.")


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
        typer.Argument(help="A NACHA file, or a CSV: reference (or batch_id and tran_nbr), code and amount."),
    ],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be done, and change nothing.")
    ] = False,
    encoding: Annotated[str | None, typer.Option(help="The file's code page, such as cp1252.")] = None,
    skip: Annotated[list[int] | None, typer.Option(help="A row or record to leave out. Repeatable.")] = None,
    as_json: AsJson = False,
) -> None:
    """Enter every return in a file or, if a row is at fault, none."""
    from paykeel.cli.return_files import read_returns

    try:
        found = read_returns(file, encoding, skip or ())
    except Failure as failure:
        raise Failure(f"{failure} Nothing was imported.") from None
    numbers, returns = list(found.returns), list(found.returns.values())
    try:
        entered = call("POST", path_of("ach_returns", "import"), returns=returns, dry_run=dry_run)["data"]
    except Failure as failure:
        if at_fault := re.match(r"returns\.([0-9]+)\.?(?:: )?(.*)", str(failure)):
            raise found.fault(numbers[int(at_fault[1])], f"{at_fault[2]} Nothing was imported.") from None
        raise
    show_list(entered, ("object_id", "entry", "code", "amount", "is_new", "deactivates_method"), as_json)
    for note in found.notes:
        typer.echo(note, err=True)
    if dry_run:
        typer.echo("This was a dry run. Nothing was imported.", err=True)
