"""EPX's formats: transaction numbers, dollars, Server Post's XML, and the JSON of Custom Pay and North."""

import json
import re
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Self
from urllib.parse import urlencode
from xml.etree import ElementTree

from iso4217 import Currency

from paykeel.connectors import (
    CallFailed,
    FailureCode,
    Fault,
    Operation,
    Outcome,
    ProviderError,
    ProviderRequest,
    Reply,
    Result,
    Unreadable,
)
from paykeel.connectors.epx.config import EpxClient

_DECIMAL = re.compile(r"([0-9]{0,12})(?:\.([0-9]{1,2})0*)?")
_CURRENCIES = {each.number: each.code for each in Currency}
Fields = dict[str, str]
_ACCESS_DENIED = {
    401: "The account's custom_pay_key, or its North client id and secret, are not accepted.",
    403: "The account's four-part key, or its north_merchant_id, has no access.",
}


@dataclass(frozen=True)
class Pair:
    """A transaction's BATCH_ID and TRAN_NBR. Joined by a hyphen, they are the provider reference."""

    batch: int
    number: int

    @classmethod
    def on(cls, moment: datetime, number: int) -> Self:
        return cls(int(f"{moment.astimezone(UTC):%Y%m%d}"), number)

    @classmethod
    def of(cls, operation: Operation) -> Self:
        return cls.on(operation.created_at, operation.number)

    @classmethod
    def of_payment(cls, operation: Operation) -> Self:
        batch, _, number = (operation.payment_reference or "").partition("-")
        return cls.read(batch, number) or cls.of(operation)

    @classmethod
    def extra(cls, operation: Operation) -> Self:
        """A pair for an extra call that reuses the number. Its nine-digit batch cannot clash with a date."""
        return cls(10**8 + secrets.randbelow(9 * 10**8), operation.number)

    @classmethod
    def read(cls, batch: str, number: str) -> Self | None:
        is_pair = all(part.isascii() and part.isdigit() and len(part) <= 10 for part in (batch, number))
        return cls(int(batch), int(number)) if is_pair else None

    @property
    def fields(self) -> dict[str, str]:
        return {"BATCH_ID": str(self.batch), "TRAN_NBR": str(self.number)}

    def __str__(self) -> str:
        return f"{self.batch}-{self.number}"


def to_dollars(cents: int) -> str:
    return f"{cents // 100}.{cents % 100:02}"


def to_cents(dollars: str) -> int:
    found = _DECIMAL.fullmatch(dollars)
    if not (dollars and found):
        raise Unreadable
    return int(found[1] or 0) * 100 + int((found[2] or "").ljust(2, "0"))


def currency_of(number: str) -> str:
    try:
        return _CURRENCIES[int(number)]
    except (ValueError, KeyError):
        raise Unreadable from None


async def post(line: EpxClient, request: ProviderRequest) -> Fields:
    """Sends a request. EPX defines no HTTP status but 200, so even a 429 leaves the outcome unknown."""
    try:
        reply = await line.exchange(request, {}, secret_body=mac_of(line))
    except CallFailed as failure:
        if line.first_reply and failure.outcome.result is Result.NOT_SENT:
            raise CallFailed(Outcome(Result.UNKNOWN, fault=Fault.RATE_LIMITED)) from None
        raise
    return answer_to(request, reply)


def mac_of(line: EpxClient) -> str:
    return "&" + urlencode({"MAC": line.secret.mac.get_secret_value()}) if line.secret.mac else ""


def answer_to(request: ProviderRequest, reply: Reply) -> Fields:
    if reply.status != 200:
        raise Unreadable
    fields = read_fields(reply.body)
    echoed = pair_in(fields)
    if echoed and request.key and str(echoed) != request.key:
        raise Unreadable
    return fields


def pair_in(fields: Fields) -> Pair | None:
    return Pair.read(fields.get("BATCH_ID", ""), fields.get("TRAN_NBR", ""))


def read_fields(body: bytes) -> Fields:
    """Parses an XML response, leaving out blank fields."""
    text = body.decode("utf-8-sig", errors="replace").strip()
    # A document type could define entities that expand without end.
    if "<!DOCTYPE" in text:
        raise Unreadable
    try:
        root = ElementTree.fromstring(text)
    except (ElementTree.ParseError, ValueError):
        raise Unreadable from None
    found = ((each.get("KEY", ""), (each.text or "").strip()) for each in root.iter("FIELD"))
    return {name: value for name, value in found if value}


def require_access(reply: Reply) -> None:
    if cause := _ACCESS_DENIED.get(reply.status):
        error = ProviderError(cause, request_id=reply.headers.get("request-id"))
        raise CallFailed(Outcome(Result.UNKNOWN, failure_code=FailureCode.PROVIDER_CREDENTIALS, error=error))


def json_in(reply: Reply) -> dict[str, Any]:
    """Parses a 200 or 201. For a token request, North's specification says 201 and its sample code 200."""
    require_access(reply)
    try:
        # Keep amounts as text, so that they never become floats.
        body = json.loads(reply.body.decode(errors="replace"), parse_float=str)
    except (ValueError, RecursionError):
        raise Unreadable from None
    if reply.status not in (200, 201) or not isinstance(body, dict):
        raise Unreadable
    return body
