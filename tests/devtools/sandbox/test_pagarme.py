"""The Pagar.me simulator reproduces Pagar.me's awkward behaviour."""

import pytest

from tests.devtools.sandbox.harness import Merchant, answer

pytestmark = pytest.mark.slow

ADDRESS = {
    "line_1": "1, Rua A, Centro",
    "zip_code": "01001000",
    "city": "Santos",
    "state": "SP",
    "country": "BR",
}
BUYER = {
    "name": "Test Buyer",
    "email": "buyer@example.com",
    "type": "individual",
    "document": "12345678909",
    "phones": {"mobile_phone": {"country_code": "55", "area_code": "11", "number": "991234567"}},
    "address": ADDRESS,
}


class Store(Merchant):
    def call(self, method, path, body=None, key=None):
        headers = {"Idempotency-key": key} if key else {}
        return self.http.request(
            method, f"/pagarme{path}", json=body, headers=headers, auth=(self.api_key, "")
        )

    def order(self, key=None, amount=2000, buyer=BUYER):
        customer = answer(self.call("POST", "/customers", buyer))["id"]
        card = {"token": self.token("ok"), "billing_address": ADDRESS}
        card_id = answer(self.call("POST", f"/customers/{customer}/cards", card))["id"]
        item = {"code": "1", "description": "Course", "amount": amount, "quantity": 1}
        payment = {"payment_method": "credit_card", "credit_card": {"card_id": card_id}}
        return self.call(
            "POST", "/orders", {"customer_id": customer, "items": [item], "payments": [payment]}, key
        )


@pytest.fixture
def store(shared_sandbox):
    return Store(shared_sandbox, "pagarme")


def test_a_key_gives_one_order_whatever_the_body_but_is_lost_with_a_500(store):
    assert answer(store.order("a"))["id"] == answer(store.order("a", amount=1))["id"]
    store.fault("charge", "error_after")

    assert [store.order("b").status_code for _ in range(2)] == [500, 200]
    assert store.statuses() == ["succeeded"] * 3


def test_a_delete_refunds_again_under_one_key_and_takes_the_rest_with_no_amount(store):
    path = "/charges/" + answer(store.order())["charges"][0]["id"]

    replies = [
        answer(store.call("DELETE", path, body, "a")) for body in ({"amount": 500}, {"amount": 500}, None)
    ]

    assert [(each["status"], each["canceled_amount"]) for each in replies] == [
        ("paid", 500),
        ("paid", 1000),
        ("canceled", 2000),
    ]


def test_a_known_email_is_overwritten_and_missing_data_fails_inside_a_200(store):
    first = answer(store.order())
    second = answer(store.order(buyer=BUYER | {"phones": None}))

    assert (second["customer"]["id"], second["status"]) == (first["customer"]["id"], "failed")
    assert second["charges"][0]["last_transaction"]["gateway_response"]["code"] == "412"


def test_a_list_holds_thirty_at_most_and_no_transactions(store):
    for _ in range(31):
        store.order()

    first, second = (answer(store.call("GET", f"/orders?size=100&page={page}")) for page in (1, 2))

    assert [(len(each["data"]), "next" in each["paging"]) for each in (first, second)] == [
        (30, True),
        (1, False),
    ]
    assert "last_transaction" not in first["data"][0]["charges"][0]
