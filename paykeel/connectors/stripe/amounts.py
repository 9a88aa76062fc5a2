"""Stripe's units are ISO 4217 minor units, but for these exceptions."""

from paykeel.connectors import InvalidInput, Unreadable
from paykeel.domain.money import exponent, is_currency

_WHOLE_UNITS = frozenset(
    ["BIF", "CLP", "DJF", "GNF", "JPY", "KMF", "KRW", "MGA", "PYG", "RWF", "VND", "VUV", "XAF", "XOF", "XPF"]
)
_THOUSANDTHS = frozenset(["BHD", "JOD", "KWD", "OMR", "TND"])


def _stripe_exponent(currency: str) -> int:
    """Two for all the rest, even ISK and UGX, which ISO gives no decimals."""
    return 0 if currency in _WHOLE_UNITS else 3 if currency in _THOUSANDTHS else 2


def to_stripe(amount: int, currency: str) -> int:
    shift = _stripe_exponent(currency) - exponent(currency)
    step = 10 if currency in _THOUSANDTHS else 10 ** max(0, -shift)
    if amount % step:
        message = f"Stripe takes amounts in {currency} only in multiples of {step}."
        raise InvalidInput("amount_not_supported", message, field="amount")
    converted = _shifted(amount, shift)
    digits = 12 if currency == "IDR" else 8
    if converted >= 10**digits:
        message = f"Stripe takes at most {_shifted(10**digits - 1, -shift)} in minor units of {currency}."
        raise InvalidInput("amount_not_supported", message, field="amount")
    return converted


def from_stripe(amount: int, currency: str) -> int:
    if not is_currency(currency):
        return amount
    shift = exponent(currency) - _stripe_exponent(currency)
    converted = _shifted(amount, shift)
    if _shifted(converted, -shift) != amount:
        raise Unreadable
    return converted


def _shifted(amount: int, places: int) -> int:
    scale: int = 10 ** abs(places)
    return amount * scale if places >= 0 else amount // scale
