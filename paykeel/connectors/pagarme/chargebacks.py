"""Reads a chargeback's status. The charge shows only that there was one, so two other sources are read:
Stone's list of disputes, if the account has it, and the charge's payables."""

from dataclasses import replace
from datetime import UTC, timedelta
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from pydantic import BaseModel, ConfigDict, Field, HttpUrl
from pydantic.alias_generators import to_camel

from paykeel.connectors import (
    DisputeCase,
    DisputeStatus,
    DisputeUpdate,
    ProviderRequest,
    Unreadable,
    parse_json,
    read_as,
    scrub,
)
from paykeel.connectors.json_api import call
from paykeel.connectors.pagarme import requests
from paykeel.connectors.pagarme.calls import PagarmeClient, Page, fetch
from paykeel.connectors.pagarme.orders import CHARGED_BACK, Charge, Moment, Order, chargeback_of

_STATUSES = {
    "WAITING_MERCHANT_EVIDENCES": DisputeStatus.NEW,
    **dict.fromkeys(("WAITING_ACQUIRER_ANALYSIS", "WAITING_ISSUER"), DisputeStatus.PENDING),
    **dict.fromkeys(("MERCHANT_EVIDENCE_DEADLINE_EXPIRED", "DEADLINE_EXPIRED", "LOST"), DisputeStatus.LOST),
    "WON": DisputeStatus.WON,
}
_KEPT_FIELDS = (
    *("disputeId", "transactionId", "status", "stage", "responseDeadline"),
    *("chargebackAmount.amount", "reason.code"),
)
_MAX_PAGES = 20
# Stone may have opened a dispute long before Paykeel learned of it, but never before the payment.
_CLOCK_MARGIN = timedelta(days=1)


class _Stone(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, coerce_numbers_to_str=True)


class _Reais(_Stone):
    amount: Decimal = Field(gt=0, lt=10**13, decimal_places=2)


class _Reason(_Stone):
    code: str | None = None
    description: str | None = None


class _Dispute(_Stone):
    status: str
    chargeback_amount: _Reais
    response_deadline: Moment | None = None
    reason: _Reason = _Reason()


class _Cursor(_Stone):
    forward_cursor: str | None = None


class _Disputes(_Stone):
    data: list[dict[str, Any]]
    page: _Cursor = _Cursor()


class _Payable(BaseModel):
    type: str
    amount: int
    charge_id: str | None = None


async def read_chargeback(
    case: DisputeCase, disputes_url: HttpUrl | None, line: PagarmeClient
) -> DisputeUpdate:
    """Without a status from Stone, a chargeback counts as lost until its money is returned."""
    reference = case.payment.payment_reference or case.case_number
    if reference.startswith(requests.CHARGE_PREFIX):
        charges = [read_as(Charge, await fetch(line, requests.get("charges", reference)))]
    else:
        charges = read_as(Order, await fetch(line, requests.get("orders", reference))).charges
    paid = [each for each in charges if each.paid_amount or each.status == CHARGED_BACK]
    if not paid:
        raise Unreadable
    taken_back = [each for each in paid if each.status == CHARGED_BACK]
    unreturned = [each for each in taken_back if not await _is_returned(each, line)]
    update = chargeback_of((taken_back or paid)[0], case.case_number)
    if not unreturned:
        # Only a payable, or a charge that is paid again, shows a win. Any other status may be a loss.
        if not taken_back and any(each.status != "paid" for each in paid):
            return update
        return replace(update, status=DisputeStatus.WON)
    url = disputes_url if len(paid) == 1 else None
    if url and (at_stone := await _from_stone(update, paid[0], case, url, line)):
        return at_stone
    amount = sum(each.paid_amount or each.amount for each in unreturned) if len(paid) > 1 else None
    return replace(update, status=DisputeStatus.LOST, amount=amount, may_change=True)


async def _is_returned(charge: Charge, line: PagarmeClient) -> bool:
    """Whether `chargeback_refund` payables cover the chargeback. The sign of their amounts is unconfirmed."""
    reply = await call(line, requests.list_payables(charge.id))
    if reply.status >= 400:
        # An account that cannot list payables must still have its loss booked.
        return False
    payables = [read_as(_Payable, each) for each in read_as(Page, parse_json(reply.body)).data]
    taken, returned = (
        sum(abs(each.amount) for each in payables if (each.type, each.charge_id) == (kind, charge.id))
        for kind in ("chargeback", "chargeback_refund")
    )
    return returned > 0 and returned >= taken


async def _from_stone(
    update: DisputeUpdate, charge: Charge, case: DisputeCase, url: HttpUrl, line: PagarmeClient
) -> DisputeUpdate | None:
    """Finds Stone's dispute by `gateway_id`. That match is unconfirmed, so the amount is checked too."""
    rows = await _list_disputes(case, url, line) if charge.gateway_id else []
    ours = [row for row in rows if str(row.get("transactionId")) == str(charge.gateway_id)]
    if not ours:
        return None
    row = max(ours, key=lambda each: str(each.get("createdAt")))
    dispute = read_as(_Dispute, row)
    amount = int(dispute.chargeback_amount.amount * 100)
    if amount > (charge.paid_amount or charge.amount):
        return None
    status = _STATUSES.get(dispute.status)
    return replace(
        update,
        status=status,
        amount=amount,
        reason_code=dispute.reason.code,
        reason_text=dispute.reason.description,
        respond_by=dispute.response_deadline,
        may_change=status is not DisputeStatus.WON,
        original=scrub(row, _KEPT_FIELDS),
    )


async def _list_disputes(case: DisputeCase, url: HttpUrl, line: PagarmeClient) -> list[dict[str, Any]]:
    """Lists Stone's disputes, or none if it refuses the key. That it accepts the key is unconfirmed."""
    since = (case.payment.created_at - _CLOCK_MARGIN).astimezone(UTC)
    query = {"createdAt__gte": f"{since:%Y-%m-%dT%H:%M:%S}", "limit": "100"}
    rows: list[dict[str, Any]] = []
    for _ in range(_MAX_PAGES):
        address = f"{str(url).rstrip('/')}/v1/disputes?{urlencode(query)}"
        reply = await call(line, ProviderRequest("GET", address))
        if reply.status >= 400:
            return []
        page = read_as(_Disputes, parse_json(reply.body))
        rows += page.data
        if not (page.data and page.page.forward_cursor):
            break
        query["forwardCursor"] = page.page.forward_cursor
    return rows
