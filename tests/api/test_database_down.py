import pytest

from tests.api.routes import KEYED_ROUTES, nothing_changes
from tests.harness import down, refusal

pytestmark = pytest.mark.slow

UNAVAILABLE = (503, "database_unavailable", None)


def test_nothing_is_accepted_while_postgres_is_down_and_all_is_well_after(stack, shop):
    request = {"json": shop.payment_fields(), "headers": {"Idempotency-Key": "order 17"}}
    assert shop.api.get("/readyz").json() == {"status": "ok", "temporal": True}

    with nothing_changes(stack, shop), down(stack, "postgres"):
        refused = shop.api.post("/v1/payments", **request)
        assert refusal(refused) == UNAVAILABLE
        assert refused.headers["retry-after"] == "1"
        for route in (route for route in KEYED_ROUTES if route.method == "GET"):
            assert refusal(route.client(shop).get(route.path_with(shop.merchant_id))) in (
                UNAVAILABLE,
                # An operator's id of the wrong kind needs no database to be refused.
                *([(404, "not_found", None)] if route.is_admin and route.parameters("path") else []),
            ), route
        assert refusal(shop.admin.post("/admin/merchants", json={"name": "Shop"})) == UNAVAILABLE
        assert refusal(shop.api.post(shop.webhook_url, json={})) == UNAVAILABLE
        assert refusal(shop.api.get("/readyz")) == UNAVAILABLE
        assert shop.api.get("/healthz").json() == {"status": "ok"}

    assert shop.api.get("/readyz").status_code == 200
    taken = shop.api.post("/v1/payments", **request)
    assert (taken.status_code, taken.headers.get("idempotent-replayed")) == (201, None)
    shop.until(taken.json(), "succeeded")
    assert [charge["amount_captured"] for charge in shop.provider.charges()] == [2000]
