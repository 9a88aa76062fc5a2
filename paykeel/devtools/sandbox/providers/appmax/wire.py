from datetime import datetime
from typing import TypeVar
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ConfigDict, ValidationError

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import CallError, Reply
from paykeel.devtools.sandbox.records import Note

NAME = "appmax"

_BRASILIA = ZoneInfo("America/Sao_Paulo")
_FAILURES = {401: "Unauthenticated.", 403: "Unauthorized", 404: "Not found.", 429: "Too Many Attempts."}


class Body(BaseModel):
    model_config = ConfigDict(strict=True)


BodyT = TypeVar("BodyT", bound=BaseModel)


def parse(shape: type[BodyT], body: str | bytes) -> BodyT:
    try:
        return shape.model_validate_json(body)
    except ValidationError as error:
        fields = {".".join(map(str, each["loc"])) or "body": [each["msg"]] for each in error.errors()}
        raise CallError(Reply(422, {"errors": {"message": fields}})) from error


def invalid(field: str, complaint: str) -> CallError:
    return CallError(Reply(422, {"errors": {"message": {field: [complaint]}}}))


def refused(status: int, message: str) -> CallError:
    return CallError(Reply(status, {"error": {"message": message}, "data": []}))


def failure(status: int) -> Reply:
    return Reply(status, {"message": _FAILURES.get(status, "Server Error" if status >= 500 else "Refused.")})


def local_time(seconds: int) -> str:
    return f"{datetime.fromtimestamp(seconds, _BRASILIA):%Y-%m-%d %H:%M:%S}"


def next_number(books: Books, kind: str) -> int:
    """Each kind of id has one counter for all stores, so a customer and an order can share an id."""
    name = f"{NAME} last {kind}"
    counter = books.notes.first(id=name) or Note(id=name, connector=NAME, api_key="", kind="counter")
    number: int = counter.data.get("number", 7000) + 1
    counter.data = {"number": number}
    books.notes.save(counter)
    return number
