import pytest

from tests.devtools.sandbox.harness import Merchant, answer


def code(response, status):
    return answer(response, status)["error"]["code"]


def test_a_charge_is_booked_and_can_be_looked_up(mock_shop):
    response = mock_shop.charge()
    charge = answer(response)

    entry = {
        "id": charge["id"],
        "reference": "txn_1",
        "order": "pay_1",
        "status": "succeeded",
        "amount": 2000,
        "amount_captured": 2000,
        "amount_refunded": 0,
        "currency": "USD",
    }
    assert charge.items() >= {**entry, "object": "charge", "decline_code": None, "action_url": None}.items()
    assert charge["auth_code"].isdigit()
    assert response.headers["Request-Id"].startswith("req_")
    assert mock_shop.charges() == [{**entry, "connector": "mock", "method": "card"}]
    assert answer(mock_shop.get(f"/charges/{charge['id']}")) == charge
    assert answer(mock_shop.get("/charges", reference="txn_1")) == {"data": [charge]}
    assert answer(mock_shop.get("/charges", reference="txn_9")) == {"data": []}


def test_accounts_never_see_each_other(mock_shop):
    charge = answer(mock_shop.charge(key="k"))
    refund = answer(mock_shop.refund(charge, 1))
    other = Merchant(mock_shop.sandbox, "mock")

    assert code(other.get(f"/charges/{charge['id']}"), 404) == "not_found"
    assert code(other.get(f"/refunds/{refund['id']}"), 404) == "not_found"
    assert code(other.refund(charge, 100), 404) == "not_found"
    assert answer(other.get("/charges", reference="txn_1")) == {"data": []}
    assert answer(other.charge(key="k"))["id"] != charge["id"]


def test_a_key_is_required(mock_shop):
    assert code(mock_shop.http.get("/mock/charges/ch_1"), 401) == "unauthorized"


def test_capture_happens_once_and_within_the_authorization(mock_shop):
    charge = answer(mock_shop.charge(capture=False))
    path = f"/charges/{charge['id']}/capture"
    assert (charge["status"], charge["amount_captured"]) == ("authorized", 0)

    assert code(mock_shop.post(path, {"amount": 2001}), 422) == "amount_too_large"
    captured = answer(mock_shop.post(path, {"amount": 500}))
    assert (captured["status"], captured["amount_captured"]) == ("succeeded", 500)
    again = answer(mock_shop.post(path, {"amount": 500}), 422)
    assert (again["error"]["code"], again["charge"]) == ("wrong_state", captured)
    assert code(mock_shop.refund(charge, 501), 422) == "amount_too_large"


def test_only_an_unfinished_charge_can_be_canceled(mock_shop):
    held, paid = answer(mock_shop.charge(capture=False)), answer(mock_shop.charge())

    assert answer(mock_shop.post(f"/charges/{held['id']}/cancel"))["status"] == "canceled"
    assert code(mock_shop.post(f"/charges/{paid['id']}/cancel"), 422) == "wrong_state"
    assert code(mock_shop.refund(held, 1), 422) == "wrong_state"


def test_refunds_at_once_never_pass_the_total(mock_shop, in_background):
    charge = answer(mock_shop.charge())

    tries = [in_background(mock_shop.refund, charge, 600) for _ in range(8)]

    assert sorted(each.result().status_code for each in tries) == [200] * 3 + [422] * 5
    assert mock_shop.charges()[0]["amount_refunded"] == 1800
    found = answer(mock_shop.get("/refunds", reference="txn_2"))["data"]
    assert [each["id"] for each in found] == [each["id"] for each in mock_shop.refunds()]
    assert answer(mock_shop.get(f"/refunds/{found[0]['id']}")) == found[0]


def test_a_key_replays_the_reply_as_it_was(mock_shop):
    first = mock_shop.charge(key="k")
    answer(mock_shop.refund(first.json(), 100))
    second = mock_shop.charge(key="k")

    assert second.content == first.content
    assert "Idempotent-Replayed" not in first.headers
    assert second.headers["Idempotent-Replayed"] == "true"
    assert code(mock_shop.charge(key="k", amount=1), 400) == "idempotency_mismatch"
    assert len(mock_shop.charges()) == 1


def test_a_key_keeps_a_422_but_not_a_400(mock_shop):
    assert code(mock_shop.charge(key="k", token="tok_nonsense"), 400) == "invalid_token"
    charge = answer(mock_shop.charge(key="k", capture=False))

    assert code(mock_shop.refund(charge, 100, key="r"), 422) == "wrong_state"
    answer(mock_shop.act(charge, "capture"))
    replay = mock_shop.refund(charge, 100, key="r")
    assert (replay.status_code, replay.headers["Idempotent-Replayed"]) == (422, "true")


def test_without_idempotency_a_resend_moves_money_twice(mock_shop):
    mock_shop.configure(idempotency=False)

    charges = [answer(mock_shop.charge(key="k")) for _ in range(2)]
    for _ in range(2):
        answer(mock_shop.refund(charges[0], 300, key="r"))

    booked = [(each["amount_captured"], each["amount_refunded"]) for each in mock_shop.charges()]
    assert booked == [(2000, 600), (2000, 0)]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("amount", 0),
        ("amount", 10.5),
        ("amount", "10"),
        ("amount", 2**63),
        ("currency", "usd"),
        ("reference", None),
        ("return_url", "javascript:alert(1)"),
        ("return_url", "https://shop.example/\r\nX: 1"),
        ("colour", "red"),
    ],
)
def test_a_bad_field_is_named(mock_shop, field, value):
    assert answer(mock_shop.charge(**{field: value}), 400)["error"]["message"].startswith(field)
    assert mock_shop.charges() == []


@pytest.mark.parametrize("path", ["/mock/charges", "/stripe/v1/payment_intents", "/_faults"])
@pytest.mark.parametrize("body", [b"{", b"[]", b"\xff\x00", b'{"order": "\\ud800"}', b"a=1&a[b]=%ff"])
def test_an_unreadable_body_is_a_400(shared_sandbox, path, body):
    response = shared_sandbox.http.post(path, content=body, headers={"Authorization": "Bearer sk_test_x"})
    assert answer(response, 400)["error"]["message"]


def test_a_key_that_is_not_ascii_is_a_400(shared_sandbox):
    response = shared_sandbox.http.get("/mock/charges/ch_1", headers={"Authorization": b"Bearer \xff"})
    assert "ASCII" in answer(response, 400)["error"]["message"]
