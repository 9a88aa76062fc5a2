"""Stripe's form encoding (`metadata[order]=1&expand[]=latest_charge`) and its paging."""

import re
from collections.abc import Callable
from typing import Annotated, TypeVar
from urllib.parse import parse_qsl

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import PydanticCustomError

from paykeel.devtools.sandbox.database import Table
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.stripe.errors import invalid, missing
from paykeel.devtools.sandbox.records import Json

NAME = re.compile(r"[^\[\]]+(\[[^\[\]]*\]){0,8}")
ERROR_CODES = {
    "extra_forbidden": "parameter_unknown",
    "missing": "parameter_missing",
    "integer": "parameter_invalid_integer",
    "greater_than": "parameter_invalid_integer",
}
Record = TypeVar("Record")


class Form(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


Parsed = TypeVar("Parsed", bound=Form)
Item = TypeVar("Item")


def _integer(text: object) -> int:
    if not isinstance(text, str) or not re.fullmatch(r"-?[0-9]{1,18}", text):
        raise PydanticCustomError("integer", "must be an integer")
    return int(text)


def _boolean(text: object) -> bool:
    if text not in ("true", "false"):
        raise PydanticCustomError("boolean", "must be true or false")
    return text == "true"


def _array(indexed: object) -> list[object]:
    if not isinstance(indexed, dict) or not all(index.isdigit() for index in indexed):
        raise PydanticCustomError("array", "must be an array")
    return list(indexed.values())


Integer = Annotated[int, BeforeValidator(_integer)]
Boolean = Annotated[bool, BeforeValidator(_boolean)]
Array = Annotated[list[Item], BeforeValidator(_array)]


def pairs(call: Call) -> list[tuple[str, str]]:
    return parse_qsl(f"{call.query}&{call.body}", keep_blank_values=True)


def parse(shape: type[Parsed], call: Call) -> Parsed:
    fields = _nest(pairs(call))
    if "payment_method_types" in fields:
        raise invalid(
            "payment_method_types is no longer supported. Use allowed_payment_method_types.",
            param="payment_method_types",
            code="payment_method_types_no_longer_supported",
        )
    try:
        return shape.model_validate(fields)
    except ValidationError as error:
        raise _explain(error) from error


def _nest(flat: list[tuple[str, str]]) -> Json:
    fields: Json = {}
    for name, value in flat:
        if not NAME.fullmatch(name):
            raise invalid(f"Invalid parameter name: {name}", param=name)
        *parents, leaf = name.replace("]", "").split("[")
        branch = fields
        for parent in parents:
            branch = branch.setdefault(parent, {})
            if not isinstance(branch, dict):
                raise invalid(f"{parent} was sent both as a value and as a hash.", param=name)
        branch[leaf or str(len(branch))] = value
    return fields


def _explain(error: ValidationError) -> CallError:
    problem = error.errors()[0]
    first, *rest = (part for part in problem["loc"] if part != "[key]")
    param = f"{first}" + "".join(f"[{part}]" for part in rest)
    message = {
        "extra_forbidden": f"Received unknown parameter: {param}",
        "missing": f"Missing required param: {param}",
    }.get(problem["type"], f"Invalid {param}: {problem['msg'].removeprefix('Value error, ')}")
    return invalid(message, param=param, code=ERROR_CODES.get(problem["type"]))


class Period(Form):
    gt: Integer | None = None
    gte: Integer | None = None
    lt: Integer | None = None
    lte: Integer | None = None


class Paging(Form):
    limit: Annotated[Integer, Field(ge=1, le=100)] = 10
    starting_after: str | None = None
    ending_before: str | None = None
    created: Period = Field(default_factory=Period)


def page(
    ctx: CallContext,
    table: Table[Record],
    paging: Paging,
    show: Callable[[Record], Json],
    **equal: str | None,
) -> Reply:
    """Return one page of a list: newest first, and paged by the id at either end."""

    def position(cursor: str | None, param: str) -> int | None:
        if cursor is None:
            return None
        if table.first(id=cursor, **ctx.account) is None:
            raise missing("object", cursor, param)
        return table.position(cursor)

    if paging.starting_after and paging.ending_before:
        raise invalid("Send only one of starting_after and ending_before.", param="ending_before")
    conditions: dict[str, object] = {
        **{f"{column} = ?": value for column, value in {**ctx.account, **equal}.items()},
        "rowid < ?": position(paging.starting_after, "starting_after"),
        "rowid > ?": position(paging.ending_before, "ending_before"),
        "created > ?": paging.created.gt,
        "created >= ?": paging.created.gte,
        "created < ?": paging.created.lt,
        "created <= ?": paging.created.lte,
    }
    backwards = paging.ending_before is not None
    found = table.select(conditions, newest_first=not backwards, limit=paging.limit + 1)
    data = [show(record) for record in found[: paging.limit]]
    listed = {"has_more": len(found) > paging.limit, "data": data[::-1] if backwards else data}
    return Reply(200, {"object": "list", "url": ctx.call.route, **listed})
