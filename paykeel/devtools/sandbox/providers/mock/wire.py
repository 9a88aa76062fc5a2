from collections.abc import Callable
from typing import TypeVar
from urllib.parse import parse_qsl

from pydantic import BaseModel, Field, ValidationError

from paykeel.devtools.sandbox.database import Table
from paykeel.devtools.sandbox.fields import StrictJson, first_problem
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Reply
from paykeel.devtools.sandbox.records import Charge, Dispute, Json, Refund

Body = TypeVar("Body", bound=StrictJson)
Found = TypeVar("Found", Charge, Refund, Dispute)

PAGE_SIZE = 100


class Paging(BaseModel, extra="forbid"):
    since: int = Field(ge=0, lt=10**12)
    after: str | None = None


def page(ctx: CallContext, table: Table[Found], show: Callable[[Found], Json]) -> Reply:
    try:
        paging = Paging.model_validate(dict(parse_qsl(ctx.call.query)))
    except ValidationError as wrong:
        raise CallError(error(400, "invalid_request", first_problem(wrong))) from wrong
    conditions: dict[str, object] = {
        **{f"{column} = ?": value for column, value in ctx.account.items()},
        "created >= ?": paging.since,
        "rowid > ?": paging.after and table.position(paging.after),
    }
    found = table.select(conditions, limit=PAGE_SIZE + 1)
    cursor = found[PAGE_SIZE - 1].id if len(found) > PAGE_SIZE else None
    return Reply(200, {"data": [show(each) for each in found[:PAGE_SIZE]], "next_cursor": cursor})


def error(status: int, code: str, message: str) -> Reply:
    return Reply(status, {"error": {"code": code, "message": message}})


def parse(shape: type[Body], call: Call) -> Body:
    try:
        return shape.model_validate_json(call.body or "{}")
    except ValidationError as wrong:
        raise CallError(error(400, "invalid_request", first_problem(wrong))) from wrong


def only(found: list[Found], kind: str) -> Found:
    if not found:
        raise CallError(error(404, "not_found", f"There is no such {kind}."))
    return found[0]
