"""Every merchant route, called with one merchant's key and another's ids."""

import json
import re

import pytest

from tests.api.routes import BODIES, MERCHANT_ROUTES, OPENAPI, PopulatedShop, nothing_changes
from tests.harness import refusal

ANY_ID = re.compile(r"[a-z]+_([0-9a-f]{32})")

# Parameters and fields that hold no id. Any other must be given a value below, or the walk fails.
NOT_IDS = {
    *("limit", "created_after", "created_before", "status", "type", "currency", "connector", "active"),
    *("amount", "payment_method", "return_url", "confirm", "capture_method", "metadata"),
    *("url", "event_types", "overlap_seconds", "since"),
    *("statement_descriptor", "reference"),
    *("email", "name", "phone", "document", "address", "token", "account_type", "pre_note", "default"),
    *("installments", "buyer_ip", "buyer_country", "save_payment_method", "off_session", "split"),
    *(
        "slug",
        "description",
        "nextcloud",
        "interval",
        "trial_days",
        "prepaid_months",
        "max_retries",
        "now",
        "to",
    ),
    *("buyer", "product", "methods", "locale", "expires_in", "guest"),
    *("cancel_at_period_end", "at_period_end", "when", "prorated_at", "billed_by"),
    *("response_notes", "internal_notes", "respond_by", "manual", "outcome"),
    *("bank_name", "exp_month", "exp_year", "livemode"),
    *("legal_name", "tax_ids", "tax_exempt", "tax_code", "country", "state", "percentage", "inclusive"),
    *("unit_amount_decimal", "package_size", "free_units", "tiers", "tiers_mode", "quantity", "ends_at"),
    *("code", "percent_off", "amount_off", "duration", "duration_in_periods", "expires_at", "trial_end"),
    *("max_redemptions", "max_redemptions_per_customer", "coupon_code", "allow_coupon_codes"),
    *("memo", "settle", "settle_amounts", "unsettled", "number", "reason", "reissued"),
    *("trial_needs_payment_method", "event_name", "aggregation", "minimum_amount"),
}


def body_fields(route):
    if not route.takes_json:
        return set()
    schema = route.operation["requestBody"]["content"]["application/json"]["schema"]
    return set(OPENAPI["components"]["schemas"][schema["$ref"].rpartition("/")[2]]["properties"])


def without_ids(text):
    return ANY_ID.sub(lambda found: found[0].replace(found[1], "0" * 32), text)


LISTS = [route for route in MERCHANT_ROUTES if route.method == "GET" and not route.parameters("path")]
OTHERS = [route for route in MERCHANT_ROUTES if route not in LISTS]


def test_another_merchants_ids_in_paths_and_bodies_are_not_found(stack, populated, open_shop):
    owner, outsider = populated.shop, open_shop()
    routes = [route for route in OTHERS if route.parameters("path") or body_fields(route) - NOT_IDS]
    assert {route.name for route in OTHERS if route not in routes} == {
        "create_webhook_endpoint",
        "create_product",
        "create_tax_rate",
        "create_meter",
        "create_test_clock",
    }
    requests = {route: populated.request_to(route) for route in routes}

    with nothing_changes(stack, owner), nothing_changes(stack, outsider):
        for route, (path, body) in requests.items():
            assert body_fields(route) - NOT_IDS <= set(body or ()), route
            response = outsider.api.request(route.method, path, **route.carrying(body))
            assert refusal(response)[:2] == (404, "not_found"), route

            made_up = without_ids(path)
            assert (
                outsider.api.request(route.method, made_up, **route.carrying(body)).content
                == response.content
            ), route

    # So each 404 was for whose key it was, and for nothing else.
    for route in sorted(routes, key=lambda route: (route.method == "DELETE", route.method != "GET")):
        path, body = requests[route]
        assert owner.api.request(route.method, path, **route.carrying(body)).is_success, route


def test_one_id_of_another_merchants_among_the_callers_own_is_refused_like_an_unknown_id(
    stack, populated, open_shop, receiver
):
    """In the test above, the first id that is not found hides whether the others are checked."""
    other = PopulatedShop(stack, open_shop(), receiver)
    other.shop.lose_webhooks()
    requests = []
    for route in OTHERS:
        if names := body_fields(route) - NOT_IDS:
            (path, body), foreign = populated.request_to(route), BODIES[route.name](other)
            requests += [(route, name, path, body | {name: foreign[name]}) for name in names if foreign[name]]
    assert len(requests) > 15

    with nothing_changes(stack, populated.shop), nothing_changes(stack, other.shop):
        for route, name, path, body in requests:
            unknown = body | {name: json.loads(without_ids(json.dumps(body[name])))}
            response, expected = (
                populated.shop.api.request(route.method, path, json=each) for each in (body, unknown)
            )
            assert response.is_client_error, (route, name)
            assert response.content == expected.content, (route, name)


def test_lists_filters_and_cursors_show_nothing_of_another_merchants(populated, open_shop):
    owner, outsider = populated.shop, open_shop()
    assert populated.delivery_id
    assert populated.refund_id
    assert populated.subscription_id
    assert populated.test_clock_id
    assert populated.checkout_id
    assert populated.pricing
    assert populated.credit_note_id
    assert populated.meter_id
    assert populated.credit_grant_id
    dispute = owner.get(f"/v1/disputes/{populated.dispute_id}")
    values = {
        "case_number": dispute["case_number"],
        "object_id": populated.payment_id,
        "provider_reference": owner.get(f"/v1/payments/{populated.payment_id}")["provider_reference"],
    }

    for route in LISTS:
        owners, theirs = owner.api.get(route.path), outsider.api.get(route.path)
        assert ANY_ID.search(owners.text), route
        assert set(ANY_ID.findall(owners.text)).isdisjoint(ANY_ID.findall(theirs.text)), route
        assert theirs.status_code == 200

        for name in set(route.parameters("query")) - NOT_IDS - {"cursor"}:
            query = {name: values.get(name) or getattr(populated, name)}
            if (route.name, name) == ("list_disputes", "payment_id"):
                query = {name: dispute[name]}
            assert owner.get(route.path, **query)["data"], (route, name)
            assert outsider.get(route.path, **query)["data"] == [], (route, name)

        if "cursor" in route.parameters("query"):
            item = owners.json()["data"][0]
            response = outsider.api.get(route.path, params={"cursor": item.get("transaction_id", item["id"])})
            if response.is_success:
                assert response.json() == {"data": [], "next_cursor": None}, route
            else:
                assert refusal(response) == (422, "invalid_field", "cursor"), route


def test_two_merchants_can_use_one_webhook_url(open_shop, receiver):
    endpoints = [open_shop().post("/v1/webhook_endpoints", url=receiver.url) for _ in range(2)]

    assert endpoints[0]["secret"] != endpoints[1]["secret"]


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("GET", "connector_accounts/{0.account_id}"),
        ("PATCH", "connector_accounts/{0.account_id}"),
        ("POST", "api_keys/{0.key_id}/revoke"),
    ],
)
def test_an_operator_cannot_reach_one_merchants_things_under_another(
    stack, populated, open_shop, method, path
):
    other = open_shop()
    path = f"/admin/merchants/{other.merchant_id}/{path.format(populated)}"

    with nothing_changes(stack, populated.shop):
        response = other.admin.request(method, path, json={"active": False} if method == "PATCH" else None)

    assert refusal(response) == (404, "not_found", None)
