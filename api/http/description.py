"""Corrects the OpenAPI description where FastAPI's own does not match what Paykeel sends."""

import json
import re
from typing import Any

from api.http.problems import MEDIA_TYPE, Problem

_SHAPES = "#/components/schemas/"


def corrected(schema: dict[str, Any]) -> dict[str, Any]:
    _describe_problems(schema)
    _describe_metadata_filters(schema)
    return _with_plain_page_names(_with_one_shape_per_view(schema))


def _describe_problems(schema: dict[str, Any]) -> None:
    shapes = schema["components"]["schemas"]
    problem = Problem.model_json_schema(ref_template=_SHAPES + "{model}")
    shapes.update(problem.pop("$defs"), Problem=problem)
    for name in ("HTTPValidationError", "ValidationError"):
        shapes.pop(name, None)
    content = {MEDIA_TYPE: {"schema": {"$ref": f"{_SHAPES}Problem"}}}
    for operation in (operation for path in schema["paths"].values() for operation in path.values()):
        operation["responses"].pop("422", None)
        operation["responses"]["default"] = {"description": "An error", "content": content}
    for webhook in schema["webhooks"].values():
        webhook["post"]["responses"] = {"2XX": {"description": "Received. Any other answer is retried."}}


def _describe_metadata_filters(schema: dict[str, Any]) -> None:
    """`deepObject` is OpenAPI's name for the form `metadata[key]=value`."""
    for path in schema["paths"].values():
        for parameter in path.get("get", {}).get("parameters", ()):
            if parameter["name"] == "metadata":
                shape = parameter["schema"]["anyOf"][0]
                parameter |= {"style": "deepObject", "explode": True, "schema": shape}


def _with_one_shape_per_view(schema: dict[str, Any]) -> dict[str, Any]:
    """Keep only output schemas. FastAPI treats a webhook's body as input, and names its fields by column."""
    schema["components"]["schemas"] = {
        name.removesuffix("-Output"): shape
        for name, shape in schema["components"]["schemas"].items()
        if not name.endswith("-Input")
    }
    merged: dict[str, Any] = json.loads(re.sub(rf"({_SHAPES}\w+)-(?:In|Out)put", r"\1", json.dumps(schema)))
    return merged


def _with_plain_page_names(schema: dict[str, Any]) -> dict[str, Any]:
    """Rename `Page[X]` to `XPage`, since schema names become class names in generated clients."""
    renamed: dict[str, Any] = json.loads(re.sub(r'Page[_\[](\w+)[_\]]"', r'\1Page"', json.dumps(schema)))
    return renamed
