"""One row's cells, with the headings by which errors name them."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Self

from paykeel.cli.csv_files import Row, plain_word

YES = frozenset({"true", "yes", "y", "1", "on", "verdadeiro", "sim"})
NO = frozenset({"false", "no", "n", "0", "off", "falso", "nao"})
_NO_VALUE = frozenset({"", "null", "nil", "none", "na"})


class BadCell(Exception):
    """The message starts with the column's heading."""


class Inactive(BadCell):
    """The subscription has ended, will end, is paused, or is not charged automatically."""


class Cells(dict[str, str]):
    def __init__(self, cells: Mapping[str, str], headings: Mapping[str, str]) -> None:
        super().__init__(cells)
        self.headings = dict(headings)

    @classmethod
    def of(cls, row: Row, headings: Mapping[str, str]) -> Self:
        typed = {name: _as_typed(cell) for name, cell in row.cells.items()}
        return cls({name: cell for name, cell in typed.items() if cell not in ("", "NULL", "null")}, headings)

    def heading(self, column: str) -> str:
        return self.headings.get(column, column)

    def fault(self, column: str, cause: str) -> BadCell:
        return BadCell(f"{self.heading(column)} {cause}")

    def derive(self, column: str, value: str | None, source: str) -> None:
        """Fills an empty column with a value that comes from another, which errors then name."""
        if value and column not in self:
            self[column], self.headings[column] = value, self.heading(source)

    def picked(self, *columns: str) -> dict[str, str]:
        return {column: self[column] for column in columns if column in self}

    def whole_number(self, column: str, digits: int = 4) -> int | None:
        if column not in self:
            return None
        if found := re.fullmatch(rf"([0-9]{{1,{digits}}})(?:[.,]00?)?", self[column]):
            return int(found[1])
        raise self.fault(column, f"must be a whole number, of {digits} digits at most")

    def flag(self, column: str) -> bool | None:
        if column not in self:
            return None
        if plain_word(self[column]) not in YES | NO:
            raise self.fault(column, "must be true or false")
        return plain_word(self[column]) in YES


def is_blank(cell: str) -> bool:
    # `#N/A` is a spreadsheet's failed look-up, which may hide a value.
    return plain_word(cell) in _NO_VALUE and not cell.startswith("#")


def is_nothing(cell: str) -> bool:
    """Whether a cell is blank, false or zero."""
    return (
        is_blank(cell)
        or plain_word(cell) in NO
        or re.fullmatch(r"(?:[A-Z]{3} |[A-Z]{0,2}[$€£¥] ?)?-?0[0.,]* ?(?:[%$€£¥]|[A-Z]{3})?", cell)
        is not None
    )


def _as_typed(cell: str) -> str:
    """Normalizes spaces, and removes the `="…"` or `'` that marks a spreadsheet cell as text."""
    unmarked = re.sub(r"""^="(.*)"$|^'(?=[0-9+])""", r"\1", cell)
    return unicodedata.normalize("NFC", " ".join(unmarked.split()))
