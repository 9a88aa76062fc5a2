"""Request errors. Each has a stable code, and a message that names the cause without repeating input."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, Self

from paykeel.domain.text import contains_card_number

CARD_NUMBER_REFUSED = (
    "card_number_refused",
    "Paykeel never accepts card numbers. Send a token from the provider's browser script.",
)

_PLAIN_NAME = re.compile(r"(?!.*\d{5})[A-Za-z_][A-Za-z0-9_-]{0,39}")
_VALIDATION_CODES = {"missing": "missing_field", "extra_forbidden": "unknown_field"}
_VALIDATION_MESSAGES = {
    "missing": "This field is required.",
    "extra_forbidden": "There is no such field.",
    "model_attributes_type": "This must be a JSON object.",
    "model_type": "This must be a JSON object.",
}


def field_path(parts: Iterable[str | int]) -> str:
    """Joins a field's path. Field names are user input too, so an unusual name is shown as `*`."""
    named = (part for part in parts if part != "[key]")
    return ".".join(
        str(part) if isinstance(part, int) or _PLAIN_NAME.fullmatch(part) else "*" for part in named
    )


def _holds_card_number(value: object) -> bool:
    return contains_card_number(json.dumps(value, ensure_ascii=False, default=str)[:1000])


class Failure(Exception):
    """A command cannot continue. The message is one line, with the cause and how to fix it."""


class RequestError(Exception):
    def __init__(self, code: str, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.field = field


class InvalidInput(RequestError):
    """The request could never succeed as it is written."""

    @classmethod
    def from_validation(cls, fault: Mapping[str, Any], *, within: str | None = None) -> Self:
        """Converts a pydantic error. Paykeel's own validators put the error code in its `type`."""
        kind = fault["type"]
        field = field_path([within, *fault["loc"]] if within else fault["loc"]) or None
        if kind == "extra_forbidden" and _holds_card_number(fault["input"]):
            return cls(*CARD_NUMBER_REFUSED, field=field)
        if kind == "missing" and field is None:
            return cls("missing_body", "This request needs a JSON object as its body.")
        code = kind if fault.get("ctx", {}).get("ours") else _VALIDATION_CODES.get(kind, "invalid_field")
        message = fault["msg"].removeprefix("Value error, ").rstrip(".") + "."
        return cls(code, _VALIDATION_MESSAGES.get(kind, message), field=field)


class Conflict(RequestError):
    """The request does not fit the present state."""


class TryLater(RequestError):
    """The same request can succeed later."""


class TooManyTries(RequestError):
    def __init__(self, retry_after: float) -> None:
        super().__init__("too_many_card_tries", "Too many cards were tried. Wait, or use another method.")
        self.retry_after = math.ceil(retry_after)


class NotFound(RequestError):
    """There is no such object, or it is another merchant's."""

    def __init__(self, noun: str, *, field: str | None = None) -> None:
        super().__init__("not_found", f"There is no such {noun}.", field=field)
