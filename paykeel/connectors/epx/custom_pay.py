"""Look-ups through Custom Pay. Its records are trusted, but a transaction that it omits may still exist."""

import hmac
import re
from dataclasses import replace
from typing import Annotated, Any

from pydantic import AliasChoices, AliasPath, BaseModel, BeforeValidator, Field

from paykeel.connectors import (
    CallFailed,
    FailureCode,
    Fault,
    MethodType,
    Operation,
    Outcome,
    ProviderReport,
    ProviderRequest,
    Reply,
    Result,
    Subject,
    TransactionType,
    Unreadable,
    read_as,
)
from paykeel.connectors.epx import replies
from paykeel.connectors.epx.browser_post import FORM_NOTE
from paykeel.connectors.epx.config import EpxClient, EpxConfig
from paykeel.connectors.epx.requests import BRIC, CAPTURE_BRIC
from paykeel.connectors.epx.wire import Fields, Pair, json_in, require_access

SALES = ("CCE1",)
_HOLDS = ("CCE2",)
_DEBITS = ("CKC2", "CKS2")
_PRIMARY_TYPES = SALES + _HOLDS + _DEBITS
_CAPTURES = ("CCE4",)
_REFUNDS = ("CCE9", "CCEA", "CKC3", "CKS3")

# `unknown`, because `not_found` would count as proof that the request failed.
_NOT_SHOWN = Outcome(Result.UNKNOWN)

# A key in `notes`: a transaction that Custom Pay listed while this form was still unpaid.
_MARKER = "listed_before_payment"
# Without a marker, a list with fewer rows than this is assumed to be complete, not truncated.
_SMALLEST_PAGE = 10

_Text = Annotated[str, BeforeValidator(lambda value: "" if value is None else str(value).strip())]


class Row(BaseModel):
    batchid: _Text = ""
    transaction: _Text = ""
    authbric: _Text = Field(default="", repr=False)
    authamount: _Text = ""
    trantype: _Text = Field(
        default="", validation_alias=AliasChoices("system/trantype", AliasPath("system", "trantype"))
    )
    response: _Text = ""

    @property
    def pair(self) -> Pair | None:
        return Pair.read(self.batchid, self.transaction)


class Detail(Row):
    # Has no default, since assuming "not voided" could record money that was given back.
    void: bool

    @property
    def fields(self) -> Fields:
        """This record under Server Post's field names."""
        named = {
            "TRAN_TYPE": self.trantype,
            "AUTH_GUID": self.authbric,
            "AUTH_RESP": self.response,
            "AUTH_AMOUNT": self.authamount,
        }
        return {name: value for name, value in named.items() if value}


class _Rows(BaseModel):
    rows: list[Row]


class CustomPay:
    def __init__(self, config: EpxConfig, line: EpxClient) -> None:
        self._config = config
        self._line = line

    async def ping(self) -> None:
        reply = await self._get("/ping")
        require_access(reply)
        if reply.status != 200:
            raise Unreadable

    async def find_reference(self, reference: str, operation: Operation) -> ProviderReport | None:
        """Finds a transaction by its pair, its TRAN_NBR or its BRIC. Only a BRIC can be queried directly, so
        only a missing BRIC proves absence, and only for cards: Custom Pay may omit ACH."""
        is_refund = operation.type is TransactionType.REFUND
        own = Pair.of(operation) if is_refund else Pair.of_payment(operation)
        batch, _, number = reference.rpartition("-")
        pair, types = Pair.read(batch or str(own.batch), number), _REFUNDS if is_refund else _PRIMARY_TYPES
        if pair is None and not replies.is_bric(reference):
            return None
        found = await self.find(pair or own, types, None if pair else reference)
        if found is None:
            if pair or operation.method_type is not MethodType.CARD:
                raise NotImplementedError("Custom Pay does not show every transaction.")
            return None
        theirs = found.pair or pair
        if theirs is None:
            raise Unreadable
        if is_refund:
            outcome = _read_refund(operation, found)
        else:
            outcome = _read_primary(replace(operation, payment_reference=str(theirs)), found)
        is_ours = theirs == own
        # The notes hold a BRIC, which must never be kept with another payment.
        outcome = replace(outcome, reference=str(theirs), notes=outcome.notes if is_ours else {})
        if is_refund:
            ours = (operation.transaction_id, operation.payment_reference) if is_ours else (None, None)
            return ProviderReport(Subject.REFUND, outcome, *ours)
        is_primary = is_ours and operation.type.opens_payment
        return ProviderReport(
            Subject.PAYMENT, outcome, operation.transaction_id if is_primary else None, str(theirs)
        )

    async def look_up(self, operation: Operation) -> Outcome:
        if operation.type is TransactionType.REFUND:
            return await self._refund(operation)
        if operation.type is TransactionType.CAPTURE or CAPTURE_BRIC in operation.notes:
            captured = await self._capture(operation)
            if captured:
                return captured
        return await self.look_up_primary(operation)

    async def find(self, pair: Pair, types: tuple[str, ...], bric: str | None = None) -> Detail | None:
        """Reads a transaction by its BRIC, found in the list if need be. List rows omit what was approved."""
        if bric is None and (bric := _bric_of(pair, types, await self._list())) is None:
            return None
        reply = await self._get(f"/{'refund' if types == _REFUNDS else 'sale'}/{bric}", is_aside=True)
        if reply.status == 404:
            return None
        return read_as(Detail, _data(reply)).model_copy(update={"authbric": bric})

    async def look_up_primary(self, operation: Operation) -> Outcome:
        pair, bric = Pair.of_payment(operation), operation.notes.get(BRIC)
        is_card = operation.method_type is MethodType.CARD
        if FORM_NOTE in operation.notes and bric is None:
            rows = await self._list()
            if (bric := _bric_of(pair, _PRIMARY_TYPES, rows)) is None:
                return _unlisted_form(operation, rows)
        found = await self.find(pair, _PRIMARY_TYPES, bric)
        if found is None:
            # A stored BRIC means that EPX answered the send, so `not_found` cannot wrongly fail it.
            was_answered = operation.type.opens_payment and is_card and BRIC in operation.notes
            return Outcome(Result.NOT_FOUND) if was_answered else _NOT_SHOWN
        return _read_primary(operation, found)

    async def mark_list(self) -> dict[str, str]:
        """Returns a marker, by which later look-ups tell whether the list still reaches back to now."""
        return _marker_of(await self._list(is_aside=True))

    async def _list(self, *, is_aside: bool = False) -> list[Row]:
        return read_as(_Rows, _data(await self._get("/sale", is_aside=is_aside))).rows

    async def _capture(self, operation: Operation) -> Outcome | None:
        found = await self.find(Pair.of(operation), _CAPTURES, operation.notes.get(CAPTURE_BRIC))
        outcome = replies.read_capture(operation, found.fields) if found else _NOT_SHOWN
        return _reversed_if_void(outcome, found) if found and outcome.result is Result.SUCCEEDED else None

    async def _refund(self, operation: Operation) -> Outcome:
        bric = operation.notes.get(replies.refund_note(operation))
        found = await self.find(Pair.of(operation), _REFUNDS, bric)
        if found is None:
            return _NOT_SHOWN
        return _read_refund(operation, found)

    async def _get(self, path: str, *, is_aside: bool = False) -> Reply:
        key = self._line.secret.custom_pay_key
        if key is None:
            raise CallFailed(Outcome(Result.NOT_SENT, fault=Fault.SECRET_UNAVAILABLE))
        credentials = {
            "EPI-Id": "-".join(self._config.four_part_key.values()),
            "EPI-Signature": hmac.digest(key.get_secret_value().encode(), path.encode(), "sha256").hex(),
        }
        # Custom Pay requires the content type even where there is no body.
        url = str(self._config.custom_pay_url).rstrip("/") + path
        request = ProviderRequest("GET", url, headers={"Content-Type": "application/json"})
        # `exchange` records the path with the attempt, so a path that holds a BRIC uses `aside`.
        call = self._line.aside if is_aside else self._line.exchange
        return await call(request, credentials)


