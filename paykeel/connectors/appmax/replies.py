"""Reading Appmax's replies, in the shapes of its documentation and of its example app."""

import re
from dataclasses import replace
from datetime import datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from paykeel.connectors import (
    FailureCode,
    MethodType,
    NextAction,
    Outcome,
    ProviderDetails,
    ProviderError,
    Reply,
    Result,
    Unreadable,
    parse_json,
)

# Appmax's times have no zone. Assuming this one never makes an expiry earlier than assuming UTC would.
_BRASILIA = ZoneInfo("America/Sao_Paulo")
_LONGEST_MESSAGE = 200
_MESSAGE_PATHS = ("errors.message", "error.message", "message")


def at(value: Any, path: str) -> Any:
    """What is at a path such as `data.order.id`, or None. Appmax writes an empty object as `[]`."""
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value


def text_at(value: Any, *paths: str) -> str | None:
    found = (at(value, path) for path in paths)
    return next((each for each in found if isinstance(each, str) and each), None)


def id_at(value: Any, path: str) -> str | None:
    return as_id(at(value, path))


def as_id(found: Any) -> str | None:
    """Ids come as numbers or as text."""
    is_id = type(found) in (int, str) and re.fullmatch(r"[1-9][0-9]{0,17}", str(found))
    return str(found) if is_id else None


def required(found: str | None) -> str:
    if found is None:
        raise Unreadable
    return found


def read_refusal(reply: Reply, *, of_card: bool = False) -> Outcome:
    """Reads a 4xx. Declines have no code, so a card error that names no field is taken as a decline."""
    body = parse_json(reply.body)
    message = text_at(body, *_MESSAGE_PATHS)
    fields = at(body, "errors.message")
    if isinstance(fields, dict) and fields:
        # Keep only the field names, since the messages can quote the buyer's details.
        text, is_decline = f"Invalid: {', '.join(sorted(fields))}", False
    else:
        text, is_decline = required(message), of_card and reply.status in (400, 422)
    details = ProviderDetails(response_code=str(reply.status), response_text=text[:_LONGEST_MESSAGE])
    refusal = Outcome(
        Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED, details=details, error=error_in(reply)
    )
    if is_decline:
        return replace(
            refusal, result=Result.DECLINED, failure_code=FailureCode.CARD_DECLINED, hard_decline=True
        )
    return refusal


def error_in(reply: Reply) -> ProviderError:
    """Appmax's error message for a 4xx. If several fields are at fault, the first is named."""
    request_id = reply.headers.get("request-id")
    try:
        body = parse_json(reply.body)
    except Unreadable:
        return ProviderError(request_id=request_id)
    fields = at(body, "errors.message")
    if not (isinstance(fields, dict) and fields):
        return ProviderError(text_at(body, *_MESSAGE_PATHS), request_id=request_id)
    parameter, complaints = next(iter(fields.items()))
    listed = complaints if isinstance(complaints, list) else [complaints]
    return ProviderError(" ".join(each for each in listed if isinstance(each, str)), parameter, request_id)


def read_instructions(method: MethodType, body: dict[str, Any]) -> NextAction:
    """Reads the Pix code or boleto from a payment's reply. Appmax returns them only once."""
    data = body.get("data")
    if method is MethodType.PIX:
        return NextAction(
            type="pix",
            code=required(text_at(data, "payment.pix_emv", "pix.emv_code")),
            image_url=_image_url(text_at(data, "payment.pix_qrcode", "pix.qr_code")),
            expires_at=_parse_time(text_at(data, "payment.pix_expiration_date", "pix.expires_at")),
        )
    due = _parse_time(text_at(data, "payment.boleto_expiration_date", "boleto.due_date"))
    return NextAction(
        type="boleto",
        code=required(text_at(data, "payment.boleto_digitable_line", "boleto.digitable_line")),
        url=_web_url(text_at(data, "payment.boleto_link_pdf", "boleto.pdf_url")),
        expires_at=due and datetime.combine(due.date(), time(23, 59, 59), _BRASILIA),
    )


def _parse_time(text: str | None) -> datetime | None:
    """Parses a date, or returns None, so that a bad date does not stop the buyer from getting the code."""
    try:
        moment = datetime.fromisoformat(text or "")
    except ValueError:
        return None
    return moment.replace(tzinfo=moment.tzinfo or _BRASILIA) if 2000 < moment.year < 3000 else None


def _web_url(text: str | None) -> str | None:
    return text if text and text.startswith(("https://", "http://")) else None


def _image_url(text: str | None) -> str | None:
    if text and re.fullmatch(r"[A-Za-z0-9+/]+={0,2}", text):
        return f"data:image/png;base64,{text}"
    if text and re.fullmatch(r"data:image/(png|jpeg|gif);base64,[A-Za-z0-9+/]+={0,2}", text):
        return text
    return _web_url(text)
