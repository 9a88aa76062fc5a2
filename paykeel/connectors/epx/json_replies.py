"""Reading the JSON in which Custom Pay and North answer."""

import json
from typing import Any

from paykeel.connectors import CallFailed, FailureCode, Outcome, Reply, Result, Unreadable


def json_in(reply: Reply) -> dict[str, Any]:
    if reply.status in (401, 403):
        raise CallFailed(Outcome(Result.UNKNOWN, failure_code=FailureCode.PROVIDER_CREDENTIALS))
    try:
        # An amount stays as it was written, and never becomes a float.
        body = json.loads(reply.body.decode(errors="replace"), parse_float=str)
    except (ValueError, RecursionError):
        raise Unreadable from None
    if reply.status != 200 or not isinstance(body, dict):
        raise Unreadable
    return body
