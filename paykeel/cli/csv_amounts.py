"""Amounts as spreadsheets show them."""

import re
import unicodedata
from functools import cache

from babel.numbers import get_currency_symbol

from paykeel.domain.money import exponent

_WHOLE = re.compile(r"[0-9]{1,12}|[1-9][0-9]{0,2}(?P<mark>[.,'\u2019 ])(?:[0-9]{2,3}(?P=mark)){0,3}[0-9]{3}")


def read_amount(text: str, currency: str, decimal_mark: str | None = None) -> int:
    """Parses an amount into minor units. A ValueError's message is worded to follow the column's name."""
    number = " ".join(_symbols_of(currency).sub("", unicodedata.normalize("NFKC", text)).split())
    if re.fullmatch(r"[0-9.,]+E[+-][0-9]+", number, re.IGNORECASE):
        raise ValueError("has an exponent, so it may have been rounded. Format its column as numbers")
    decimals = exponent(currency)
    # `1.234` is ambiguous, unless the currency has no decimals or the decimal mark is given.
    if decimals and not decimal_mark and re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", number):
        raise ValueError("is ambiguous: its mark could be for thousands or for decimals")
    for mark in decimal_mark or ".,":
        whole, found, fraction = number.partition(mark)
        is_exact = re.fullmatch(rf"[0-9]{{0,{decimals}}}0*", fraction) and bool(found) == bool(fraction)
        could_be_thousands = not (decimals or decimal_mark) and len(fraction) == 3
        if _WHOLE.fullmatch(whole) and is_exact and not could_be_thousands:
            return int(re.sub(r"\D", "", whole) + fraction[:decimals].ljust(decimals, "0"))
    example = f"1234.{'5'.ljust(decimals, '0')}" if decimals else "1234"
    raise ValueError(f"must be in {currency}, with {decimals} decimals at most and no sign, as in {example}")


@cache
def _symbols_of(currency: str) -> re.Pattern[str]:
    symbols = {currency, *(get_currency_symbol(currency, locale) for locale in ("en", "en_CA", "pt_BR"))}
    symbols |= {each[-1] for each in symbols if each[-1] in "$¥£" and currency != "BRL"}
    either = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True)))
    return re.compile(f"^(?:{either})|(?:{either})$", re.IGNORECASE)
