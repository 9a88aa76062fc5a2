"""Every error is an RFC 9457 problem with a stable `code`. No error echoes the caller's input."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus

import structlog
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from psycopg.errors import LockNotAvailable
from pydantic import BaseModel, ConfigDict
from starlette.exceptions import HTTPException

from paykeel.db.unit_of_work import UNAVAILABLE
from paykeel.domain.errors import Conflict, InvalidInput, NotFound, RequestError, TooManyTries, TryLater
from paykeel.integrations.files import StorageUnavailable
from paykeel.runtime import metrics

log = structlog.get_logger()

MEDIA_TYPE = "application/problem+json"

_Headers = Mapping[str, str] | None
_MAX_LISTED_FAULTS = 20
_STATUSES = {InvalidInput: 422, Conflict: 409, NotFound: 404, TooManyTries: 429, TryLater: 503}
_ROUTING_PROBLEMS = {
    404: ("not_found", "There is no such route. The routes are listed at /docs."),
    405: ("method_not_allowed", "This route does not take that method."),
}


class Fault(BaseModel):
    code: str
    detail: str
    field: str | None


class Problem(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)

    type: str = "about:blank"
    title: str
    status: int
    code: str
    """A stable code for programs to branch on."""
    detail: str
    """The cause, for people. Its wording can change."""
    field: str | None = None
    """The field, parameter or header at fault, such as `payment_method.token`."""
    errors: list[Fault] | None = None
    """If several fields are at fault, the first 20 errors."""


class HttpError(RequestError):
    """An error about the HTTP exchange itself, with its own status code."""

    def __init__(
        self, status: int, code: str, message: str, *, field: str | None = None, headers: _Headers = None
    ) -> None:
        super().__init__(code, message, field=field)
        self.status = status
        self.headers = headers


def status_of(error: RequestError) -> int:
    return error.status if isinstance(error, HttpError) else _STATUSES.get(type(error), 400)


def problem_response(error: RequestError, others: Sequence[RequestError] = ()) -> Response:
    status = status_of(error)
    headers: _Headers = {"Retry-After": "5"} if isinstance(error, TryLater) else None
    if isinstance(error, HttpError):
        headers = error.headers
    if isinstance(error, TooManyTries):
        headers = {"Retry-After": str(error.retry_after)}
    metrics.HTTP_ERRORS.labels(error.code).inc()
    faults = [Fault(code=each.code, detail=each.message, field=each.field) for each in (error, *others)]
    problem = Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        **faults[0].model_dump(),
        errors=faults if others else None,
    )
    return Response(problem.model_dump_json(exclude_none=True), status, headers, MEDIA_TYPE)


def handle_errors(app: FastAPI) -> None:
    app.exception_handler(RequestError)(_refused)
    app.exception_handler(RequestValidationError)(_invalid)
    app.exception_handler(HTTPException)(_not_routed)
    app.exception_handler(StorageUnavailable)(_no_storage)
    for error in UNAVAILABLE:
        app.exception_handler(error)(_unavailable)


async def _refused(_: Request, error: RequestError) -> Response:
    return problem_response(error)


async def _invalid(_: Request, error: RequestValidationError) -> Response:
    # Drop the location's first part, which only says body, query or header.
    faults = ({**fault, "loc": fault["loc"][1:]} for fault in error.errors()[:_MAX_LISTED_FAULTS])
    first, *others = (InvalidInput.from_validation(fault) for fault in faults)
    return problem_response(first, others)


async def _not_routed(_: Request, error: HTTPException) -> Response:
    code, message = _ROUTING_PROBLEMS.get(error.status_code, ("bad_request", "The request cannot be read."))
    return problem_response(HttpError(error.status_code, code, message, headers=error.headers))


async def _unavailable(_: Request, error: Exception) -> Response:
    cause = getattr(error, "orig", error)
    if isinstance(cause, LockNotAvailable):
        log.warning("gave up waiting for a lock")
        message = (
            "Another change holds this object's lock. Send the request again, with the same Idempotency-Key."
        )
        return problem_response(HttpError(503, "locked", message, headers={"Retry-After": "1"}))
    log.warning("PostgreSQL is unavailable", cause=type(cause).__name__)
    message = "The database is unavailable. Send the request again, with the same Idempotency-Key."
    return problem_response(HttpError(503, "database_unavailable", message, headers={"Retry-After": "1"}))


async def _no_storage(_: Request, error: Exception) -> Response:
    log.error("storage unavailable", cause=str(error))
    return problem_response(TryLater("storage_unavailable", "Files cannot be stored or read now."))
