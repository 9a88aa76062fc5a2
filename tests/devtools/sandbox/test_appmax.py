"""The Appmax simulator, on the wire."""

import binascii
from datetime import date

import pytest

from paykeel.devtools.sandbox import slips
from paykeel.devtools.sandbox.providers.appmax import Appmax
from tests.devtools.sandbox.harness import Merchant, answer, eventually

pytestmark = pytest.mark.slow

CPF = "12345678909"
BUYER = {"first_name": "Ana", "last_name": "Lima", "email": "a@example.com", "phone": "11991234567"}
PRODUCTS = [{"sku": "txn_1", "name": "Pedido pay_1", "quantity": 1, "unit_value": 4990, "type": "digital"}]


class Store(Merchant):
    def __init__(self, sandbox, credentials=None):
        super().__init__(sandbox, "appmax")
        self.credentials = credentials or Appmax.paykeel_account("", self.api_key, "")[1]
        self.bearer = answer(self.log_in())["access_token"]

    def log_in(self, **changes):
        form = {"grant_type": "client_credentials", **self.credentials, **changes}
        return self.http.post("/appmax/auth/oauth2/token", data=form)

    def call(self, path, body=None):
        headers = {"Authorization": f"Bearer {self.bearer}", "Idempotency-Key": "ignored"}
        headers |= dict.fromkeys(("Accept", "Content-Type"), "application/json")
        return self.http.request(
            "GET" if body is None else "POST", f"/appmax{path}", json=body, headers=headers
        )

    def behave(self, **settings):
        answer(self.http.put("/appmax/_settings", json={"api_key": self.api_key, **settings}))

    def customer(self, **changes):
        return self.call("/v1/customers", {**BUYER, "ip": "203.0.113.7", **changes})

    def order(self):
        customer_id = answer(self.customer(), 201)["data"]["customer"]["id"]
        made = answer(self.call("/v1/orders", {"customer_id": customer_id, "products": PRODUCTS}), 201)
        return {"order_id": made["data"]["order"]["id"], "customer_id": customer_id}

    def pay(self, order, token):
        card = {"token": token, "holder_name": "Ana Lima", "holder_document_number": CPF, "installments": 1}
        return self.call("/v1/payments/credit-card", {**order, "payment_data": {"credit_card": card}})

    def issue(self, order, method):
        return self.call(
            f"/v1/payments/{method}", {**order, "payment_data": {method: {"document_number": CPF}}}
        )

    def status(self, order):
        return answer(self.call(f"/v1/orders/{order['order_id']}"))["data"]["order"]["status"]


@pytest.fixture
def store(shared_sandbox):
    return Store(shared_sandbox)


def test_a_token_needs_the_secret_and_runs_out(store):
    assert store.log_in(client_secret="wrong").status_code == 401
    store.behave(token_seconds=1)
    store.bearer = answer(store.log_in())["access_token"]

    eventually(lambda: store.customer().status_code == 401)


def test_a_customer_is_the_same_only_while_every_detail_is(store):
    first, same, moved = (answer(store.customer(**each), 201) for each in ({}, {}, {"ip": "203.0.113.8"}))

    assert first == same != moved
    refused = answer(store.customer(document_number="12345678900"), 422)
    assert list(refused["errors"]["message"]) == ["document_number"]


def test_an_order_is_paid_once_and_a_token_works_once(store, shared_sandbox):
    order, token = store.order(), store.token("ok")
    assert (store.status(order), store.statuses()) == ("pendente", ["open"])

    answer(store.pay(order, token), 201)

    assert store.pay(order, store.token("ok")).status_code == 400
    assert store.issue(order, "pix").status_code == 404
    assert store.pay(store.order(), token).status_code == 422
    assert Store(shared_sandbox).call(f"/v1/orders/{order['order_id']}").status_code == 404
    booked = [(each["order"], each["reference"], each["amount_captured"]) for each in store.charges()]
    assert booked == [("pay_1", "txn_1", 4990), ("pay_1", "txn_1", 0)]


