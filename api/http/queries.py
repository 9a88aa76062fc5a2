"""Rejects unexpected query parameters: `/capture?amount=500` must not silently capture in full."""

from collections import Counter
from urllib.parse import parse_qsl

from fastapi import Request

from paykeel.domain.errors import InvalidInput, field_path
from paykeel.domain.text import is_storable


async def check_query(request: Request) -> None:
    """Reject duplicate, invalid or unexpected parameters. A route's own model checks names and values."""
    query = request.scope["query_string"].decode(errors="surrogateescape")
    pairs = parse_qsl(query, keep_blank_values=True, errors="surrogateescape")
    counts = Counter(name for name, _ in pairs)
    for name, value in pairs:
        if not request.scope["route"].dependant.query_params:
            code, message = "unknown_field", "This route takes no query parameters."
        elif counts[name] > 1:
            code, message = "duplicate_field", "This parameter is given twice."
        elif not is_storable(name + value):
            code, message = "invalid_text", "Text must be UTF-8, and cannot hold a NUL character."
        else:
            continue
        raise InvalidInput(code, message, field=field_path([name]))
