"""Parses a file's dates in any common format. It never guesses the order of day and month."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, time, tzinfo
from enum import StrEnum
from functools import cache

from babel.dates import get_day_names, get_month_names

from paykeel.cli.csv_files import BadRow, plain_word
from paykeel.domain.merchants import LANGUAGES


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


# A cell's row number and heading.
Place = tuple[int, str]

_TIME = re.compile(
    r"(?:T|,? +)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[AP]M)?"
    r" ?(?P<zone>Z|UTC|GMT|[ECMP][SD]T|[+-]\d\d(?::?\d\d)?)?$",
    re.ASCII | re.IGNORECASE,
)
# Recurly writes its times with the names of the United States' zones.
_OFFSETS = {"UTC": "Z", "GMT": "Z", "EDT": "-04", "EST": "-05", "CDT": "-05", "CST": "-06"}
_OFFSETS |= {"MDT": "-06", "MST": "-07", "PDT": "-07", "PST": "-08"}
_FILLERS = ("de", "of", "st", "nd", "rd", "th", "o", "feira")


def read_dates(cells: Mapping[Place, str], order: DateOrder | None) -> dict[Place, str]:
    """Returns ISO 8601 dates. A time and its zone are kept, where a cell has them."""
    readings = {place: _readings_in(text, *place) for place, text in cells.items()}
    orders, decided_by = {order} if order else set(DateOrder), f"--date-order {order}"
    for (number, column), possible in readings.items():
        if not orders & possible.keys():
            raise BadRow(number, f"{column} has its day and month in another order than {decided_by}.")
        if not orders <= possible.keys():
            orders, decided_by = orders & possible.keys(), decided_by if order else f"row {number}"
    dates = {}
    for (number, column), possible in readings.items():
        dates[number, column], *others = sorted({possible[each] for each in orders})
        if others:
            choices = " or ".join(f"--date-order {each} for {possible[each][:10]}" for each in sorted(orders))
            raise BadRow(number, f"{column} is ambiguous. Pass {choices}.")
    return dates


def in_zone(iso_date: str, zone: tzinfo | None) -> str:
    """Gives this zone to a date or time that has none."""
    moment = datetime.fromisoformat(iso_date)
    return iso_date if moment.tzinfo or zone is None else moment.replace(tzinfo=zone).isoformat()


def _readings_in(text: str, number: int, column: str) -> Mapping[DateOrder, str]:
    if re.fullmatch(r"[0-9]{5}(?:[.,][0-9]+)?", text):
        raise BadRow(number, f"{column} is a spreadsheet's day number. Format its column as dates.")
    if unix_time := re.fullmatch(r"([0-9]{10})(?:[0-9]{3}|[.,][0-9]+)?", text):
        return dict.fromkeys(DateOrder, datetime.fromtimestamp(int(unix_time[1]), UTC).isoformat())
    with suppress(ValueError):
        if len(text) < 100 and (readings := _readings(text)):
            return readings
    raise BadRow(number, f"{column} is not a day of the calendar, such as 2027-01-31.")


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
    zone = _OFFSETS.get(zone, zone)
    # Raises ValueError for an offset of a day or more.
    time.fromisoformat(f"{of_day}{zone}")
    return f"T{of_day}{zone}" if zone or of_day != time() else ""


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
