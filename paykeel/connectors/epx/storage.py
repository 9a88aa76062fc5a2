"""Saving cards and bank accounts as storage BRICs, which do not expire."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime

from paykeel.connectors import (
    BankAccountType,
    CallFailed,
    FailureCode,
    MethodType,
    Operation,
    Outcome,
    PaymentMethodSetup,
    Result,
    SavedMethod,
    end_of_business_days,
)
from paykeel.connectors.epx import codes, requests
from paykeel.connectors.epx.config import EpxClient, EpxConfig
from paykeel.connectors.epx.replies import bric_in, is_bric, not_approved, outcome_from
from paykeel.connectors.epx.requests import BRIC
from paykeel.connectors.epx.wire import Fields, Pair, answer_to, mac_of, post

# Up to two banking days to settle, if it misses the day's cut-off, and then Nacha's three.
PRE_NOTE_DAYS = 5

_VERIFIED_BRIC = "verified_bric"
_STORAGE_BRIC = "storage_bric"
SAVED_BRIC_NOTES = frozenset({_VERIFIED_BRIC, _STORAGE_BRIC})
_SUCCESS = (codes.APPROVED, codes.NO_REASON_TO_DECLINE)


async def enrol(config: EpxConfig, enrolment: PaymentMethodSetup, line: EpxClient) -> Outcome:
    """Saves a method. Storing a storage BRIC again gives an unusable one, and a token does not show its kind.
    So a card is verified first, which gives a financial BRIC, and a bank account keeps its token."""
    if not is_bric(enrolment.token):
        return Outcome(Result.REJECTED, failure_code=FailureCode.INVALID_PAYMENT_METHOD)
    now = datetime.now(UTC)
    pair, verified = Pair.on(now, enrolment.number), enrolment.notes.get(_VERIFIED_BRIC)
    is_card = enrolment.type is MethodType.CARD
    if is_card:
        tran_type = "CCE8" if verified else "CCE0"
    else:
        tran_type = requests.ach_type(enrolment.account_type, "0" if enrolment.pre_note else "8")
    fields = {
        **requests.on_bric(verified or enrolment.token),
        **requests.holder(config, enrolment.type, enrolment.buyer),
        **requests.expiry(enrolment.card_expiry),
        **({"AMOUNT": "0.00"} if tran_type.endswith("0") else {}),
        "USER_DATA_1": enrolment.method_id,
    }
    answer = await post(line, requests.build(config, tran_type, pair, fields))
    if answer.get("AUTH_RESP") not in _SUCCESS:
        return not_approved(answer, enrolment.type)
    if is_card and not verified:
        return replace(outcome_from(Result.PREPARED, answer), notes={_VERIFIED_BRIC: bric_in(answer)})
    method = _method(bric_in(answer) if is_card else enrolment.token, enrolment, answer)
    if enrolment.pre_note and not is_card:
        usable_at = end_of_business_days(now, PRE_NOTE_DAYS, "US")
        method = replace(method, pre_note_reference=str(pair), usable_at=usable_at)
    return replace(outcome_from(Result.SUCCEEDED, answer), method=method)


async def with_saved_method(
    config: EpxConfig, operation: Operation, outcome: Outcome, line: EpxClient
) -> Outcome:
    """Adds the saved method to a payment's outcome. A failure to store it must not affect the payment, so the
    payment's own BRIC, which is valid for 13 months, is saved instead."""
    should_save = operation.save_method and not operation.is_saved_method
    is_approved = outcome.result in (Result.SUCCEEDED, Result.AUTHORIZED)
    if not (should_save and is_approved and BRIC in outcome.notes):
        return outcome
    token, answer = operation.notes.get(_STORAGE_BRIC), {}
    if token is None:
        token = outcome.notes[BRIC]
        with suppress(CallFailed):
            answer = await _store(config, operation, token, line)
            token = bric_in(answer) if answer.get("AUTH_RESP") in _SUCCESS else token
    method = _method(token, operation, answer)
    return replace(
        outcome,
        method=replace(method, brand=method.brand or outcome.details.card_brand),
        notes={**outcome.notes, _STORAGE_BRIC: token},
    )


async def _store(config: EpxConfig, operation: Operation, bric: str, line: EpxClient) -> Fields:
    is_card = operation.method_type is MethodType.CARD
    request = requests.build(
        config,
        "CCE8" if is_card else requests.ach_type(operation.account_type, "8"),
        Pair.extra(operation),
        requests.on_bric(bric) | requests.holder(config, operation.method_type, operation.buyer),
    )
    return answer_to(request, await line.aside(request, {}, secret_body=mac_of(line)))


def _method(token: str, asked: PaymentMethodSetup | Operation, answer: Fields) -> SavedMethod:
    ending = answer.get("AUTH_MASKED_ACCOUNT_NBR", "")[-4:]
    last_four = ending if len(ending) == 4 and ending.isascii() and ending.isdigit() else None
    if (asked.type if isinstance(asked, PaymentMethodSetup) else asked.method_type) is MethodType.ACH:
        return SavedMethod(
            token, last_four=last_four, account_type=asked.account_type or BankAccountType.CHECKING
        )
    return SavedMethod(token, codes.BRANDS.get(answer.get("AUTH_CARD_TYPE", "")), last_four, verified=True)
