"""From a CSV or NACHA file of ACH returns to the returns that the API enters."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from paykeel.cli import nacha_files
from paykeel.cli.csv_amounts import read_amount
from paykeel.cli.csv_files import BadRow, Columns, Row, Table, plain_word, read_table, read_text, shown
from paykeel.cli.nacha_files import BadRecord
from paykeel.domain.errors import Failure

MAX_RETURNS = 500

_COLUMNS = Columns(
    headings={
        "reference": ("provider_reference", "payment_id"),
        "batch_id": ("batch",),
        "tran_nbr": ("transaction_number",),
        "code": ("return_code", "reason_code", "return_reason_code"),
        "amount": ("return_amount", "returned_amount", "entry_amount", "transaction_amount", "amt"),
        "debit": ("debit_amount", "debit_amt"),
        "credit": ("credit_amount", "credit_amt"),
    },
    required=(("reference", "code"), ("batch_id", "tran_nbr", "code")),
)


@dataclass
class ReturnFile:
    # The error that names a place in this kind of file.
    fault: type[BadRow | BadRecord]
    # By row or record number.
    returns: dict[int, dict[str, Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def read_returns(path: Path, encoding: str | None = None, skipped: Collection[int] = ()) -> ReturnFile:
    text = read_text(path, encoding)
    if nacha_files.is_nacha(text):
        return _from_nacha(text, skipped)
    table = read_table(text, [_COLUMNS], max_rows=MAX_RETURNS)
    return ReturnFile(
        BadRow, {row.number: _return_in(table, row) for row in table.rows if row.number not in skipped}
    )


def _from_nacha(text: str, skipped: Collection[int]) -> ReturnFile:
    found = ReturnFile(BadRecord)
    for entry in nacha_files.read_returns(text):
        if entry.record in skipped:
            continue
        if entry.is_notice_of_change:
            identification = shown(entry.identification)
            found.notes.append(
                f"Record {entry.record} is a notice of change ({entry.code}) for {identification},"
                " and is left out. Save the corrected account as a new method."
            )
        elif entry.is_dishonor:
            raise BadRecord(entry.record, f"{entry.code} disputes a return. Ask your bank, and pass --skip.")
        elif not entry.identification:
            raise BadRecord(
                entry.record, "It has no identification number. Enter it with `add`, and pass --skip."
            )
        else:
            found.returns[entry.record] = {
                "reference": entry.identification,
                "code": entry.code,
                "amount": entry.amount,
                "direction": entry.direction,
                "effective_date": entry.effective_date.isoformat(),
            }
    if len(found.returns) > MAX_RETURNS:
        raise Failure(f"A file can have {MAX_RETURNS} returns at most.")
    return found


def _return_in(table: Table, row: Row) -> dict[str, Any]:
    cells = row.cells
    if "code" not in cells:
        raise BadRow(row.number, "It has no code.")
    reference = cells.get("reference") or f"{_number_in(row, 'batch_id')}-{_number_in(row, 'tran_nbr')}"
    return {"reference": reference, "code": cells["code"], **_amount_in(table, row)}


def _number_in(row: Row, column: str) -> int:
    if column not in row.cells:
        raise BadRow(row.number, "It needs a reference, or a batch_id and a tran_nbr.")
    # A spreadsheet may have padded it, marked it as text, or shown it with decimals.
    found = re.fullmatch(r"'?([0-9]{1,10})(?:[.,]00?)?", row.cells[column])
    if found is None:
        raise BadRow(row.number, f"{column} must be plain digits, ten at most. Format its column as text.")
    return int(found[1])


def _amount_in(table: Table, row: Row) -> dict[str, Any]:
    """A report with a debit and a credit column has zero, or nothing, in the one that does not apply."""
    cents: dict[str, int] = {}
    for column in ("amount", "debit", "credit"):
        try:
            cents |= {column: read_amount(row.cells[column], "USD")} if column in row.cells else {}
        except ValueError as error:
            raise BadRow(row.number, f"{table.headings[column]} {error}.") from None
    if not cents:
        # The amount is what catches a wrong reference, so one under another heading must not be passed over.
        for heading in row.others:
            if re.search("amount|amt|total|value", plain_word(heading)):
                raise BadRow(
                    row.number, f"{shown(heading)} looks like the amount. Rename it amount, or remove it."
                )
        return {}
    directions = [column for column in ("debit", "credit") if cents.get(column)]
    if len(directions) > 1 or len(set(cents.values()) - {0}) > 1:
        raise BadRow(row.number, f"{' and '.join(table.headings[column] for column in cents)} disagree.")
    return {"amount": max(cents.values())} | ({"direction": directions[0]} if directions else {})
