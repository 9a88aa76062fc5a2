"""Amounts are integers in ISO 4217 minor units."""

from decimal import Decimal

from babel.numbers import format_currency
from iso4217 import Currency

# Twelve digits: the most that card networks carry, and exact as a JSON number in any language.
MAX_AMOUNT = 999_999_999_999

# Leaves out metals, test codes and the like, which have no minor unit and cannot be paid in.
_EXPONENTS: dict[str, int] = {entry.code: entry.exponent for entry in Currency if entry.exponent is not None}


def is_currency(code: str) -> bool:
    return code in _EXPONENTS


def exponent(currency: str) -> int:
    """How many decimals the currency has: 2 for USD, 0 for JPY, 3 for KWD."""
    return _EXPONENTS[currency]


def display(amount: int, currency: str) -> str:
    """`1999, "USD"` reads `19.99 USD`. A currency that ISO does not list is shown in the units given."""
    decimals = _EXPONENTS.get(currency, 0)
    whole, fraction = divmod(amount, 10**decimals)
    return f"{whole}.{fraction:0{decimals}} {currency}" if decimals else f"{whole} {currency}"


def for_buyer(amount: int, currency: str, locale: str) -> str:
    """`123450, "BRL", "pt_BR"` reads `R$ 1.234,50`. It is never rounded to the locale's usual decimals."""
    major = Decimal(amount).scaleb(-exponent(currency))
    return format_currency(major, currency, locale=locale, decimal_quantization=False)
