"""`/payables`, and Stone's `/v1/disputes`. A charge stays `chargedback` even after a win."""

from urllib.parse import parse_qsl

from paykeel.devtools.sandbox.provider import CallContext, Reply
from paykeel.devtools.sandbox.providers.pagarme.objects import gateway_id, timestamp
from paykeel.devtools.sandbox.providers.pagarme.wire import refusal
from paykeel.devtools.sandbox.records import Charge, Dispute, Json

STONE = "/stone"

_STATUSES = {
    "needs_response": "WAITING_MERCHANT_EVIDENCES",
    "under_review": "WAITING_ISSUER",
    "won": "WON",
    "lost": "LOST",
}


def list_payables(ctx: CallContext) -> Reply:
    charge_id = dict(parse_qsl(ctx.call.query)).get("charge_id", "")
    found = ctx.charges(id=charge_id.replace("ch_", "or_")) or ctx.charges(id=charge_id)
    amounts = []
    for charge in (each for each in found if each.amount_captured):
        amounts.append(("credit", charge.amount_captured))
        if charge.status == "reversed":
            amounts.append(("chargeback", -charge.amount_captured))
        for dispute in ctx.books.disputes.where(**ctx.account, charge=charge.id):
            amounts.append(("chargeback", -dispute.amount))
            if dispute.status == "won":
                amounts.append(("chargeback_refund", dispute.amount))
    payables = [{"type": kind, "amount": amount, "charge_id": charge_id} for kind, amount in amounts]
    return Reply(200, {"data": payables, "paging": {}})


def list_disputes(ctx: CallContext) -> Reply:
    query = dict(parse_qsl(ctx.call.query))
    limit, cursor = query.get("limit", "5"), query.get("forwardCursor", "0")
    if not (limit.isdecimal() and cursor.isdecimal() and 1 <= int(limit) <= 100):
        raise refusal(400, "The request is invalid.")
    since, start, end = query.get("createdAt__gte", ""), int(cursor), int(cursor) + int(limit)
    found = [each for each in ctx.books.disputes.where(**ctx.account) if timestamp(each.created) >= since]
    rows = [_row(each, ctx.books.charge_of(each)) for each in found[start:end]]
    return Reply(200, {"data": rows, "page": {"forwardCursor": str(end) if end < len(found) else None}})


def _row(dispute: Dispute, charge: Charge) -> Json:
    reais = f"{dispute.amount // 100}.{dispute.amount % 100:02d}"
    return {
        "disputeId": int(dispute.id[-10:], 16),
        "transactionId": int(gateway_id(charge)),
        "createdAt": timestamp(dispute.created),
        "responseDeadline": timestamp(dispute.respond_by),
        "chargebackAmount": {"amount": reais, "currencyCode": "BRL"},
        "status": _STATUSES[dispute.status],
        "reason": {"code": "4853", "description": "COMMERCIAL_DISPUTE"},
        "stage": "CHARGEBACK",
    }
