from typing import TypeVar

from pydantic import ValidationError

from paykeel.devtools.sandbox.fields import StrictJson
from paykeel.devtools.sandbox.provider import Call, CallError, Notice, Reply
from paykeel.devtools.sandbox.records import Json, new_id, unix_now

Body = TypeVar("Body", bound=StrictJson)

NO_SUCH_ID = "The id provided does not exist"


def error(status: int, description: str, *, field: str | None = None, reason: str = "NA") -> Reply:
    code = "SERVER_ERROR" if status >= 500 else "BAD_REQUEST_ERROR"
    body = {"code": code, "description": description, "field": field, "reason": reason}
    return Reply(status, {"error": {**body, "metadata": {}, "source": "NA", "step": "NA"}})


def bad_request(description: str, *, field: str | None = None, reason: str = "NA") -> CallError:
    return CallError(error(400, description, field=field, reason=reason))


def parse(shape: type[Body], call: Call) -> Body:
    try:
        return shape.model_validate_json(call.body or "{}")
    except ValidationError as wrong:
        fault = wrong.errors()[0]
        field = str(fault["loc"][0]) if fault["loc"] else None
        raise CallError(error(400, fault["msg"], field=field, reason="input_validation_failed")) from wrong


def notice(event_type: str, **entities: Json) -> Notice:
    body = {
        "entity": "event",
        "account_id": "acc_sandbox",
        "event": event_type,
        "contains": list(entities),
        "payload": {name: {"entity": entity} for name, entity in entities.items()},
        "created_at": unix_now(),
    }
    return Notice(new_id("evt"), event_type, next(iter(entities.values()))["id"], body)
