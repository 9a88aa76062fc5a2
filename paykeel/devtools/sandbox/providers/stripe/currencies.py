"""Which amounts Stripe takes, in its own units."""

from iso4217 import Currency

from paykeel.devtools.sandbox.providers.stripe.errors import invalid

KNOWN = frozenset(currency.code for currency in Currency if currency.exponent is not None)
STEPS = {"ISK": 100, "UGX": 100} | dict.fromkeys(("BHD", "JOD", "KWD", "OMR", "TND"), 10)
# The sandbox has no exchange rates, so it treats every currency as a settlement currency.
MINIMUMS = {
    currency: minimum
    for minimum, currencies in {
        30: "GBP",
        50: "ARS AUD BRL CAD CHF COP EUR IDR ILS INR JPY KRW NZD PHP RUB SGD USD ZAR",
        200: "AED MYR PLN RON",
        250: "DKK",
        300: "NOK SEK",
        400: "HKD",
        1000: "MXN THB",
        1500: "CZK",
        17500: "HUF",
    }.items()
    for currency in currencies.split()
}


def check_price(amount: int, currency: str) -> None:
    if currency not in KNOWN:
        raise invalid(f"Invalid currency: {currency.lower()}", param="currency")
    minimum = MINIMUMS.get(currency, 1)
    maximum = 10**12 - 1
    if amount < minimum:
        raise invalid(f"Amount must be at least {minimum}.", param="amount", code="amount_too_small")
    if amount > maximum:
        raise invalid(f"Amount must be at most {maximum}.", param="amount", code="amount_too_large")
    check_step(amount, currency, "amount")


def check_step(amount: int, currency: str, param: str) -> None:
    step = STEPS.get(currency, 1)
    if amount % step:
        raise invalid(f"An amount in {currency.lower()} must be a multiple of {step}.", param=param)
