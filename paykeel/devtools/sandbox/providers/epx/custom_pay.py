"""Custom Pay's reads, in the worst case: no ACH, no paging, and declines listed among the sales."""

import hmac
from datetime import UTC, datetime

from aiohttp import web
from pydantic import Field, ValidationError

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.fields import StrictJson, Text, first_problem
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.epx import issuer
from paykeel.devtools.sandbox.providers.epx.terminal import REFUNDS, TRANSACTION
from paykeel.devtools.sandbox.providers.epx.wire import custom_pay_key, dollars, four_part_key
from paykeel.devtools.sandbox.records import Json, Note

PREFIX = "/custompay"
NEWEST_ROWS = 500

_LISTED = ("batchid", "transaction", "authbric", "authamount", "system", "void")


class Settings(StrictJson):
    api_key: Text
    listed_rows: int = Field(ge=1, le=NEWEST_ROWS)


async def put_settings(books: Books, request: web.Request) -> web.Response:
    try:
        asked = Settings.model_validate_json(await request.read())
    except ValidationError as error:
        return web.json_response({"error": first_problem(error)}, status=422)
    name = f"epx settings {asked.api_key}"
    books.notes.save(
        Note(id=name, connector="epx", api_key=asked.api_key, kind="settings", data=asked.model_dump())
    )
    return web.json_response(asked.model_dump())


def signer_of(call: Call, books: Books) -> str:
    """Return the MAC of the account that signed this call, or an empty string."""
    signed = (call.path.partition(PREFIX)[2] + call.body).encode()
    mac = _named_account(call, books)
    signature = hmac.digest(custom_pay_key(mac).encode(), signed, "sha256").hex()
    return mac if signature == call.headers.get("epi-signature") else ""


def refusal_status(call: Call, books: Books) -> int | None:
    """403 for an unknown EPI-Id, 401 for a bad signature, and 400 without the content type."""
    if not call.api_key:
        return 401 if _named_account(call, books) or "epi-signature" not in call.headers else 403
    return None if call.headers.get("content-type") == "application/json" else 400


def _named_account(call: Call, books: Books) -> str:
    macs = (account.api_key for account in books.accounts.where(connector="epx"))
    named = call.headers.get("epi-id")
    return next((mac for mac in macs if "-".join(four_part_key(mac).values()) == named), "")


def ping(ctx: CallContext) -> Reply:
    return Reply(200, {})


def list_transactions(ctx: CallContext) -> Reply:
    settings = ctx.books.notes.first(id=f"epx settings {ctx.call.api_key}")
    limit = settings.data["listed_rows"] if settings else NEWEST_ROWS
    own: dict[str, object] = {"api_key = ?": ctx.call.api_key, "kind = ?": TRANSACTION}
    found = (_row(ctx, each) for each in ctx.books.notes.select(own, newest_first=True, limit=limit))
    return Reply(200, {"data": {"rows": [{name: row[name] for name in _LISTED} for row in found if row]}})


def get_transaction(ctx: CallContext) -> Reply:
    found = ctx.books.notes.first(**ctx.account, kind=TRANSACTION, id=ctx.call.object_id)
    wants_refund = "/refund/" in (ctx.call.route or "")
    row = _row(ctx, found) if found and (found.data["type"] in REFUNDS) == wants_refund else None
    if row is None:
        raise CallError(ctx.provider.failure(404))
    return Reply(200, {"data": row})


def _row(ctx: CallContext, transaction: Note) -> Json | None:
    data = transaction.data
    charge = ctx.books.charges.first(id=data["charge"] or "")
    if charge is None or charge.method == "ach" or charge.status == "pending":
        return None
    is_void = data.get("void") or charge.status in ("canceled", "reversed")
    amount = charge.amount if data["type"] == "CCE2" else charge.amount_captured or charge.amount
    response = "00" if data["type"] == "CCE4" else issuer.response_to(charge)
    if refund := ctx.books.refunds.first(id=data["refund"] or ""):
        if refund.status == "pending":
            return None
        amount, response, is_void = refund.amount, "00", refund.status == "failed"
    closed = data.get("closed")
    return {
        "batchid": data["batch"],
        "transaction": data["number"],
        "authbric": transaction.id,
        "authamount": float(dollars(amount)),  # a JSON number, so 8.20 arrives as 8.2
        "system": {"trantype": data["type"]},
        "void": bool(is_void),
        "response": response,
        "markedtosettle": data["type"] != "CCE2" and charge.status == "succeeded" and not is_void,
        "closeddate": closed and datetime.fromtimestamp(closed, UTC).isoformat(),
    }
