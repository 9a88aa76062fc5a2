"""Reading CSV files as spreadsheets save them. What is ambiguous is refused, with its row."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice
from pathlib import Path

from paykeel.domain.errors import Failure
from paykeel.domain.text import one_line

MAX_BYTES = 10 * 1024 * 1024

_HEADER_WITHIN = 50
_DELIMITERS = ",;\t|"
# UTF-32 comes first, since its byte-order mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_IN_UTC = re.compile(r"[\W_](?:UTC|GMT)\W?$", re.IGNORECASE)
_UNDECODED = re.compile("[\udc80-\udcff]")


class BadRow(Failure):
    def __init__(self, number: int, cause: str) -> None:
        super().__init__(f"Row {number}: {cause}")


@dataclass(frozen=True)
class Row:
    # The row number that a spreadsheet shows, counting title, header and empty rows.
    number: int
    # Trimmed, by column. An empty cell is left out.
    cells: dict[str, str]
    # Likewise for the columns that were not asked for, by their headings.
    others: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Columns:
    # Maps each column's name to its other accepted headings. Case, spaces, punctuation and "UTC" are ignored.
    headings: Mapping[str, Collection[str]]
    # The header is the first row that has all the headings or columns of one of these.
    required: Collection[Collection[str]]
    # Headings that mean something else in this kind of file: another column or, with None, nothing.
    overrides: Mapping[str, str | None] = field(default_factory=dict)

    @cached_property
    def _names(self) -> dict[str, str | None]:
        names = {plain_word(each): name for name, others in self.headings.items() for each in (name, *others)}
        return names | {plain_word(heading): name for heading, name in self.overrides.items()}

    def named(self, heading: str) -> str | None:
        return self._names.get(heading_key(heading))

    def is_known(self, heading: str) -> bool:
        return heading_key(heading) in self._names

    def missing_from(self, cells: list[str]) -> list[str]:
        """The fewest columns that this row lacks to be the header."""
        keys = {*map(heading_key, cells), *(plain_word(self.named(each) or "") for each in cells)}
        return min(
            ([name for name in each if plain_word(name) not in keys] for each in self.required), key=len
        )


@dataclass(frozen=True)
class Table:
    columns: Columns
    # Each column's heading, as the file has it.
    headings: dict[str, str]
    rows: list[Row]


def read_text(path: Path, encoding: str | None) -> str:
    return _decode(_read(path), encoding).translate(_INVISIBLE)


def read_table(text: str, kinds: Sequence[Columns], *, max_rows: int, ignored: Collection[str] = ()) -> Table:
    """Reads the file as the first of `kinds` that fits its header, without the `ignored` headings."""
    columns, records = _records_from_header(text, kinds)
    header_number, header = next(records)
    left_out = set(map(heading_key, ignored))
    kept = {at: heading for at, heading in enumerate(header) if heading_key(heading) not in left_out}
    names = {at: name for at, heading in kept.items() if (name := columns.named(heading))}
    others = {at: heading for at, heading in kept.items() if heading and not columns.is_known(heading)}
    headings: dict[str, str] = {}
    for at, name in names.items():
        if name in headings:
            both = f"{shown(headings[name])} and {shown(header[at])}"
            raise BadRow(header_number, f"Two columns could be {name}: {both}. Remove or rename one.")
        headings[name] = header[at]
    width = max(position for position, heading in enumerate(header, 1) if heading)
    rows = []
    for number, cells in records:
        if not any(cells) or cells == header:
            continue
        if any(cells[width:]):
            raise BadRow(
                number, "It has more cells than the header. Quote any value that holds the separator."
            )
        row = Row(number, _cells_at(names, cells), _cells_at(others, cells))
        for name, cell in row.cells.items():
            if _UNDECODED.search(cell):
                cause = f"{shown(headings[name])} is not UTF-8. Name the code page, as in --encoding cp1252."
                raise BadRow(number, cause)
        rows.append(row)
        if len(rows) > max_rows:
            raise BadRow(number, f"A file can have {max_rows} rows at most. Split it.")
    return Table(columns, {name: shown(heading) for name, heading in headings.items()}, rows)


def _cells_at(names: Mapping[int, str], cells: list[str]) -> dict[str, str]:
    return {name: cells[at] for at, name in names.items() if at < len(cells) and cells[at]}


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Failure(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > MAX_BYTES:
        raise Failure(f"{path} is larger than {MAX_BYTES // 2**20} MiB. Split it.")
    if content.startswith(_WORKBOOKS):
        raise Failure(f"{path} is a workbook or an archive. Save the sheet as CSV.")
    return content


def _decode(content: bytes, encoding: str | None) -> str:
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), encoding)
    start = content[:1000]
    # In UTF-16 with no mark, about every other byte is zero.
    if encoding is None and start.count(0) > len(start) // 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if encoding is None:
        # Code pages agree on ASCII, so the encoding matters only if a column that we read has other bytes.
        return content.decode(errors="surrogateescape")
    try:
        return content.decode(encoding)
    except LookupError:
        raise Failure(f"There is no encoding named {encoding}. Try cp1252 or utf-8.") from None
    except UnicodeError:
        raise Failure(f"The file is not {encoding} throughout. Save it again as CSV UTF-8.") from None


def _records_from_header(
    text: str, kinds: Sequence[Columns]
) -> tuple[Columns, Iterator[tuple[int, list[str]]]]:
    usual, nearest = kinds[-1], []
    for delimiter in _DELIMITERS:
        for number, cells in islice(_records(text, delimiter, strict=False), _HEADER_WITHIN):
            if columns := next((each for each in kinds if not each.missing_from(cells)), None):
                return columns, islice(_records(text, delimiter, strict=True), number - 1, None)
            if sum(map(usual.is_known, cells)) > 1:
                nearest.append((len(usual.missing_from(cells)), number, usual.missing_from(cells)))
    if nearest:
        _, number, missing = min(nearest)
        raise BadRow(number, f"It looks like the header, but has no column for {' or '.join(missing)}.")
    wanted = "; or ".join(", ".join(each) for each in usual.required)
    raise Failure(f"No header in the first {_HEADER_WITHIN} rows. It needs these columns: {wanted}.")


def _records(text: str, delimiter: str, *, strict: bool) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield number, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise BadRow(number + 1, f"It cannot be read as CSV ({error}). Check its quotation marks.") from None


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    return plain_word(_IN_UTC.sub("", heading))


def is_in_utc(heading: str) -> bool:
    return _IN_UTC.search(heading) is not None


def shown(heading: str) -> str:
    """A heading as one short line, safe for a terminal."""
    return one_line(_decoded(heading))[:80]


@lru_cache(maxsize=4096)
def plain_word(text: str) -> str:
    """Strips case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", _decoded(text)).casefold()))


def _decoded(text: str) -> str:
    if _UNDECODED.search(text):
        # Guessing cp1252 is safe: at worst, the text matches no known word.
        return text.encode(errors="surrogateescape").decode("cp1252", errors="replace")
    return text
