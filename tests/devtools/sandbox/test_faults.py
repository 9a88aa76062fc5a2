import json
import time

import httpx
import pytest

from tests.devtools.sandbox.harness import Merchant, answer, eventually

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("fault", "booked"), [("drop_before", []), ("drop_after", ["succeeded"])])
def test_a_dropped_connection(mock_shop, fault, booked):
    mock_shop.fault("charge", fault)
    with pytest.raises(httpx.RemoteProtocolError):
        mock_shop.charge(key="k")
    assert mock_shop.statuses() == booked

    answer(mock_shop.charge(key="k"))
    assert mock_shop.statuses() == ["succeeded"]
    first, second = mock_shop.requests(operation="charge")
    assert first == second
    assert (first["method"], first["path"], first["idempotency_key"]) == ("POST", "/mock/charges", "k")
    assert json.loads(first["body"])["amount"] == 2000


@pytest.mark.parametrize(
    ("fault", "settings", "status", "booked"),
    [
        ("error_before", {}, 500, []),
        ("error_before", {"status": 401}, 401, []),
        ("error_after", {"status": 502}, 502, ["succeeded"]),
        ("rate_limit", {"seconds": 3}, 429, []),
    ],
)
def test_an_error_is_not_what_mock_replays(mock_shop, fault, settings, status, booked):
    mock_shop.fault("charge", fault, **settings)
    response = mock_shop.charge(key="k")
    assert (response.status_code, mock_shop.statuses()) == (status, booked)
    assert response.headers.get("Retry-After") == ("3" if status == 429 else None)

    answer(mock_shop.charge(key="k"))
    assert mock_shop.statuses() == ["succeeded"]


def test_garbage_hides_a_charge(mock_shop):
    mock_shop.fault("charge", "garbage")
    with pytest.raises(json.JSONDecodeError):
        answer(mock_shop.charge())
    assert mock_shop.statuses() == ["succeeded"]


def test_a_delayed_request_lands_after_its_client_has_left(mock_shop):
    mock_shop.fault("charge", "delay_before", seconds=60)
    with pytest.raises(httpx.ReadTimeout):
        mock_shop.charge(timeout=0.1)
    eventually(mock_shop.requests)
    assert mock_shop.charges() == []

    mock_shop.clear_faults()
    eventually(lambda: mock_shop.statuses() == ["succeeded"])


def test_a_delay_ends_by_itself(mock_shop):
    mock_shop.fault("charge", "delay_before", seconds=0.2)
    started = time.monotonic()
    answer(mock_shop.charge())
    assert time.monotonic() - started >= 0.2


def test_a_delayed_reply_waits_for_its_own_account_to_be_cleared(mock_shop, in_background):
    mock_shop.fault("charge", "delay_after", seconds=60)
    charging = in_background(mock_shop.charge)
    eventually(mock_shop.charges)

    Merchant(mock_shop.sandbox, "mock").clear_faults()
    with pytest.raises(TimeoutError):
        charging.result(timeout=0.1)
    mock_shop.clear_faults()
    assert answer(charging.result())["status"] == "succeeded"


def test_misreport_books_something_else(mock_shop):
    mock_shop.fault("charge", "misreport", currency="EUR")
    mock_shop.fault("capture", "misreport", amount=500)
    charge = answer(mock_shop.charge(capture=False))
    captured = answer(mock_shop.post(f"/charges/{charge['id']}/capture", {"amount": 2000}))
    mock_shop.fault("charge", "misreport", amount=2500)
    answer(mock_shop.charge())

    assert (charge["currency"], captured["amount_captured"]) == ("EUR", 500)
    booked = [(each["amount_captured"], each["currency"]) for each in mock_shop.charges()]
    assert booked == [(500, "EUR"), (2500, "USD")]


def test_pending_waits_for_a_control_action(mock_shop):
    mock_shop.fault("charge", "pending")
    mock_shop.fault("refund", "pending")
    charge = answer(mock_shop.charge())
    assert answer(mock_shop.get(f"/charges/{charge['id']}"))["status"] == "pending"
    answer(mock_shop.act(charge, "succeed"))

    refund = answer(mock_shop.refund(charge, 1500))
    assert (refund["status"], mock_shop.charges()[0]["amount_refunded"]) == ("pending", 0)
    answer(mock_shop.refund(charge, 501), 422)
    answer(mock_shop.act(refund, "succeed"))
    assert mock_shop.charges()[0]["amount_refunded"] == 1500
    assert mock_shop.event_types() == [
        "charge.pending",
        "charge.succeeded",
        "refund.pending",
        "refund.succeeded",
    ]


def test_faults_are_used_in_order_and_only_where_they_apply(mock_shop):
    mock_shop.fault("look_up", "error_before", status=418, connector="stripe")
    mock_shop.fault("look_up", "error_before", status=502, times=2)
    mock_shop.fault("look_up", "error_before", status=503, times=None)

    answer(mock_shop.charge())
    answer(Merchant(mock_shop.sandbox, "mock").get("/charges", reference="x"))
    assert [mock_shop.get("/charges", reference="x").status_code for _ in range(5)] == [
        502,
        502,
        503,
        503,
        503,
    ]
    mock_shop.clear_faults()
    answer(mock_shop.get("/charges", reference="x"))
