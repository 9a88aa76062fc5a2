"""The form that the buyer's browser posts straight to EPX. Its key (TAC) fixes its number and amount."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode

from paykeel.connectors import (
    FailureCode,
    NextAction,
    Operation,
    Outcome,
    ProviderDetails,
    ProviderRequest,
    Result,
    TransactionType,
)
from paykeel.connectors.epx.config import EpxClient, EpxConfig
from paykeel.connectors.epx.replies import outcome_from
from paykeel.connectors.epx.requests import FORM, our_ids
from paykeel.connectors.epx.wire import Pair, answer_to, mac_of, to_dollars

FORM_NOTE = "form"
LONGEST_KEY_LIFE = timedelta(hours=4)

_MAX_AMOUNT = 999_999_999


async def open_form(config: EpxConfig, operation: Operation, line: EpxClient) -> Outcome:
    if operation.amount > _MAX_AMOUNT:
        return Outcome(Result.REJECTED, failure_code=FailureCode.AMOUNT_NOT_SUPPORTED)
    if line.secret.mac is None:
        return Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_CREDENTIALS)
    if operation.callback_url is None:
        cause = ProviderDetails(response_text="A form needs PAYKEEL_PUBLIC_URL to be set.")
        return Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED, details=cause)
    pair, amount = Pair.of(operation), to_dollars(operation.amount)
    group = "AUTH" if operation.type is TransactionType.AUTHORIZE else "SALE"
    asked = {
        "AMOUNT": amount,
        "TRAN_NBR": pair.number,
        "TRAN_GROUP": group,
        "REDIRECT_URL": operation.callback_url,
    }
    request = ProviderRequest("POST", str(config.key_exchange_url), urlencode(asked), FORM)
    expires_at = datetime.now(UTC) + timedelta(seconds=config.form_lifetime)
    answer = answer_to(request, await line.exchange(request, {}, secret_body=mac_of(line)))
    if "TAC" not in answer:
        return replace(outcome_from(Result.REJECTED, answer), failure_code=FailureCode.PROVIDER_REJECTED)
    fields = {
        "TAC": answer["TAC"],
        **config.four_part_key,
        **pair.fields,
        "TRAN_CODE": group,
        "AMOUNT": amount,
        "INDUSTRY_TYPE": "E",
        **our_ids(operation),
    }
    return Outcome(
        Result.NEEDS_ACTION,
        reference=str(pair),
        next_action=NextAction(
            type="form", url=str(config.browser_post_url), fields=fields, expires_at=expires_at
        ),
        expires_at=expires_at,
        notes={FORM_NOTE: "issued"},
    )
