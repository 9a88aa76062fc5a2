"""Parses a column of dates in any common format. It never guesses the order of day and month."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, time
from enum import StrEnum
from functools import cache

from babel.dates import get_day_names, get_month_names

from paykeel.cli.csv_files import BadRow, Row, plain_word
from paykeel.domain.merchants import LANGUAGES


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


_TIME = re.compile(
    r"(?:T|,? +)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[AP]M)?"
    r" ?(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$",
    re.ASCII | re.IGNORECASE,
)
_FILLERS = ("de", "of", "st", "nd", "rd", "th", "o", "feira")


def read_dates(rows: Sequence[Row], column: str, order: DateOrder | None) -> dict[int, str]:
    """Returns ISO 8601 dates by row number. A time and its zone are kept, where a cell has them."""
    readings = {row.number: _readings_in(row, column) for row in rows}
    orders, decided_by = {order} if order else set(DateOrder), f"--date-order {order}"
    for number, possible in readings.items():
        if not orders & possible.keys():
            raise BadRow(number, f"{column} has its day and month in another order than {decided_by}.")
        if not orders <= possible.keys():
            orders, decided_by = orders & possible.keys(), decided_by if order else f"row {number}"
    dates = {}
    for number, possible in readings.items():
        dates[number], *others = sorted({possible[each] for each in orders})
        if others:
            choices = " or ".join(f"--date-order {each} for {possible[each][:10]}" for each in sorted(orders))
            raise BadRow(number, f"{column} is ambiguous. Pass {choices}.")
    return dates


def _readings_in(row: Row, column: str) -> Mapping[DateOrder, str]:
    text = " ".join(row.cells.get(column, "").split())
    if not text:
        raise BadRow(row.number, f"It has no {column}.")
    if re.fullmatch(r"[0-9]{5}(?:[.,][0-9]+)?", text):
        raise BadRow(row.number, f"{column} is a spreadsheet's day number. Format its column as dates.")
    with suppress(ValueError):
        if len(text) < 100 and (readings := _readings(text)):
            return readings
    raise BadRow(row.number, f"{column} is not a day of the calendar, such as 2027-01-31.")


@cache
def _readings(text: str) -> Mapping[DateOrder, str]:
    clock = _TIME.search(text)
    day, suffix = (text[: clock.start()], _iso_time(clock)) if clock else (text, "")
    day = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", day)
    words = map(plain_word, re.findall(r"[0-9]+|[^\W\d]+", day))
    parts = [each for each in words if each not in _FILLERS and each not in _weekdays()]
    first, second, third = parts
    if first in _months():
        certain = DateOrder.MDY
    elif len(first) == 4:
        certain = DateOrder.YMD
    elif second in _months():
        certain = DateOrder.DMY
    else:
        readings = {}
        for order in DateOrder:
            with suppress(ValueError):
                readings[order] = _iso_date(order, first, second, third) + suffix
        return readings
    return dict.fromkeys(DateOrder, _iso_date(certain, first, second, third) + suffix)


def _iso_date(order: DateOrder, *parts: str) -> str:
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    if len(year) not in (2, 4) or len(day) > 2 or (len(month) > 2 and month not in _months()):
        raise ValueError
    century = 2000 if len(year) == 2 else 0
    return date(century + int(year), _months().get(month) or int(month), int(day)).isoformat()


def _iso_time(clock: re.Match[str]) -> str:
    hour, half, zone = int(clock["hour"]), (clock["half"] or "").upper(), (clock["zone"] or "").upper()
    hour = hour % 12 + 12 * (half == "PM") if half else hour
    of_day = time(hour, int(clock["minute"]), int(clock["second"] or 0))
    return f"T{of_day}{'Z' if zone.isalpha() else zone}" if zone or of_day != time() else ""


@cache
def _months() -> dict[str, int]:
    return {"sept": 9} | {
        plain_word(name): number
        for language in LANGUAGES
        for names in (
            get_month_names("wide", locale=language),
            get_month_names("abbreviated", locale=language),
        )
        for number, name in names.items()
    }


@cache
def _weekdays() -> set[str]:
    return {
        plain_word(name.partition("-")[0])
        for language in LANGUAGES
        for names in (get_day_names("wide", locale=language), get_day_names("abbreviated", locale=language))
        for name in names.values()
    }
