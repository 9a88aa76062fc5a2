"""EPX counts in dollars, written with a decimal point."""

import re

from iso4217 import Currency

from paykeel.connectors import Unreadable

_DECIMAL = re.compile(r"([0-9]{0,12})(?:\.([0-9]{1,2})0*)?")
_CURRENCIES = {each.number: each.code for each in Currency}


def to_dollars(cents: int) -> str:
    return f"{cents // 100}.{cents % 100:02}"


def to_cents(dollars: str) -> int:
    found = _DECIMAL.fullmatch(dollars)
    if not (dollars and found):
        raise Unreadable
    return int(found[1] or 0) * 100 + int((found[2] or "").ljust(2, "0"))


def currency_of(number: str) -> str:
    try:
        return _CURRENCIES[int(number)]
    except (ValueError, KeyError):
        raise Unreadable from None
