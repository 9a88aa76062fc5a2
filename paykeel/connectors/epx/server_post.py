"""Calling Server Post, and reading the XML in which it and Key Exchange answer."""

from urllib.parse import urlencode
from xml.etree import ElementTree

from paykeel.connectors import (
    CallFailed,
    Fault,
    Outcome,
    ProviderClient,
    ProviderRequest,
    Reply,
    Result,
    Unreadable,
)
from paykeel.connectors.epx.config import EpxSecret
from paykeel.connectors.epx.requests import Pair

Fields = dict[str, str]


async def post(line: ProviderClient[EpxSecret], request: ProviderRequest) -> Fields:
    """Sends a request. EPX defines no HTTP status but 200, so even a 429 leaves the outcome unknown."""
    try:
        reply = await line.exchange(request, {}, secret_body=mac_of(line))
    except CallFailed as failure:
        if line.first_reply and failure.outcome.result is Result.NOT_SENT:
            raise CallFailed(Outcome(Result.UNKNOWN, fault=Fault.RATE_LIMITED)) from None
        raise
    return answer_to(request, reply)


def mac_of(line: ProviderClient[EpxSecret]) -> str:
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
