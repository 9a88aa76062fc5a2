"""What an ABECS return code means. Each card brand has its own list of codes that forbid a retry."""

from paykeel.connectors import FailureCode, Outcome, Result

# ABECS allows a retry after 59, suspected fraud. Paykeel does not. A code that the published tables list
# both ways (Visa 57, Elo 62, Amex 116 and 200) is taken as irreversible.
_IRREVERSIBLE = {
    "visa": "4 7 12 14 15 41 43 46 54 57 59 R0 R1 R3",
    "elo": "12 13 14 19 23 30 41 43 46 54 56 57 58 59 62 63 64 76 77 82 83",
    "mastercard": "1 3 4 12 13 14 15 30 41 43 54 58 59 62 88 92 94",
    "amex": "101 109 110 115 116 122 180 181 200",
}
_SAME_TABLE = {"hiper": "mastercard", "hipercard": "mastercard", "american express": "amex"}
_FAILURES = {
    "14": FailureCode.INCORRECT_CARD_DETAILS,
    "46": FailureCode.ACCOUNT_UNUSABLE,
    **dict.fromkeys(("51", "116"), FailureCode.INSUFFICIENT_FUNDS),
    **dict.fromkeys(("54", "101"), FailureCode.EXPIRED_CARD),
    "59": FailureCode.SUSPECTED_FRAUD,
    **dict.fromkeys(("91", "911", "912"), FailureCode.ISSUER_UNAVAILABLE),
}
_FAILURES_BY_BRAND = {
    ("mastercard", "63"): FailureCode.SUSPECTED_FRAUD,
    ("visa", "7"): FailureCode.SUSPECTED_FRAUD,
}


def read_decline(return_code: str | None, brand: str | None) -> Outcome:
    """Maps a return code to a decline. For an unknown brand, any brand's irreversible codes apply."""
    code, table = (return_code or "").upper().lstrip("0"), _SAME_TABLE.get(brand or "", brand or "")
    irreversible = _IRREVERSIBLE.get(table) or " ".join(_IRREVERSIBLE.values())
    # Acquirers also pass on two-digit codes for Amex, whose own have three.
    if table == "amex" and len(code) < 3:
        irreversible = _IRREVERSIBLE["visa"]
    failure = _FAILURES_BY_BRAND.get((table, code)) or _FAILURES.get(code, FailureCode.CARD_DECLINED)
    return Outcome(Result.DECLINED, failure_code=failure, hard_decline=code in irreversible.split())
