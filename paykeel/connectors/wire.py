"""Parses, filters and verifies what providers send."""

import hmac
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, Field, StringConstraints, ValidationError

from paykeel.connectors.client import CallFailed
from paykeel.connectors.contract import BadSignature
from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.domain.text import storable_json
from paykeel.runtime.clock import now

_SIGNATURE_TOLERANCE = 300

# Safe in a URL's path, and short enough to index.
WireId = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.:-]{0,254}$")]
WireAmount = Annotated[int, Field(strict=True, ge=0, lt=10**15)]
WireCurrency = Annotated[str, StringConstraints(pattern=r"^[A-Za-z]{3}$", to_upper=True)]

T = TypeVar("T")
ModelT = TypeVar("ModelT", bound=BaseModel)


class Named(BaseModel):
    """Any provider object of which only the id is needed."""

    id: WireId


class EventEnvelope(BaseModel):
    id: str | None = None
    type: str
    data: dict[str, Any] = Field(default_factory=dict)


class Unreadable(CallFailed):
    """The provider's response cannot be understood, so the outcome is unknown."""

    def __init__(self) -> None:
        super().__init__(Outcome(Result.UNKNOWN, fault=Fault.UNREADABLE))


def parse_json(body: bytes) -> dict[str, Any]:
    """Parses a JSON object, replacing any values that PostgreSQL cannot store."""
    try:
        parsed = storable_json(json.loads(body.decode(errors="replace")))
    except (ValueError, RecursionError):
        raise Unreadable from None
    if not isinstance(parsed, dict):
        raise Unreadable
    return parsed


def read_as(model: type[ModelT], value: Any) -> ModelT:
    try:
        return model.model_validate(value)
    except ValidationError:
        raise Unreadable from None


def read_status(meanings: Mapping[str, T], status: str) -> T:
    """Translates a provider's status. One that is not listed raises Unreadable."""
    if status not in meanings:
        raise Unreadable
    return meanings[status]


def read_listed(read: Callable[[Any], Outcome], body: Any, reference: str) -> Outcome:
    """Reads a listed record. An unreadable one becomes `unknown`, so the rest of the list is still read."""
    try:
        return read(body)
    except Unreadable as error:
        return replace(error.outcome, reference=reference)


def scrub(value: Any, allowed: Iterable[str]) -> dict[str, Any]:
    """Keeps the plain values at the allowed paths, such as `error.code`, and nothing else."""
    kept: dict[str, Any] = {}
    for path in allowed:
        *parents, name = path.split(".")
        found = value
        for key in (*parents, name):
            found = found.get(key) if isinstance(found, dict) else None
        if isinstance(found, str | int):
            holder = kept
            for key in parents:
                holder = holder.setdefault(key, {})
            holder[name] = found[:500] if isinstance(found, str) else found
    return kept


def verify_timestamped_signature(header: str, body: bytes, secrets: Iterable[str]) -> None:
    """Checks `t=<seconds>,v1=<hex>[,v1=<hex>]`, where each `v1` is an HMAC-SHA256 of `<t>.<body>`."""
    parts = [part.strip().partition("=") for part in header.split(",")]
    timestamp = next((value for name, _, value in parts if name == "t"), "")
    if not (timestamp.isascii() and timestamp.isdigit() and len(timestamp) <= 12):
        raise BadSignature("The signature header is missing or malformed.")
    expected = [
        hmac.digest(secret.encode(), f"{timestamp}.".encode() + body, "sha256").hex() for secret in secrets
    ]
    offered = (value for name, _, value in parts if name == "v1" and value.isascii())
    if not any(hmac.compare_digest(ours, theirs) for theirs in offered for ours in expected):
        raise BadSignature("No signature matches the account's webhook secret.")
    check_recent(int(timestamp))


def check_recent(signed_at: int) -> None:
    """Rejects a signature whose time is too far from now, so that a captured webhook cannot be replayed."""
    if abs(now().timestamp() - signed_at) > _SIGNATURE_TOLERANCE:
        raise BadSignature("The signature's time is more than 5 minutes from now.")
