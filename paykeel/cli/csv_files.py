"""Reading CSV files as spreadsheets save them. What is ambiguous is refused, with its row."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from paykeel.domain.errors import Failure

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


@dataclass(frozen=True)
class Columns:
    # Maps each column's name to its other accepted headings. Case, spaces and punctuation are ignored.
    headings: Mapping[str, Collection[str]]
    # The header is the first row that has all the columns of one of these.
    required: Collection[Collection[str]]

    def named(self, heading: str) -> str | None:
        key = plain_word(heading)
        return next(
            (name for name, others in self.headings.items() if key in map(plain_word, (name, *others))), None
        )

    def is_header(self, cells: list[str]) -> bool:
        names = set(map(self.named, cells))
        return any(names.issuperset(each) for each in self.required)


def read_rows(path: Path, columns: Columns, *, max_rows: int, encoding: str | None = None) -> list[Row]:
    """The rows below the header. Columns that were not asked for are ignored."""
    records = _records_from_header(_decode(_read(path), encoding), columns)
    header_number, header = next(records)
    names = [columns.named(heading) for heading in header]
    for name in filter(None, names):
        if names.count(name) > 1:
            raise BadRow(header_number, f"Two columns could be {name}. Remove or rename one.")
    width = max(position for position, heading in enumerate(header, 1) if heading)
    rows = []
    for number, cells in records:
        if not any(cells) or cells == header:
            continue
        if any(cells[width:]):
            raise BadRow(
                number, "It has more cells than the header. Quote any value that holds the separator."
            )
        wanted = {name: cell for name, cell in zip(names, cells, strict=False) if name and cell}
        for name, cell in wanted.items():
            if _UNDECODED.search(cell):
                raise BadRow(number, f"{name} is not UTF-8. Name the code page, as in --encoding cp1252.")
        rows.append(Row(number, wanted))
        if len(rows) > max_rows:
            raise BadRow(number, f"A file can have {max_rows} rows at most. Split it.")
    return rows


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


def _records_from_header(text: str, columns: Columns) -> Iterator[tuple[int, list[str]]]:
    text = text.translate(_INVISIBLE)
    for delimiter in _DELIMITERS:
        first = islice(_records(text, delimiter, strict=False), _HEADER_WITHIN)
        if above := next((number for number, cells in first if columns.is_header(cells)), None):
            return islice(_records(text, delimiter, strict=True), above - 1, None)
    wanted = "; or ".join(", ".join(each) for each in columns.required)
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
def plain_word(text: str) -> str:
    """Strips case, accents, spaces and punctuation."""
    if _UNDECODED.search(text):
        # Guessing cp1252 is safe: at worst, the text matches no known word.
        text = text.encode(errors="surrogateescape").decode("cp1252", errors="replace")
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))
