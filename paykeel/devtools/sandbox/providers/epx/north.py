"""North's reporting API: an access token, and a dispute search that returns at most ten rows."""

import re
from datetime import UTC, datetime

from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.epx.wire import dollars, form_of, four_part_key
from paykeel.devtools.sandbox.records import Charge, Dispute, Json

PREFIX = "/north"
TOKEN, SEARCH = f"{PREFIX}/oauth/token", f"{PREFIX}/merchant/disputes/mid/search"

_MOST_ROWS = 10
_FIND_BY = re.compile(r"findBy=byMerchant:(\d+),fromDate:([\d-]{10}),toDate:([\d-]{10})")
_STATUSES = {"needs_response": "NEW", "under_review": "PENDING", "won": "WON", "lost": "LOST"}


def caller_of(call: Call) -> str:
    if call.route == TOKEN:
        return form_of(call).get("client_secret", "")
    return call.headers.get("authorization", "").partition("Bearer north.")[2]


def issue_token(ctx: CallContext) -> Reply:
    form = form_of(ctx.call)
    is_right_grant = (form.get("grant_type"), form.get("scope")) == ("client_credentials", "all")
    if not (is_right_grant and "client_id" in form):
        raise CallError(Reply(400, {"error": "invalid_request"}))
    return Reply(201, {"access_token": f"north.{ctx.call.api_key}", "token_type": "bearer"})


def search(ctx: CallContext) -> Reply:
    asked = _FIND_BY.fullmatch(ctx.call.query)
    if asked is None or asked[1] != four_part_key(ctx.call.api_key)["MERCH_NBR"]:
        raise CallError(Reply(403 if asked else 400, {"status": "error"}))
    disputes = ctx.books.disputes.where(**ctx.account)
    found = [each for each in disputes if asked[2] <= _day(each.created) <= asked[3]]
    rows = [_row(each, ctx.books.charge_of(each)) for each in found[:_MOST_ROWS]]
    meta = {"totalDisputes": len(found), "currentResultCount": len(rows)}
    return Reply(200, {"status": "success", "data": {"meta": meta, "disputes": rows}})


def _row(dispute: Dispute, charge: Charge) -> Json:
    return {
        "caseNumber": str(int(dispute.id[-10:], 16)),
        "disputeDate": _day(dispute.created),
        "chargebackDate": _day(dispute.created),
        "disputeType": "Pre-Arbitration" if dispute.appeals else "First Chargeback",
        "status": _STATUSES[dispute.status],
        "cardBrand": "Visa",
        "cardNumberLastFour": "*4242",
        "transactionNumber": charge.details["request"]["TRAN_NBR"],
        "reasonCode": "10.4",
        "reasonDescription": "Card-absent fraud",
        "transactionAmount": float(dollars(charge.amount_captured)),
        "transactionDate": _day(charge.created),
        "chargebackAmount": float(dollars(dispute.amount)),
    }


def _day(seconds: int) -> str:
    return datetime.fromtimestamp(seconds, UTC).date().isoformat()
