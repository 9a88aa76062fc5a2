"""Reads the returns in a NACHA file. Bank account numbers and names are never taken from it."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Literal

from paykeel.domain.errors import Failure

_RECORD_LENGTH = 94
_PADDING = "9" * _RECORD_LENGTH
_RETURN, _NOTICE_OF_CHANGE = "799", "798"
# The record types that may follow each: file header 1, batch header 5, entry 6, addenda 7, controls 8 and 9.
_MAY_FOLLOW = {"": "1", "1": "59", "5": "68", "6": "7", "7": "68", "8": "59", "9": "1"}
# These codes dishonor a return, or contest that. They do not return the original entry.
_DISHONORS = re.compile(r"R(?:6[12789]|7[0-7])")


class BadRecord(Failure):
    def __init__(self, number: int, cause: str) -> None:
        super().__init__(f"Record {number}: {cause}")


@dataclass(frozen=True)
class ReturnedEntry:
    # The position of its entry record in the file, from 1.
    record: int
    identification: str
    code: str
    direction: Literal["debit", "credit"]
    amount: int
    effective_date: date

    @property
    def is_notice_of_change(self) -> bool:
        return self.code.startswith("C")

    @property
    def is_dishonor(self) -> bool:
        return _DISHONORS.fullmatch(self.code) is not None


def is_nacha(text: str) -> bool:
    """A file header gives the record size, the blocking factor and the format code at a fixed position."""
    return re.match(r"1.{33}094101", text.lstrip()) is not None


def read_returns(text: str) -> list[ReturnedEntry]:
    """Checks the order of the records and the file's control totals, so that no return is lost unnoticed."""
    returns: list[ReturnedEntry] = []
    totals: Counter[str] = Counter()
    batch = previous = ""
    for number, record in enumerate(_records(text), 1):
        if record == _PADDING and previous.startswith("9"):
            continue
        if previous.startswith("6") and record[:3] not in (_RETURN, _NOTICE_OF_CHANGE):
            raise BadRecord(number - 1, "This entry has no return addenda. Is this a file of returns?")
        if record[0] not in _MAY_FOLLOW[previous[:1]]:
            raise BadRecord(number, "It is out of order, or is no NACHA record.")
        if record[0] == "5":
            batch = record
            if batch[50:53] == "IAT":
                raise BadRecord(
                    number, "It starts a batch of international entries, which Paykeel never sends."
                )
        elif record[0] == "7":
            entry = _entry_in(number - 1, batch, previous, record)
            returns.append(entry)
            totals.update({"records": 2, entry.direction: entry.amount})
        elif record[0] == "9":
            if (record[13:21], record[31:43], record[43:55]) != (
                f"{totals['records']:08}",
                f"{totals['debit']:012}",
                f"{totals['credit']:012}",
            ):
                raise BadRecord(
                    number, "Its count and totals are not those of the entries. Get the file again."
                )
            totals.clear()
        previous = record
    if not previous.startswith("9"):
        raise Failure("The file ends before its control record. Get it again.")
    return returns


def _records(text: str) -> list[str]:
    """Some banks send no line ends, and some editors remove the spaces that end a record."""
    records = []
    for line in re.split(r"[\r\n]+", text.strip()):
        line = line.rstrip()
        records += [line[at : at + _RECORD_LENGTH] for at in range(0, len(line), _RECORD_LENGTH)]
    return [record.ljust(_RECORD_LENGTH) for record in records]


def _entry_in(number: int, batch: str, entry: str, addenda: str) -> ReturnedEntry:
    # The transaction code's last digit is 1 for a returned credit, and 6 for a returned debit.
    if not re.fullmatch(r"6[2-5][16].{26}[0-9]{10}.{40}[0-9]{15}", entry):
        raise BadRecord(number, "It is not a returned entry, or its fields are out of position.")
    if not re.fullmatch(r"(?:799R|798C)[0-9]{2}", addenda[:6]):
        raise BadRecord(number + 1, "It has no return code.")
    try:
        effective_date = date.fromisoformat(f"20{batch[69:75]}")
    except ValueError:
        raise BadRecord(number, "Its batch has no effective entry date.") from None
    direction: Literal["debit", "credit"] = "debit" if entry[2] == "6" else "credit"
    return ReturnedEntry(
        number, entry[39:54].strip(), addenda[3:6], direction, int(entry[29:39]), effective_date
    )
