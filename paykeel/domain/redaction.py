"""Rewrites the API objects inside a JSON document, however deeply they are nested."""

import json
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]


def rewrite_objects(document: str | bytes, rewrite: Callable[[Json], Json]) -> str:
    """Passes each object that has an `object` field, such as a payment, through `rewrite`."""

    def visit(found: Json) -> Json:
        # Metadata can have a key named `object`, but has only text for values.
        is_ours = isinstance(found.get("object"), str) and not all(
            isinstance(each, str) for each in found.values()
        )
        return rewrite(found) if is_ours else found

    return json.dumps(json.loads(document, object_hook=visit), separators=(",", ":"), ensure_ascii=False)
