"""What a failure means to the buyer, and what is worth trying next."""

from enum import StrEnum

from paykeel.domain.payments import FailureCode


class Advice(StrEnum):
    RETRY = "retry"
    USE_OTHER_METHOD = "use_other_method"


_DECLINED = ("The payment was declined. Please use another payment method.", Advice.USE_OTHER_METHOD)
_OUR_FAULT = ("The payment could not be processed, and you were not charged. Please try again.", Advice.RETRY)
_TOO_LATE = ("The time to pay has run out. Please start again.", Advice.RETRY)
# Suspected fraud reads as any other decline, so that a thief learns nothing.
_MEANINGS = {
    FailureCode.CARD_DECLINED: _DECLINED,
    FailureCode.SUSPECTED_FRAUD: _DECLINED,
    FailureCode.INSUFFICIENT_FUNDS: (
        "There are not enough funds. Please use another payment method.",
        Advice.USE_OTHER_METHOD,
    ),
    FailureCode.EXPIRED_CARD: ("The card has expired. Please use another.", Advice.USE_OTHER_METHOD),
    FailureCode.ACCOUNT_UNUSABLE: (
        "This account cannot be charged. Please use another.",
        Advice.USE_OTHER_METHOD,
    ),
    FailureCode.INCORRECT_CARD_DETAILS: (
        "Some of the card's details are wrong. Please check them.",
        Advice.RETRY,
    ),
    FailureCode.INVALID_PAYMENT_METHOD: ("Please enter your payment details again.", Advice.RETRY),
    FailureCode.AUTHENTICATION_FAILED: (
        "Your bank could not confirm that it is you. Please try again.",
        Advice.RETRY,
    ),
    FailureCode.ISSUER_UNAVAILABLE: ("Your bank did not answer. Please try again later.", Advice.RETRY),
    FailureCode.AMOUNT_NOT_SUPPORTED: (
        "This amount cannot be paid this way. Please use another payment method.",
        Advice.USE_OTHER_METHOD,
    ),
    FailureCode.PROVIDER_REJECTED: (
        "The payment could not be processed. Please use another payment method.",
        Advice.USE_OTHER_METHOD,
    ),
    FailureCode.PROVIDER_UNAVAILABLE: _OUR_FAULT,
    FailureCode.PROVIDER_CREDENTIALS: _OUR_FAULT,
    FailureCode.EXPIRED: _TOO_LATE,
    FailureCode.AUTHORIZATION_EXPIRED: _TOO_LATE,
}
_OTHERWISE = ("The payment was not completed. Please try again.", Advice.RETRY)

# Failures that may be the account's, and not the buyer's.
_WORTH_ANOTHER_ACCOUNT = (
    *(FailureCode.CARD_DECLINED, FailureCode.ISSUER_UNAVAILABLE, FailureCode.AMOUNT_NOT_SUPPORTED),
    *(FailureCode.PROVIDER_UNAVAILABLE, FailureCode.PROVIDER_CREDENTIALS, FailureCode.PROVIDER_REJECTED),
)


def explain(code: FailureCode, *, is_hard: bool) -> tuple[str, Advice]:
    """After a hard decline, the card networks forbid a retry."""
    message, advice = _MEANINGS.get(code, _OTHERWISE)
    return _DECLINED if is_hard and advice is Advice.RETRY else (message, advice)


def is_worth_another_account(code: FailureCode, *, is_hard: bool) -> bool:
    return code in _WORTH_ANOTHER_ACCOUNT and not is_hard
