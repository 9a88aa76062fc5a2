"""CSV whose text stays text in a spreadsheet."""

import csv
import io
from collections.abc import Iterable

# Without it, Excel reads UTF-8 as a Windows code page.
BYTE_ORDER_MARK = "\ufeff"


def csv_lines(rows: Iterable[Iterable[object]]) -> str:
    lines = io.StringIO()
    csv.writer(lines).writerows(map(_cell, row) for row in rows)
    return lines.getvalue()


def _cell(value: object) -> object:
    """Quote text that starts with a non-letter, or it could be read as a formula, number or date."""
    return f"'{value}" if isinstance(value, str) and value and not value[0].isalpha() else value