def test_a_repeated_upsell_or_partial_refund_moves_money_again(store):
    order = store.order()
    upsell_hash = answer(store.pay(order, store.token("ok")), 201)["data"]["payment"]["upsell_hash"]

    for _ in range(2):
        answer(store.call("/v1/orders/upsell", {"upsell_hash": upsell_hash, "products": PRODUCTS}), 201)
        answer(store.call("/v1/orders/refund-request", {**order, "type": "partial", "value": 100}), 201)

    assert store.statuses() == ["succeeded"] * 3
    assert [each["amount"] for each in store.refunds()] == [100, 100]


def test_a_refund_without_a_type_ignores_its_value(store):
    order = store.order()
    answer(store.pay(order, store.token("ok")), 201)

    answer(store.call("/v1/orders/refund-request", {**order, "value": 100}), 201)

    assert (store.status(order), store.refunds()[0]["amount"]) == ("estornado", 4990)


def test_a_pix_gives_its_image_once_and_expires(store):
    order = store.order()
    first, second = (answer(store.issue(order, "pix"))["data"]["payment"] for _ in range(2))
    code = first["pix_emv"]

    assert (bool(first["pix_qrcode"]), second["pix_qrcode"]) == (True, "")
    assert int(code[-4:], 16) == binascii.crc_hqx(code[:-4].encode(), 0xFFFF)
    store.behave(pix_seconds=1)
    brief = store.order()
    answer(store.issue(brief, "pix"))
    eventually(lambda: store.status(brief) == "cancelado")


def test_a_boletos_line_has_true_check_digits():
    line = slips.boleto_line("1234567890123456789012345", 4990, date(2027, 1, 15))

    assert line == "19791.23450 67890.123457 67890.123457 5 16920000004990"


@pytest.mark.parametrize(
    "limit", [{"burst": 1, "per_second": 1}, {"per_route_per_minute": 2}, {"per_month": 2}]
)
def test_a_call_over_a_limit_is_refused(store, limit):
    store.behave(**limit)
    assert store.customer().status_code == 201

    refused = eventually(lambda: [reply for reply in [store.customer()] if reply.status_code == 429])

    assert int(refused[0].headers["retry-after"]) >= 1


def test_an_apps_credentials_serve_no_store_and_get_five_tokens_a_minute(shared_sandbox, hook):
    app = answer(shared_sandbox.http.post("/appmax/_apps", json={"validation_url": hook.url}), 201)
    as_app = Store(shared_sandbox, {name: app[name] for name in ("client_id", "client_secret")})

    assert as_app.customer().status_code == 401
    assert [as_app.log_in().status_code for _ in range(5)] == [200] * 4 + [429]


def test_a_failed_health_check_spends_the_hash_and_gives_no_credentials(shared_sandbox, hook):
    hook.status = 204
    app = answer(shared_sandbox.http.post("/appmax/_apps", json={"validation_url": hook.url}), 201)
    as_app = Store(shared_sandbox, {name: app[name] for name in ("client_id", "client_secret")})
    asked = {"app_id": app["app_id"], "external_key": "store-42", "url_callback": f"{hook.url}?state=x1"}
    assert as_app.call("/app/authorize", asked | {"app_id": app["app_number"]}).status_code == 422
    token = answer(as_app.call("/app/authorize", asked), 201)["data"]["token"]
    assert as_app.call("/app/client/generate", {"token": token}).status_code == 400

    approved = shared_sandbox.http.post(f"/appmax/appstore/integration/{token}")

    assert approved.headers["location"] == f"{hook.url}?state=x1&token={token}"
    assert [as_app.call("/app/client/generate", {"token": token}).status_code for _ in range(2)] == [500, 400]
    assert hook.received(1)[0].event["external_key"] == "store-42"


def test_one_sale_raises_several_unsigned_events(store, hook):
    store.listen(hook)

    answer(store.pay(store.order(), store.token("ok")), 201)

    names = {each.event["event"] for each in hook.received(4)}
    assert names == {"order_authorized", "order_approved", "order_paid", "order_integrated"}
    assert not any("signature" in name.lower() for each in hook.deliveries for name in each.headers)
