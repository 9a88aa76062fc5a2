"""The OpenAPI description says what the API does."""

import json
import re

import pytest
from fastapi.openapi.models import OpenAPI

from tests.api.routes import KEYED_ROUTES, OPENAPI, ROUTES
from tests.harness import eventually

pytestmark = pytest.mark.slow

SHAPES = OPENAPI["components"]["schemas"]


def differences(value, schema, path="$"):
    """Where the value's fields or choices are not those that the schema lists."""
    if "$ref" in schema:
        return differences(value, SHAPES[schema["$ref"].rpartition("/")[2]], path)
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        return min((differences(value, choice, path) for choice in choices), key=len)
    kinds = {
        "object": dict,
        "array": list,
        "string": str,
        "integer": int,
        "boolean": bool,
        "null": type(None),
    }
    if type(value) is not kinds[schema["type"]] or value not in schema.get("enum", [value]):
        return [path]
    if "items" in schema:
        return [each for item in value for each in differences(item, schema["items"], f"{path}[]")]
    if "properties" not in schema:
        return []
    fields = schema["properties"]
    odd = (set(value) - set(fields)) | (set(schema.get("required", ())) - set(value))
    nested = (differences(value[name], fields[name], f"{path}.{name}") for name in set(value) & set(fields))
    return [f"{path}.{name}" for name in odd] + [each for found in nested for each in found]


def test_it_is_served_whole_and_every_reference_leads_somewhere(shop):
    served = shop.get("/openapi.json")

    assert served == OPENAPI
    OpenAPI.model_validate(served)
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(served))) == set(SHAPES)
    assert len({route.name for route in ROUTES}) == len(ROUTES)
    for route in ROUTES:
        assert route.parameters("path") == re.findall(r"{(\w+)}", route.path)
        assert list(route.operation["responses"]["default"]["content"]) == ["application/problem+json"]


def test_the_names_that_a_client_generator_makes_are_plain_and_do_not_clash():
    made_up = [
        name + field.title().replace("_", "")
        for name, shape in SHAPES.items()
        for field, schema in shape.get("properties", {}).items()
        if any("enum" in choice for choice in schema.get("anyOf", [schema]))
    ]

    assert "CheckoutStatus" in made_up
    assert [name for name in made_up if name in SHAPES] == []
    assert [name for name in SHAPES if not name.isalnum()] == []


def test_the_root_leads_to_the_docs(shop):
    page = shop.api.get("/", follow_redirects=True)

    assert (page.url.path, page.headers["content-type"]) == ("/docs", "text/html; charset=utf-8")
    assert "/openapi.json" in page.text


def test_what_is_read_has_the_shape_that_is_described(populated):
    routes = [route for route in KEYED_ROUTES if route.method == "GET" and "download" not in route.name]
    paths = {route: populated.request_to(route)[0] for route in routes}

    for route, path in paths.items():
        schema = route.operation["responses"]["200"]["content"]["application/json"]["schema"]
        assert differences(route.client(populated.shop).get(path).json(), schema) == [], route
    assert differences(populated.shop.api.post("/v1/payments", json={}).json(), SHAPES["Problem"]) == []


def test_webhooks_have_the_shape_that_is_described(populated, receiver):
    assert populated.delivery_id
    assert populated.refund_id
    assert populated.dispute_id
    wanted = {"payment.succeeded", "refund.succeeded", "dispute.created"}
    eventually(lambda: wanted <= {event["type"] for event in receiver.accepted_events()})

    for event in receiver.accepted_events():
        described = OPENAPI["webhooks"][event["type"]]["post"]["requestBody"]["content"]["application/json"]
        assert differences(event, described["schema"]) == []
