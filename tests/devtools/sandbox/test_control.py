import pytest

from tests.devtools.sandbox.harness import answer

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("scenario", "capture", "action", "status"),
    [
        ("3ds", True, "authenticate", "succeeded"),
        ("3ds", False, "authenticate", "authorized"),
        ("3ds", True, "fail_authentication", "declined"),
        ("3ds", True, "decline", "declined"),
        ("declined", True, "succeed", "succeeded"),
        ("declined", False, "succeed", "authorized"),
        ("ok", False, "capture", "succeeded"),
        ("ok", False, "cancel", "canceled"),
        ("ok", True, "reverse", "reversed"),
    ],
)
def test_an_action_changes_a_charge_once_and_emits_an_event(mock_shop, scenario, capture, action, status):
    charge = answer(mock_shop.charge(scenario, capture=capture))

    entry = answer(mock_shop.act(charge, action))

    assert entry["status"] == status
    assert entry["amount_captured"] == (2000 if status in ("succeeded", "reversed") else 0)
    assert answer(mock_shop.act(charge, action), 409)["error"]["code"] == "wrong_state"
    assert mock_shop.charges() == [entry]
    assert mock_shop.event_types()[1:] == [f"charge.{status}"]


def test_the_dashboard_captures_another_amount_and_currency(mock_shop):
    charge = answer(mock_shop.charge(capture=False))
    entry = answer(mock_shop.act(charge, "capture", amount=500, currency="EUR"))
    assert (entry["amount"], entry["amount_captured"], entry["currency"]) == (2000, 500, "EUR")


def test_a_dashboard_refund_that_fails_late_frees_its_amount(mock_shop):
    charge = answer(mock_shop.charge())
    refund = answer(mock_shop.act(charge, "refund", amount=2000))
    assert (refund["reference"], refund["order"], refund["charge"]) == (None, "pay_1", charge["id"])
    answer(mock_shop.act(charge, "refund", amount=1), 422)

    assert answer(mock_shop.act(refund, "fail"))["status"] == "failed"

    answer(mock_shop.act(refund, "succeed"), 409)
    assert mock_shop.charges()[0]["amount_refunded"] == 0
    assert answer(mock_shop.act(charge, "refund", amount=2000, status="pending"))["status"] == "pending"


def test_the_books_are_filtered_by_order_and_connector(mock_shop):
    for order in ("pay_1", "pay_2"):
        answer(mock_shop.refund(answer(mock_shop.charge(order=order)), 1))

    found = mock_shop.charges(order="pay_2") + mock_shop.refunds(order="pay_2")
    assert [entry["order"] for entry in found] == ["pay_2", "pay_2"]
    assert mock_shop.charges(connector="stripe") == mock_shop.charges(order="' OR 1=1 --") == []


def test_an_account_keeps_the_settings_it_is_not_given(mock_shop):
    mock_shop.configure(webhook_secret="s", idempotency=False)
    account = mock_shop.configure(webhook_url="http://localhost/hook")
    assert (account["webhook_secret"], account["idempotency"]) == ("s", False)


@pytest.mark.parametrize(
    "url", ["http://shop.example/hook", "http://127.0.0.1.example/", "http://127.0.0.1@shop.example/", "hook"]
)
def test_webhooks_stay_on_loopback(mock_shop, url):
    settings = {"connector": "mock", "api_key": mock_shop.api_key, "webhook_url": url}
    assert answer(mock_shop.http.put("/_accounts", json=settings), 400)["error"]["message"].startswith(
        "webhook_url"
    )
    assert mock_shop.configure()["webhook_url"] is None


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "cause"),
    [
        ("POST", "/_tokens", {"connector": "cash", "scenario": "ok"}, 400, "connector"),
        ("POST", "/_tokens", {"connector": "mock", "scenario": "fine"}, 400, "scenario"),
        ("POST", "/_faults", {"operation": "charge", "fault": "fire"}, 400, "fault"),
        ("POST", "/_faults", {"operation": "charge", "fault": "lose"}, 400, "operation"),
        ("POST", "/_faults", {"operation": "charge", "fault": "misreport"}, 400, "amount"),
        ("POST", "/_faults", {"operation": "charge", "fault": "garbage", "times": 0}, 400, "times"),
        ("POST", "/_faults", {"operation": "charge", "fault": "error_before", "status": 200}, 400, "status"),
        ("GET", "/_books?payment=pay_1", None, 400, "payment"),
        ("GET", "/_requests?operation=charges", None, 400, "operation"),
        ("POST", "/_charges/ch_none/succeed", None, 404, "ch_none"),
        ("POST", "/_charges/ch_none/explode", None, 400, "action"),
        ("POST", "/_refunds/re_none/fail", None, 404, "re_none"),
        ("POST", "/_events/evt_none/deliver", None, 404, "evt_none"),
    ],
)
def test_bad_input_is_explained(shared_sandbox, method, path, body, status, cause):
    assert cause in answer(shared_sandbox.http.request(method, path, json=body), status)["error"]["message"]
