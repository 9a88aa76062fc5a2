import json
from collections.abc import Callable
from datetime import UTC
from typing import TypeVar
from urllib.parse import parse_qsl

from pydantic import BaseModel, ValidationError

from paykeel.devtools.sandbox.provider import Call, CallError, Reply
from paykeel.devtools.sandbox.providers.pagarme.parameters import Listing
from paykeel.devtools.sandbox.records import Charge, Invoice, Json, Subscription

LARGEST_PAGE = 30

Body = TypeVar("Body", bound=BaseModel)
Entry = TypeVar("Entry", Charge, Subscription, Invoice)


def refusal(status: int, message: str) -> CallError:
    return CallError(Reply(status, {"message": message}))


def invalid(call: Call, field: str, message: str) -> CallError:
    echo = json.loads(call.body or "{}")
    body = {"message": "The request is invalid.", "errors": {field: [message]}, "request": echo}
    return CallError(Reply(422, body))


def parse(shape: type[Body], call: Call) -> Body:
    try:
        return shape.model_validate_json(call.body or "{}")
    except ValidationError as error:
        problem = error.errors()[0]
        if problem["type"] == "json_invalid":
            raise refusal(400, "The request is invalid.") from error
        raise invalid(call, ".".join(map(str, problem["loc"])), problem["msg"]) from error


def listing_of(call: Call) -> Listing:
    try:
        return Listing.model_validate(dict(parse_qsl(call.query)))
    except ValidationError as error:
        raise refusal(400, "The request is invalid.") from error


def page(call: Call, asked: Listing, found: list[Entry], show: Callable[[Entry], Json]) -> Reply:
    """Return one page of a list, newest first."""
    if since := asked.created_since:
        earliest = since.replace(tzinfo=since.tzinfo or UTC).timestamp()
        found = [entry for entry in found if entry.created >= earliest]
    size = min(asked.size, LARGEST_PAGE)
    shown = found[::-1][(asked.page - 1) * size : asked.page * size]
    # Pagar.me's own links point at an older version of its API.
    link = {"next": f"https://pagarme.example/core/v1{call.route}?page={asked.page + 1}&size={size}"}
    paging = {"total": len(found), **(link if asked.page * size < len(found) else {})}
    return Reply(200, {"data": [show(entry) for entry in shown], "paging": paging})
