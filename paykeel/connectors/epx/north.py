"""EPX's disputes, read from North's search API. North sends no webhooks and accepts no responses."""

import hashlib
import json
from datetime import UTC, date, datetime, time, timedelta
from typing import Annotated, Any, Literal
from urllib.parse import urlencode

from pydantic import BaseModel, BeforeValidator, ConfigDict
from pydantic.alias_generators import to_camel

from paykeel.connectors import (
    CallFailed,
    DisputedCharge,
    DisputeStatus,
    DisputeUpdate,
    Fault,
    Outcome,
    ProviderRecord,
    ProviderReport,
    ProviderRequest,
    Result,
    Subject,
    Unreadable,
    WireId,
    read_as,
    scrub,
)
from paykeel.connectors.epx.config import EpxClient, EpxConfig
from paykeel.connectors.epx.requests import FORM
from paykeel.connectors.epx.wire import json_in, to_cents

_KEPT_FIELDS = (
    *("caseNumber", "disputeDate", "chargebackDate", "disputeType"),
    *("status", "reasonCode", "reasonDescription"),
    *("transactionNumber", "transactionAmount", "transactionDate", "chargebackAmount"),
)
_DAY = timedelta(days=1)

_Text = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value)]


class _Named(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, coerce_numbers_to_str=True)

    case_number: WireId


class _Case(_Named):
    dispute_date: date
    chargeback_date: date | Literal[""] | None = None
    dispute_type: str | None = None
    status: str
    reason_code: _Text | None = None
    reason_description: str | None = None
    transaction_number: _Text = ""
    transaction_amount: _Text
    transaction_date: date
    chargeback_amount: _Text | None = None


class _Meta(BaseModel):
    totalDisputes: int = 0  # noqa: N815


class _Found(BaseModel):
    meta: _Meta = _Meta()
    disputes: list[dict[str, Any]]


class _Token(BaseModel):
    access_token: Annotated[str, BeforeValidator(lambda text: text if str(text).isprintable() else None)]


async def list_disputes(config: EpxConfig, line: EpxClient, since: datetime) -> list[ProviderRecord]:
    """Lists disputes. North's dates are not in UTC, so the range is widened by a day at each end."""
    headers = await _authorize(config, line)
    rows = await _search(config, line, headers, since.date() - _DAY, datetime.now(UTC).date() + _DAY)
    # A case has one row for each of its phases. Keep the latest.
    rows.sort(key=lambda row: str(row.get("chargebackDate") or row.get("disputeDate")))
    return list({record.report.outcome.reference: record for record in map(record_of, rows)}.values())


async def _authorize(config: EpxConfig, line: EpxClient) -> dict[str, str]:
    client_id, secret = line.secret.north_client_id, line.secret.north_client_secret
    if not (client_id and secret):
        raise CallFailed(Outcome(Result.NOT_SENT, fault=Fault.SECRET_UNAVAILABLE))
    request = ProviderRequest(
        "POST", str(config.north_auth_url), "grant_type=client_credentials&scope=all&", FORM
    )
    credentials = {"client_id": client_id.get_secret_value(), "client_secret": secret.get_secret_value()}
    token = read_as(_Token, json_in(await line.aside(request, {}, secret_body=urlencode(credentials))))
    return {"Authorization": f"Bearer {token.access_token}"}


async def _search(
    config: EpxConfig, line: EpxClient, headers: dict[str, str], first: date, last: date
) -> list[dict[str, Any]]:
    """Searches a date range. North has no known paging, so a truncated range is searched in halves."""
    query = f"findBy=byMerchant:{config.north_merchant_id},fromDate:{first},toDate:{last}"
    url = f"{str(config.north_url).rstrip('/')}/merchant/disputes/mid/search?{query}"
    found = read_as(_Found, json_in(await line.exchange(ProviderRequest("GET", url), headers)).get("data"))
    if found.meta.totalDisputes <= len(found.disputes):
        return found.disputes
    if first == last:
        raise Unreadable
    middle = first + (last - first).days // 2 * _DAY
    earlier = await _search(config, line, headers, first, middle)
    return earlier + await _search(config, line, headers, middle + _DAY, last)


def record_of(row: dict[str, Any]) -> ProviderRecord:
    try:
        update = _read(row)
    except Unreadable as error:
        unknown = Outcome(Result.UNKNOWN, _case_number(row), fault=error.outcome.fault)
        return ProviderRecord(ProviderReport(Subject.DISPUTE, unknown), datetime.now(UTC))
    return ProviderRecord(ProviderReport.of_dispute(update, None), update.opened_at or datetime.now(UTC))


def _case_number(row: dict[str, Any]) -> str:
    """A row with no case number gets one from its hash, so that it still becomes its own review case."""
    try:
        return read_as(_Named, row).case_number
    except Unreadable:
        return "unnamed_" + hashlib.sha256(json.dumps(row, sort_keys=True).encode()).hexdigest()[:16]


def _read(row: dict[str, Any]) -> DisputeUpdate:
    case = read_as(_Case, row)
    paid, number = to_cents(case.transaction_amount), case.transaction_number
    is_number = number.isascii() and number.isdigit() and len(number) <= 10
    return DisputeUpdate(
        case_number=case.case_number,
        status=next((each for each in DisputeStatus if each == case.status.lower()), None),
        provider_status=case.status,
        phase=case.dispute_type,
        amount=to_cents(case.chargeback_amount) if case.chargeback_amount else paid,
        currency="USD",
        reason_code=case.reason_code,
        reason_text=case.reason_description,
        opened_at=datetime.combine(case.dispute_date, time(), UTC),
        chargeback_date=case.chargeback_date or None,
        charge=DisputedCharge(int(number), paid, case.transaction_date) if is_number else None,
        original=scrub(row, _KEPT_FIELDS),
    )
