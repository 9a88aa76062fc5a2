"""Rough exchange rates, for providers that apply their minimum after converting the amount.

They decide only whether billing charges a small amount now or carries it to the next invoice, so they are
rounded up: a rate that is too high delays a charge, while one that is too low lets the charge fail.
Currencies that lose value quickly are rounded up furthest. No money is ever converted at these rates.
"""

from fractions import Fraction
from math import ceil

from paykeel.domain.money import exponent

_CURRENCIES_BY_UNITS_PER_DOLLAR = {
    "0.05": "CLF",
    "0.4": "BHD KWD OMR",
    "0.85": "FKP GBP GIP JOD KYD SHP",
    "1": "BMD BSD CHE CHF CHW EUR PAB USD USN",
    "1.5": "BND CAD SGD",
    "2": "ANG AUD AWG AZN BAM BBD BGN BZD NZD XCG",
    "3": "FJD GEL PGK TOP WST XCD",
    "4": "AED BYN ILS QAR SAR TMT TND",
    "5": "MYR PEN PLN RON",
    "7": "BRL TTD",
    "8": "CNY DKK HKD",
    "12": "GTQ LYD MAD MOP NOK SBD SEK SVC TJS",
    "20": "BOB BWP ERN GHS MDL MVR SCR",
    "25": "CZK LSL MXN NAD SZL ZAR",
    "40": "HNL NIO SLE STN THB TWD ZMW",
    "70": "DOP MKD MRU MUR PHP SRD UAH UYU ZWG",
    "100": "AFN BTN EGP GMD INR KGS MZN TRY",
    "130": "ALL CVE RSD RUB VUV XPF",
    "200": "BDT CUP DJF DZD HTG ISK JMD JPY KES NPR",
    "300": "ETB GYD LRD",
    "450": "AMD HUF LKR PKR",
    "700": "CRC KMF KZT SOS XAF XOF",
    "1200": "AOA CLP YER",
    "1700": "IQD KRW",
    "3000": "ARS NGN RWF",
    "5000": "BIF CDF COP KHR MMK MNT MWK TZS UGX",
    "10000": "GNF MGA PYG SDG SSP VED VES",
    "20000": "IDR SYP UZS",
    "30000": "LAK VND",
    "120000": "LBP",
}
_UNITS_PER_DOLLAR = {
    currency: Fraction(units)
    for units, currencies in _CURRENCIES_BY_UNITS_PER_DOLLAR.items()
    for currency in currencies.split()
}


def worth_at_least(us_cents: int, currency: str) -> int | None:
    """An amount of `currency`, in minor units, that is worth `us_cents` or more.

    None for a currency that is not listed, such as a unit of account that no card is charged in.
    """
    if currency not in _UNITS_PER_DOLLAR:
        return None
    return ceil(Fraction(us_cents, 100) * _UNITS_PER_DOLLAR[currency] * Fraction(10) ** exponent(currency))
