"""What EPX's response codes mean. A code that is not listed here leaves the outcome unknown."""

from dataclasses import dataclass

from paykeel.connectors import FailureCode, MethodType

APPROVED = "00"
# Counts as success only for a verification or a refund.
NO_REASON_TO_DECLINE = "85"
PARTLY_APPROVED = "10"
ORIGINAL_NOT_FOUND = "25"
ALREADY_CAPTURED = "EV"

BRANDS = {
    "V": "visa",
    "M": "mastercard",
    "S": "amex",
    "R": "discover",
    "J": "jcb",
    "N": "diners",
    "3": "unionpay",
    "0": "maestro",
}


@dataclass(frozen=True)
class Refusal:
    failure_code: FailureCode
    # The same request must not be retried.
    is_hard: bool = False
    # The fault is in the request or the account's setup, and no issuer was asked.
    is_ours: bool = False
    wait: int | None = None


def _each(codes: str, failure: FailureCode, *, hard: bool = False, ours: bool = False) -> dict[str, Refusal]:
    return dict.fromkeys(codes.split(), Refusal(failure, hard, ours))


_REQUEST_FAULTS = {
    **_each("RR EW 30 E1 E2 E3 EH ES", FailureCode.PROVIDER_REJECTED, ours=True),
    **_each("13", FailureCode.AMOUNT_NOT_SUPPORTED, ours=True),
    **_each("03 E7 58 SV", FailureCode.PROVIDER_CREDENTIALS, ours=True),
}
_CARD_REFUSALS = {
    **_REQUEST_FAULTS,
    **_each("05 61 65 01 02 70 19 21", FailureCode.CARD_DECLINED),
    # Mastercard's "try again later".
    **dict.fromkeys(("SB", "SH", "SN"), Refusal(FailureCode.CARD_DECLINED, wait=72 * 3600)),
    **_each("51", FailureCode.INSUFFICIENT_FUNDS),
    **_each("91 E9 96 06 28 92 EQ", FailureCode.ISSUER_UNAVAILABLE),
    **_each("54", FailureCode.EXPIRED_CARD, hard=True),
    **_each("N7 EO 82 14 15 EA EB", FailureCode.INCORRECT_CARD_DETAILS, hard=True),
    **_each("1A 6P", FailureCode.AUTHENTICATION_FAILED, hard=True),
    **_each("59 63 83 04 07 41 43", FailureCode.SUSPECTED_FRAUD, hard=True),
    **_each("46 78 79 SA SG SM", FailureCode.ACCOUNT_UNUSABLE, hard=True),
    **_each("12 57 62 93 R0 R1 R3 SC SE SI SK SO SQ SD SJ SP SF SL SR", FailureCode.CARD_DECLINED, hard=True),
    **_each("25 76 77 S5 S7 S8 EL SS ST", FailureCode.INVALID_PAYMENT_METHOD, ours=True),
    **_each("ED", FailureCode.AUTHORIZATION_EXPIRED, ours=True),
}
_BY_BRAND = {
    ("V", "78"): Refusal(FailureCode.CARD_DECLINED),
    ("M", "82"): Refusal(FailureCode.CARD_DECLINED, is_hard=True),
}
_ACH_REFUSALS = {
    **_REQUEST_FAULTS,
    **_each("14 25 78 52 53 SX EX", FailureCode.ACCOUNT_UNUSABLE, hard=True),
    **_each("61", FailureCode.AMOUNT_NOT_SUPPORTED),
    **_each("19 96 EQ", FailureCode.ISSUER_UNAVAILABLE),
    **_each("EL SS ST", FailureCode.INVALID_PAYMENT_METHOD, ours=True),
}

_AVS = {"match": "YXDFM", "street_only": "AB", "postal_code_only": "ZWP", "no_match": "N"}
_AMEX_AVS = {"match": "YXEM", "street_only": "AFO", "postal_code_only": "ZDL", "no_match": "NWK"}
_CVV = {"M": "match", "Y": "match", "N": "no_match", "S": "missing"}


def refusal_of(code: str, method: MethodType, card_type: str = "") -> Refusal | None:
    if method is MethodType.ACH:
        return _ACH_REFUSALS.get(code)
    return _BY_BRAND.get((card_type, code)) or _CARD_REFUSALS.get(code)


def avs_result(letter: str, card_type: str) -> str | None:
    """In words, since Amex gives several letters another meaning."""
    if not letter:
        return None
    meanings = _AMEX_AVS if card_type == "S" else _AVS
    return next((word for word, letters in meanings.items() if letter in list(letters)), "unchecked")


def cvv_result(letter: str) -> str | None:
    return _CVV.get(letter, "unchecked") if letter else None
