"""What a failure means to the buyer, and what is worth trying next."""

from enum import StrEnum
from typing import NamedTuple

from paykeel.domain.payments import FailureCode


class Advice(StrEnum):
    RETRY = "retry"
    USE_OTHER_METHOD = "use_other_method"


class _Meaning(NamedTuple):
    advice: Advice
    en: str
    pt: str


_DECLINED = _Meaning(
    Advice.USE_OTHER_METHOD,
    en="The payment was declined. Please use another payment method.",
    pt="O pagamento foi recusado. Use outra forma de pagamento.",
)
_NOT_PROCESSED = _Meaning(
    Advice.RETRY,
    en="The payment could not be processed, and you were not charged. Please try again.",
    pt="Não foi possível processar o pagamento, e nada foi cobrado. Tente novamente.",
)
_EXPIRED = _Meaning(
    Advice.RETRY,
    en="The time to pay has run out. Please start again.",
    pt="O prazo para pagar terminou. Comece novamente.",
)
# Suspected fraud is worded like any other decline, so that a fraudster learns nothing.
_MEANINGS = {
    FailureCode.CARD_DECLINED: _DECLINED,
    FailureCode.SUSPECTED_FRAUD: _DECLINED,
    FailureCode.INSUFFICIENT_FUNDS: _Meaning(
        Advice.USE_OTHER_METHOD,
        en="There are not enough funds. Please use another payment method.",
        pt="Não há saldo suficiente. Use outra forma de pagamento.",
    ),
    FailureCode.EXPIRED_CARD: _Meaning(
        Advice.USE_OTHER_METHOD,
        en="The card has expired. Please use another.",
        pt="O cartão está vencido. Use outro.",
    ),
    FailureCode.ACCOUNT_UNUSABLE: _Meaning(
        Advice.USE_OTHER_METHOD,
        en="This account cannot be charged. Please use another.",
        pt="Não é possível cobrar desta conta. Use outra.",
    ),
    FailureCode.INCORRECT_CARD_DETAILS: _Meaning(
        Advice.RETRY,
        en="Some of the card's details are wrong. Please check them.",
        pt="Há dados incorretos no cartão. Confira-os.",
    ),
    FailureCode.INVALID_PAYMENT_METHOD: _Meaning(
        Advice.RETRY,
        en="Please enter your payment details again.",
        pt="Informe novamente os dados de pagamento.",
    ),
    FailureCode.AUTHENTICATION_FAILED: _Meaning(
        Advice.RETRY,
        en="Your bank could not confirm that it is you. Please try again.",
        pt="Seu banco não conseguiu confirmar sua identidade. Tente novamente.",
    ),
    FailureCode.ISSUER_UNAVAILABLE: _Meaning(
        Advice.RETRY,
        en="Your bank did not answer. Please try again later.",
        pt="Seu banco não respondeu. Tente novamente mais tarde.",
    ),
    FailureCode.AMOUNT_NOT_SUPPORTED: _Meaning(
        Advice.USE_OTHER_METHOD,
        en="This amount cannot be paid this way. Please use another payment method.",
        pt="Este valor não pode ser pago desta forma. Use outra forma de pagamento.",
    ),
    FailureCode.PROVIDER_REJECTED: _Meaning(
        Advice.USE_OTHER_METHOD,
        en="The payment could not be processed. Please use another payment method.",
        pt="Não foi possível processar o pagamento. Use outra forma de pagamento.",
    ),
    FailureCode.PROVIDER_UNAVAILABLE: _NOT_PROCESSED,
    FailureCode.PROVIDER_CREDENTIALS: _NOT_PROCESSED,
    FailureCode.EXPIRED: _EXPIRED,
    FailureCode.AUTHORIZATION_EXPIRED: _EXPIRED,
}
_DEFAULT = _Meaning(
    Advice.RETRY,
    en="The payment was not completed. Please try again.",
    pt="O pagamento não foi concluído. Tente novamente.",
)

# Another provider account might succeed after these failures.
_WORTH_ANOTHER_ACCOUNT = (
    *(FailureCode.CARD_DECLINED, FailureCode.ISSUER_UNAVAILABLE, FailureCode.AMOUNT_NOT_SUPPORTED),
    *(FailureCode.PROVIDER_UNAVAILABLE, FailureCode.PROVIDER_CREDENTIALS, FailureCode.PROVIDER_REJECTED),
)


def explain(code: FailureCode, *, is_hard: bool, language: str = "en") -> tuple[str, Advice]:
    """The buyer's message and advice. Card networks forbid a retry after a hard decline."""
    meaning = _MEANINGS.get(code, _DEFAULT)
    meaning = _DECLINED if is_hard and meaning.advice is Advice.RETRY else meaning
    return meaning.pt if language == "pt" else meaning.en, meaning.advice


def is_worth_another_account(code: FailureCode, *, is_hard: bool) -> bool:
    return code in _WORTH_ANOTHER_ACCOUNT and not is_hard
