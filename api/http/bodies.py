"""Reads request bodies, with limits on size and time, and stricter rules than JSON's grammar."""

import asyncio
import json
import math
from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute
from starlette.requests import ClientDisconnect

from api.http.auth import check_key
from api.http.backend import backend_of
from api.http.problems import HttpError
from paykeel.domain.errors import InvalidInput, field_path
from paykeel.domain.text import is_storable

MAX_BODY_BYTES = 1024 * 1024
MAX_DEPTH = 32

_MAX_DIGITS = 30
_GIVEN_TWICE = object()


class JsonRoute(APIRoute):
    """Authenticates, then reads and checks the JSON body, and only then passes it to FastAPI."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_checked(request: Request) -> Response:
            if self.body_field:
                await check_key(request, self)
                request._body = (await read_bytes(request)).strip()
                if request._body:
                    _require_json(request)
                    request._json = parse(request._body)
            return await handle(request)

        return handle_checked


async def read_bytes(
    request: Request, limit: int = MAX_BODY_BYTES, too_large: HttpError | None = None
) -> bytes:
    too_large = too_large or HttpError(413, "body_too_large", "The body is larger than 1 MiB.")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    timeout = (await backend_of(request)).database.settings.body_timeout
    try:
        async with asyncio.timeout(timeout):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise too_large
    except TimeoutError:
        message = f"The body did not arrive within {timeout:g} s."
        raise HttpError(408, "body_too_slow", message, headers={"Connection": "close"}) from None
    except ClientDisconnect:
        raise HttpError(400, "bad_request", "The connection closed before the body ended.") from None
    return bytes(body)


def parse(body: bytes) -> Any:
    try:
        value = json.loads(body, object_pairs_hook=_marking_duplicates, parse_int=_capped_int)
    except json.JSONDecodeError as error:
        message = f"The body is not valid JSON: see line {error.lineno}, column {error.colno}."
        raise HttpError(400, "invalid_json", message) from None
    except UnicodeDecodeError:
        raise HttpError(400, "invalid_json", "The body is not valid UTF-8.") from None
    except RecursionError:
        raise _too_deep() from None
    _check(value, [])
    return value


def _require_json(request: Request) -> None:
    media_type = request.headers.get("content-type", "application/json").partition(";")[0].strip().lower()
    if media_type != "application/json":
        message = "Send the body as JSON, with `Content-Type: application/json`."
        raise HttpError(415, "unsupported_media_type", message, field="Content-Type")


def _marking_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Mark duplicate keys for rejection, because parsers disagree on which value wins."""
    fields: dict[str, Any] = {}
    for name, value in pairs:
        fields[name] = _GIVEN_TWICE if name in fields else value
    return fields


def _capped_int(digits: str) -> int:
    """Truncate a huge number. It is still out of range, so its field's own check reports it."""
    return int(digits[:_MAX_DIGITS])


def _check(value: Any, path: list[str | int]) -> None:
    if value is _GIVEN_TWICE:
        raise InvalidInput("duplicate_field", "This field is given twice.", field=field_path(path))
    if isinstance(value, str) and not is_storable(value):
        message = "Text cannot hold a NUL character or half of a surrogate pair."
        raise InvalidInput("invalid_text", message, field=field_path(path) or None)
    if isinstance(value, float) and not math.isfinite(value):
        raise InvalidInput("invalid_field", "This is not a finite number.", field=field_path(path) or None)
    if isinstance(value, dict | list):
        if len(path) >= MAX_DEPTH:
            raise _too_deep()
        for name, item in value.items() if isinstance(value, dict) else enumerate(value):
            path.append(name)
            _check(name, path)
            _check(item, path)
            path.pop()


def _too_deep() -> HttpError:
    return HttpError(400, "body_too_deep", f"The body is nested more than {MAX_DEPTH} levels deep.")
