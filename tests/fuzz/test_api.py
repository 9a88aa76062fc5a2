"""Schemathesis over every route: no request, valid or not, gets a 500."""

from contextlib import closing

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from paykeel.devtools.embedded.receiver import Receiver
from tests.api.routes import OPENAPI, ROUTES, PopulatedShop
from tests.fuzz.mutations import SCALE
from tests.harness import Shop

pytestmark = pytest.mark.slow

SCHEMA = schemathesis.openapi.from_dict(OPENAPI)


@pytest.fixture(scope="module")
def populated(default_stack):
    with closing(Shop(default_stack, "mock")) as shop, Receiver() as receiver:
        shop.lose_webhooks()
        populated = PopulatedShop(default_stack, shop, receiver)
        # Now, before any request can switch off the account that they are made with.
        for name in sorted({name for route in ROUTES for name in route.parameters("path")}):
            getattr(populated, name, None)
        yield populated


def grounded(value, own, name=""):
    """Made-up ids become real ones, so that requests get past the 404. Nothing may lead off this machine."""
    if name == "config" and isinstance(value, dict):
        return {**value, "base_url": f"{own.stack.info.sandbox_url}/mock"}
    if isinstance(value, dict):
        return {key: grounded(each, own, key) for key, each in value.items()}
    if isinstance(value, list):
        return [grounded(each, own, name) for each in value]
    if isinstance(value, str) and name.endswith("url"):
        return own.receiver.url
    if isinstance(value, str) and name.endswith("secret_ref"):
        return f"env:{value}"
    return vars(own).get(name, value) if isinstance(value, str) and name.endswith("_id") else value


@pytest.mark.parametrize("route", ROUTES, ids=str)
def test_no_request_is_a_server_error(stack, populated, route):
    operation = SCHEMA[route.path][route.method]
    modes = (GenerationMode.POSITIVE, GenerationMode.NEGATIVE)
    key = stack.info.admin_key if route.is_admin else populated.shop.api_key

    @settings(
        max_examples=4 * SCALE,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of(*(operation.as_strategy(generation_mode=mode) for mode in modes)))
    def send(case):
        for part in ("path_parameters", "query", "body"):
            setattr(case, part, grounded(getattr(case, part), populated))
        response = case.call(
            stack.info.api_url, headers={"Authorization": f"Bearer {key}"}, timeout=30, allow_redirects=False
        )
        assert response.status_code < 500, response.text

    send()
