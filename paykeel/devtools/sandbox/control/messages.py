"""Parses the control API's requests and formats its responses."""

from collections.abc import Collection
from typing import TypeVar

from aiohttp import web
from pydantic import ValidationError

from paykeel.devtools.sandbox.database import Table
from paykeel.devtools.sandbox.fields import StrictJson, first_problem
from paykeel.devtools.sandbox.records import Charge, Dispute, Json, Refund

Body = TypeVar("Body", bound=StrictJson)
Record = TypeVar("Record")

ENTRY_FIELDS = ("id", "connector", "reference", "order", "status", "amount", "currency")


class BadControlRequest(Exception):
    def __init__(self, status: int, code: str, message: str) -> None:
        super().__init__(message)
        self.status = status
        self.code = code

    def response(self) -> web.Response:
        return web.json_response({"error": {"code": self.code, "message": str(self)}}, status=self.status)


def invalid(message: str) -> BadControlRequest:
    return BadControlRequest(400, "invalid_request", message)


def parse(shape: type[Body], body: bytes) -> Body:
    try:
        return shape.model_validate_json(body or b"{}")
    except ValidationError as error:
        raise invalid(first_problem(error)) from error


def check_choice(field: str, value: str | None, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        raise invalid(f"{field}: must be one of {', '.join(choices)}")


def filters(request: web.Request, *known: str) -> dict[str, str]:
    """Return the query's filters. Reject an unknown one, since ignoring it would match every payment."""
    for name in request.query:
        check_choice(f"filter {name}", name, known)
    return {name: value for name, value in request.query.items() if value}


def find(table: Table[Record], request: web.Request) -> Record:
    record = table.first(id=request.match_info["id"])
    if record is None:
        raise BadControlRequest(404, "not_found", f"Nothing here has the id {request.match_info['id']}.")
    return record


def pick(record: object, *fields: str) -> Json:
    return {field: getattr(record, field) for field in fields}


def book_entry(record: Charge | Refund | Dispute) -> Json:
    if isinstance(record, Dispute):
        own = ("charge", "respond_by", "evidence", "submissions")
        return pick(record, *(name for name in ENTRY_FIELDS if name != "reference"), *own)
    if isinstance(record, Refund):
        return pick(record, *ENTRY_FIELDS, "charge")
    return pick(record, *ENTRY_FIELDS, "amount_captured", "amount_refunded", "method")
