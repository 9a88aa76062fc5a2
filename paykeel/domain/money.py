"""Amounts are integers in ISO 4217 minor units."""

import re
from copy import copy
from decimal import Decimal
from functools import cache

from babel import Locale
from iso4217 import Currency

# Twelve digits: the most that card networks carry, and exact as a JSON number in any language.
MAX_AMOUNT = 999_999_999_999

# Leaves out metals, test codes and the like, which have no minor unit and cannot be paid in.
_EXPONENTS: dict[str, int] = {entry.code: entry.exponent for entry in Currency if entry.exponent is not None}
# CLDR puts a space between a currency's code and the number, and Babel leaves it out.
_LETTER_THEN_DIGIT = re.compile(r"(?<=[A-Za-z])(?=[0-9])")
_locale_named = cache(Locale.parse)


def is_currency(code: str) -> bool:
    return code in _EXPONENTS


def exponent(currency: str) -> int:
    """How many decimals the currency has: 2 for USD, 0 for JPY, 3 for KWD."""
    return _EXPONENTS[currency]


def display(amount: int, currency: str) -> str:
    """`1999, "USD"` reads `19.99 USD`. A currency that ISO does not list is shown in the units given."""
    return f"{Decimal(amount).scaleb(-_EXPONENTS.get(currency, 0)):f} {currency}"


def for_buyer(amount: int | Decimal, currency: str, locale: str) -> str:
    """`123450, "BRL", "pt_BR"` reads `R$ 1.234,50`.

    It always has the currency's ISO decimals, even where a locale usually shows none, as for HUF. A unit
    price with a fraction of a minor unit gets as many more as it needs, so nothing is rounded.
    """
    formats = _locale_named(locale)
    pattern = copy(formats.currency_formats["standard"])
    pattern.frac_prec = (exponent(currency),) * 2
    major = Decimal(amount).scaleb(-exponent(currency))
    text = pattern.apply(major, formats, currency=currency, currency_digits=False, decimal_quantization=False)
    return _LETTER_THEN_DIGIT.sub("\N{NO-BREAK SPACE}", text)
