"""Stripe's form encoding: `metadata[order]=1&expand[]=latest_charge`."""

import re
from typing import Annotated, TypeVar
from urllib.parse import parse_qsl

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic_core import PydanticCustomError

from paykeel.devtools.sandbox.provider import Call, CallError
from paykeel.devtools.sandbox.providers.stripe.errors import invalid
from paykeel.devtools.sandbox.records import Json

NAME = re.compile(r"[^\[\]]+(\[[^\[\]]*\]){0,8}")
ERROR_CODES = {
    "extra_forbidden": "parameter_unknown",
    "missing": "parameter_missing",
    "integer": "parameter_invalid_integer",
    "greater_than": "parameter_invalid_integer",
}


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