def _bric_of(pair: Pair, types: tuple[str, ...], rows: list[Row]) -> str | None:
    brics = {row.authbric for row in rows if row.pair == pair and row.trantype in types}
    # Two transactions with the same pair need manual review.
    if len(brics) > 1 or not all(map(replies.is_bric, brics)):
        raise Unreadable
    return next(iter(brics), None)


def _unlisted_form(operation: Operation, rows: list[Row]) -> Outcome:
    """The outcome of a form that is not in the list. The list may hold only the latest transactions, so the
    form counts as unpaid only if the list reaches back to the marker. Otherwise it is unknown."""
    pair, marker = Pair.of_payment(operation), operation.notes.get(_MARKER)
    reaches_back = any(str(row.pair) == marker for row in rows) if marker else len(rows) < _SMALLEST_PAGE
    # The form's key fixes the number, but the buyer can alter the batch.
    numbers = {row.pair.number for row in rows if row.pair and row.trantype in _PRIMARY_TYPES}
    if not (operation.type.opens_payment and reaches_back) or pair.number in numbers:
        return _NOT_SHOWN
    return Outcome(Result.NOT_FOUND, notes=_marker_of(rows))


def _marker_of(rows: list[Row]) -> dict[str, str]:
    """Picks the highest transaction number as the marker. It is among the newest, so stays listed longest."""
    latest = max((row.pair for row in rows if row.pair), key=lambda pair: pair.number, default=None)
    return {_MARKER: str(latest)} if latest else {}


def _read_primary(operation: Operation, found: Detail) -> Outcome:
    pair, is_form = Pair.of_payment(operation), FORM_NOTE in operation.notes
    if found.trantype not in _PRIMARY_TYPES:
        raise Unreadable
    if found.void and not operation.captured:
        return replace(replies.outcome_from(Result.CANCELED, found.fields), reference=str(pair))
    outcome = replies.read_primary(operation, found.fields, is_hold=found.trantype in _HOLDS)
    # A buyer can edit a card form into a bank debit. `pending` sends that, or any unclear result, to review.
    if is_form and (outcome.result is Result.UNKNOWN or found.trantype in _DEBITS):
        return replace(replies.outcome_from(Result.PENDING, found.fields), reference=str(pair))
    if outcome.result is Result.REJECTED:
        return replace(outcome, result=Result.DECLINED)
    if outcome.result is Result.AUTHORIZED and operation.captured:
        # An authorization's record does not show that it was captured.
        return _NOT_SHOWN
    return _reversed_if_void(outcome, found)


def _read_refund(operation: Operation, found: Detail) -> Outcome:
    outcome = replies.read_refund(operation, found.fields)
    if found.void and outcome.result is Result.SUCCEEDED:
        return replace(outcome, result=Result.DECLINED, failure_code=FailureCode.REFUND_FAILED)
    return outcome


def _reversed_if_void(outcome: Outcome, found: Detail) -> Outcome:
    is_undone = found.void and outcome.result is Result.SUCCEEDED
    return replace(outcome, result=Result.REVERSED) if is_undone else outcome


def _data(reply: Reply) -> Any:
    """Drops NUL characters, but not the text that follows an escaped backslash."""
    return json_in(replace(reply, body=re.sub(rb"(\\\\)|\\u0000", rb"\1", reply.body))).get("data")
