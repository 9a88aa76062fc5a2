"""One object is printed as JSON. A list is a table, or with --json one JSON object a line."""

import json
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object a line, with every field.")]
Limit = Annotated[int, typer.Option(min=1, help="The most to list, newest first.")]
AccountArgument = Annotated[str, typer.Argument(help="The account's id, acct_…")]
MerchantArgument = Annotated[str, typer.Argument(help="The merchant's id, mer_…")]
MerchantFilter = Annotated[str | None, typer.Option(help="Only this merchant's.")]


def show(answer: dict[str, Any]) -> None:
    print(json.dumps(answer, indent=2))


def show_list(items: Iterable[dict[str, Any]], columns: Sequence[str], as_json: bool) -> None:
    if as_json:
        for item in items:
            print(json.dumps(item))
        return
    rows = [[_cell(item[column]) for column in columns] for item in items]
    if not rows:
        print("None.")
        return
    rows.insert(0, [column.upper() for column in columns])
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _cell(value: Any) -> str:
    """Replaces control characters, since names and event types are untrusted and go to a terminal."""
    text = value if isinstance(value, str) else "-" if value is None else json.dumps(value)
    return "".join(character if character.isprintable() else "?" for character in text)
