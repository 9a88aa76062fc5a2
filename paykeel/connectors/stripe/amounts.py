"""Stripe's units are ISO 4217 minor units, but for these exceptions."""

from paykeel.connectors import InvalidInput, MethodType, Unreadable
from paykeel.connectors.dollar_values import worth_at_least
from paykeel.domain.money import exponent, is_currency

_WHOLE_UNITS = frozenset(
    ["BIF", "CLP", "DJF", "GNF", "JPY", "KMF", "KRW", "MGA", "PYG", "RWF", "VND", "VUV", "XAF", "XOF", "XPF"]
)
_THOUSANDTHS = frozenset(["BHD", "JOD", "KWD", "OMR", "TND"])
# For cards. Some networks and most other methods take fewer, and Stripe then answers `amount_too_large`.
_MOST_DIGITS = 12
# The minimum charge, in minor units, by the account's settlement currency.
MINIMUMS = {
    **dict.fromkeys(("ARS", "AUD", "BRL", "CAD", "CHF", "COP", "EUR", "IDR", "ILS", "INR"), 50),
    **dict.fromkeys(("JPY", "KRW", "NZD", "PHP", "RUB", "SGD", "USD", "ZAR"), 50),
    **dict.fromkeys(("AED", "MYR", "PLN", "RON"), 200),
    "GBP": 30,
    "DKK": 250,
    "NOK": 300,
    "SEK": 300,
    "HKD": 400,
    "MXN": 1000,
    "THB": 1000,
    "CZK": 1500,
    "HUF": 17500,
}
# Above every minimum in that table. The dearest, CZK 15, is worth about 70 US cents.
_SAFE_US_CENTS = 80
_SMALLEST_BOLETO = 500


def _stripe_exponent(currency: str) -> int:
    """Stripe uses two decimals for any other currency, even ISK and UGX, which have none in ISO 4217."""
    return 0 if currency in _WHOLE_UNITS else 3 if currency in _THOUSANDTHS else 2


def step_of(currency: str) -> int:
    """Stripe takes only multiples of this many ISO minor units."""
    if currency in _THOUSANDTHS:
        return 10
    return _shifted(1, max(0, exponent(currency) - _stripe_exponent(currency)))


def smallest_charge(method: MethodType, currency: str, settlement_currency: str | None) -> int | None:
    """Stripe's minimum in the settlement currency. In any other, or if the settlement currency is not
    known, an amount that stays above every minimum after conversion."""
    if method is MethodType.BOLETO:
        return _SMALLEST_BOLETO
    if currency == settlement_currency and currency in MINIMUMS:
        return MINIMUMS[currency]
    return worth_at_least(_SAFE_US_CENTS, currency)


def to_stripe(amount: int, currency: str) -> int:
    shift = _stripe_exponent(currency) - exponent(currency)
    step = step_of(currency)
    if amount % step:
        message = f"Stripe takes amounts in {currency} only in multiples of {step}."
        raise InvalidInput("amount_not_supported", message, field="amount")
    converted = _shifted(amount, shift)
    if converted >= 10**_MOST_DIGITS:
        most = _shifted(10**_MOST_DIGITS - 1, -shift)
        message = f"Stripe takes at most {most} in minor units of {currency}."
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


def from_stripe_rounded(amount: int, currency: str) -> int:
    """As `from_stripe`, but a fraction of the ISO minor unit is rounded half up."""
    shift = exponent(currency) - _stripe_exponent(currency) if is_currency(currency) else 0
    half = _shifted(1, -shift) // 2
    return _shifted(amount + half, shift)


def to_stripe_rounded(amount: int, currency: str) -> int:
    """Converts an amount that is not charged, so it may be any multiple. A fraction is rounded half up."""
    shift = _stripe_exponent(currency) - exponent(currency)
    return _shifted(amount + _shifted(1, -shift) // 2, shift)


def _shifted(amount: int, places: int) -> int:
    scale: int = 10 ** abs(places)
    return amount * scale if places >= 0 else amount // scale
