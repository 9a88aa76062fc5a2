"""Bad input is refused with its field and cause, is not echoed, and changes nothing."""

import http.client
import json
import socket

import httpx
import pytest

from tests.api.routes import KEYED_ROUTES, nothing_changes
from tests.harness import refusal

MIB = 1024 * 1024
CARD = "4242424242424242"
# Stands for anything private that a caller sends by mistake.
PRIVATE = "s3cret value"
GOOD = {
    "amount": 2000,
    "currency": "USD",
    "payment_method": {"type": "card", "token": "tok_ok"},
    "confirm": True,
}


@pytest.fixture
def refused(stack, quiet_shop):
    def send(path="/v1/payments", method="POST", headers=None, **request):
        headers = {"Idempotency-Key": "never used up", "Content-Type": "application/json", **(headers or {})}
        client = quiet_shop.admin if path.startswith("/admin") else quiet_shop.api
        response = client.request(method, path, headers=headers, **request)
        assert "s3cret" not in response.text
        assert "4242" not in response.text
        return refusal(response)

    with nothing_changes(stack, quiet_shop):
        yield send


def payment_with(name, raw_value):
    others = json.dumps({key: value for key, value in GOOD.items() if key != name})
    return f'{others[:-1]}, "{name}": {raw_value}}}'


@pytest.mark.parametrize(
    ("amount", "cause"),
    [
        *((raw, "JSON integer") for raw in ("19.99", "2000.0", "2e3", "true", '"2000"', "[2000]")),
        *((raw, "greater than zero") for raw in ("0", "-0", "-1")),
        *((raw, "at most") for raw in (str(10**12), str(2**63))),
        pytest.param("9" * 5000, "at most", id="5000 digits"),
    ],
)
def test_an_amount_is_a_positive_integer_everywhere(stack, quiet_shop, amount, cause):
    payment_id = f"pay_{'0' * 32}"
    requests = {
        "/v1/payments": payment_with("amount", amount),
        f"/v1/payments/{payment_id}/capture": f'{{"amount": {amount}}}',
        "/v1/refunds": f'{{"payment_id": "{payment_id}", "amount": {amount}}}',
    }
    with nothing_changes(stack, quiet_shop):
        for path, body in requests.items():
            response = quiet_shop.api.post(path, content=body)
            assert refusal(response) == (422, "invalid_amount", "amount")
            assert cause in response.json()["detail"]


@pytest.mark.parametrize(
    ("fields", "code", "field"),
    [
        ({"amount": None}, "invalid_amount", "amount"),
        *(
            ({"currency": code}, "unknown_currency", "currency")
            for code in ("ABC", "XAU", "", "USD ", PRIVATE)
        ),
        # Its upper case is USD.
        ({"currency": "u\N{LATIN SMALL LETTER LONG S}d"}, "unknown_currency", "currency"),
        ({"currency": 840}, "invalid_field", "currency"),
        ({"confirm": "false"}, "invalid_field", "confirm"),
        ({"capture_method": PRIVATE}, "invalid_field", "capture_method"),
        ({"payment_method": PRIVATE}, "invalid_field", "payment_method"),
        ({"payment_method": None}, "missing_field", "payment_method"),
        ({"payment_method": {"type": "card"}}, "missing_field", "payment_method.token"),
        ({"payment_method": {"type": PRIVATE, "token": "tok_ok"}}, "invalid_field", "payment_method.type"),
        ({"return_url": f"javascript:{PRIVATE}"}, "invalid_url", "return_url"),
        ({"return_url": "https://me:s3cret@shop.example/"}, "invalid_url", "return_url"),
        ({"connector_account_id": ""}, "invalid_field", "connector_account_id"),
        ({"metadata": {"order": 17}}, "invalid_field", "metadata.order"),
        ({"metadata": {"note": "x" * 501}}, "invalid_field", "metadata.note"),
        ({"metadata": {PRIVATE * 4: "x"}}, "invalid_field", "metadata.*"),
        ({"metadata": {f"k{number}": "" for number in range(51)}}, "invalid_field", "metadata"),
        ({"ammount": PRIVATE}, "unknown_field", "ammount"),
        ({PRIVATE: 1}, "unknown_field", "*"),
        ({"metadata": {"note": f"{PRIVATE}\0"}}, "invalid_text", "metadata.note"),
        ({"metadata": {"note": f"{PRIVATE}\ud83d"}}, "invalid_text", "metadata.note"),
        ({"metadata": {"\udc00": "x"}}, "invalid_text", "metadata.*"),
        ({"amount": float("nan")}, "invalid_field", "amount"),
        ({"amount": float("inf")}, "invalid_field", "amount"),
    ],
)
def test_a_bad_field_is_named(refused, fields, code, field):
    assert refused(content=json.dumps(GOOD | fields)) == (422, code, field)


def test_every_field_at_fault_is_listed_up_to_a_limit(quiet_shop):
    faults = quiet_shop.api.post("/v1/payments", json={"amount": 0}).json()["errors"]
    assert [(each["field"], each["code"]) for each in faults] == [
        ("amount", "invalid_amount"),
        ("currency", "missing_field"),
    ]
    crowded = quiet_shop.api.post("/v1/payments", json={f"field{number}": 1 for number in range(500)})
    assert len(crowded.json()["errors"]) == 20


def test_a_currency_is_taken_in_any_letter_case(shop):
    assert [shop.post("/v1/payments", amount=1, currency=code)["currency"] for code in ("eur", "jPy")] == [
        "EUR",
        "JPY",
    ]


def test_the_largest_amount_and_any_ordinary_text_are_kept_exactly(shop):
    metadata = {"note": "'; DROP TABLE payments; -- <b>\\u0000 \U0001f600 é\n", "{0}%s": ""}

    payment = shop.paid(amount=999_999_999_999, metadata=metadata)

    assert payment["metadata"] == metadata
    assert shop.taken(payment) == [999_999_999_999]


@pytest.mark.parametrize(
    "text",
    [
        CARD,
        "4242 4242 4242 4242",
        "4242-4242-4242-4242",
        "4242\N{NO-BREAK SPACE}4242\N{NO-BREAK SPACE}4242\N{NO-BREAK SPACE}4242",
        "\N{FULLWIDTH DIGIT FOUR}\N{FULLWIDTH DIGIT TWO}" * 8,
        f"card {CARD}, cvc 123",
        "exp 1230 4242 4242 4242 4242",
        "3782 822463 10005 1234",
        "3056 930902 5904",
    ],
)
def test_a_card_number_is_refused_wherever_it_is(refused, text):
    places = {
        "payment_method.token": {"payment_method": {"type": "card", "token": text}},
        "payment_method.number": {"payment_method": {"type": "card", "token": "tok_ok", "number": text}},
        "metadata.note": {"metadata": {"note": text}},
        "metadata.*": {"metadata": {text: "x"}},
        "card": {"card": {"number": text}},
    }
    for field, fields in places.items():
        assert refused(json=GOOD | fields) == (422, "card_number_refused", field)


def test_a_card_number_reaches_no_log(stack, refused):
    refused(json=GOOD | {"card_number": int(CARD)})
    refused(f"/v1/payments/{CARD}", "GET")
    refused(f"/v1/payments?status={CARD}", "GET")

    assert CARD not in stack.processes.log_of("api").read_text()


def test_long_numbers_that_are_not_cards_are_taken(shop):
    # The first two pass the Luhn check.
    metadata = {"order": "1000000000000008", "time": "20261220093004", "typo": "4242424242424241"}
    assert shop.post("/v1/payments", amount=1, currency="USD", metadata=metadata)["metadata"] == metadata


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (b'{"amount": 2000, "currency": "s3cret', (400, "invalid_json", None)),
        (json.dumps(GOOD) + "s3cret", (400, "invalid_json", None)),
        (b"{'amount': 2000}", (400, "invalid_json", None)),
        (payment_with("metadata", '{"name": "André"}').encode("latin-1"), (400, "invalid_json", None)),
        (b'{"currency": "\0"}', (400, "invalid_json", None)),
        (b'{"currency": "\xed\xa0\x80"}', (422, "invalid_text", "currency")),
        (b"", (422, "missing_body", None)),
        (b"null", (422, "invalid_field", None)),
        (b'["s3cret"]', (422, "invalid_field", None)),
        (b'{"amount": 1, "currency": "USD", "amount": 2000}', (422, "duplicate_field", "amount")),
        (payment_with("metadata", '{"a": "1", "\\u0061": "2"}'), (422, "duplicate_field", "metadata.a")),
        (payment_with("amount", "1e999"), (422, "invalid_field", "amount")),
    ],
)
def test_broken_json(refused, body, expected):
    assert refused(content=body) == expected


def test_nesting_stops_at_32_levels(refused):
    def nested(levels):
        return payment_with("deep", "[" * (levels - 1) + "]" * (levels - 1))

    assert refused(content=nested(32)) == (422, "unknown_field", "deep")
    for levels in (33, 200_000):
        assert refused(content=nested(levels)) == (400, "body_too_deep", None)


def test_a_body_stops_at_one_mebibyte(refused):
    def padded(size):
        return json.dumps(GOOD | {"amount": 0}).encode().ljust(size)

    assert refused(content=padded(MIB)) == (422, "invalid_amount", "amount")
    assert refused(content=iter([padded(MIB)])) == (422, "invalid_amount", "amount")
    assert refused(content=padded(MIB + 1)) == (413, "body_too_large", None)
    assert refused(content=iter([padded(MIB), b" "])) == (413, "body_too_large", None)


def raw_answer(shop, head, body=b""):
    """For what a well-behaved client would refuse to send."""
    url = shop.api.base_url
    with socket.create_connection((url.host, url.port), timeout=30) as connection:
        connection.sendall(
            head + f"\r\nHost: x\r\nAuthorization: Bearer {shop.api_key}\r\n\r\n".encode() + body
        )
        answer = http.client.HTTPResponse(connection)
        answer.begin()
        return httpx.Response(answer.status, headers=answer.getheaders(), content=answer.read())


@pytest.mark.parametrize(
    ("framing", "start"),
    [(b"Content-Length: 9999999999", b""), (b"Transfer-Encoding: chunked", b"200000\r\n" + b" " * (MIB + 1))],
    ids=["announced", "chunked"],
)
def test_a_large_body_is_refused_before_it_ends(quiet_shop, framing, start):
    answer = raw_answer(quiet_shop, b"POST /v1/payments HTTP/1.1\r\n" + framing, start)
    assert refusal(answer) == (413, "body_too_large", None)


@pytest.mark.parametrize(
    "head",
    [
        b"GET /v1/payments HTTP/1.1\r\nUser-Agent: a\0b",
        b"GET /v1/payments/a\0b HTTP/1.1",
        b"POST /v1/payments HTTP/1.1\r\nContent-Length: -1",
    ],
)
def test_what_is_not_http_gets_a_problem_too(quiet_shop, head):
    assert refusal(raw_answer(quiet_shop, head)) == (400, "bad_request", None)


def test_every_body_is_read_by_the_same_rules(refused):
    for route in (route for route in KEYED_ROUTES if route.takes_json):
        path = route.path_with("x")
        assert refused(path, route.method, content=b'{"a": 1, "a": 2}')[1] == "duplicate_field", route
        assert refused(path, route.method, content=b"[" * 33 + b"]" * 33)[1] == "body_too_deep", route
        for media_type in ("application/x-www-form-urlencoded", "text/plain"):
            answer = refused(path, route.method, {"Content-Type": media_type}, content=b"{}")
            assert answer == (415, "unsupported_media_type", "Content-Type"), route


def test_no_route_passes_over_an_unknown_field_or_parameter(stack, quiet_shop):
    for route in KEYED_ROUTES:
        client, path = route.client(quiet_shop), route.path_with("x")
        in_query = client.request(route.method, path, params=route.required_query | {"surprise": "1"})
        assert refusal(in_query) == (422, "unknown_field", "surprise"), route
        if route.takes_json:
            problem = client.request(route.method, path, json={"surprise": 1}).json()
            faults = [(each["code"], each["field"]) for each in problem.get("errors", [problem])]
            assert ("unknown_field", "surprise") in faults, route


def test_an_amount_put_in_the_query_does_not_capture_in_full(shop):
    payment = shop.authorized()

    response = shop.api.post(f"/v1/payments/{payment['id']}/capture?amount=500")

    assert refusal(response) == (422, "unknown_field", "amount")
    assert shop.read(payment)["status"] == "authorized"
    assert shop.taken(payment) == [0]


def test_a_byte_order_mark_and_a_charset_are_fine(shop):
    response = shop.api.post(
        "/v1/payments",
        content=json.dumps({"amount": 5, "currency": "USD"}).encode("utf-8-sig"),
        headers={"Content-Type": "Application/JSON; charset=UTF-8"},
    )
    assert response.json()["amount"] == 5


@pytest.mark.parametrize(
    "key", [b"", b"k" * 256, "clé".encode(), b"\xed\xa0\x80"], ids=lambda key: repr(key[:4])
)
def test_a_bad_idempotency_key_is_not_taken_for_no_key(refused, key):
    assert refused(json=GOOD, headers={"Idempotency-Key": key}) == (422, "invalid_field", "Idempotency-Key")


def test_an_odd_user_agent_is_kept_short_and_does_no_harm(shop):
    agent = b"\xed\xa0\x80\xff" + b"x" * 5000

    payment = shop.api.post("/v1/payments", json=GOOD, headers={"User-Agent": agent}).json()

    assert shop.audit_log(payment["id"])[0]["user_agent"] == agent.decode("latin-1")[:200]


@pytest.mark.parametrize("segment", ["s3cret", "%00", "%ED%A0%80", f"pay_{'0' * 32}%0A", f"pay_{'0' * 32}"])
def test_any_unknown_id_in_a_path_is_not_found(refused, segment):
    for route in KEYED_ROUTES:
        if route.parameters("path") and not route.operation.get("requestBody", {}).get("required"):
            assert refused(route.path_with(segment), route.method) == (404, "not_found", None), route


@pytest.mark.parametrize(
    ("query", "code"),
    [
        *((f"limit={limit}", "invalid_field") for limit in ("0", "101", "1.5", "s3cret", "", "9" * 40)),
        *((f"cursor={cursor}", "invalid_field") for cursor in ("s3cret", "", "pay_1", f"mer_{'0' * 32}")),
        *(
            (f"created_after={moment}", "invalid_field")
            for moment in (
                *(
                    "s3cret",
                    "2027",
                    "1798761600",
                    "2027-01-01",
                    "2027-01-01T00:00:00",
                    "2027-02-30T00:00:00Z",
                ),
                *("0000-01-01T00:00:00Z", "0001-01-01T00:00:00%2B23:59", "9999-12-31T23:59:59-23:59"),
                "2027-01-01T00:00:00+02:00",
            )
        ),
        ("status=s3cret", "invalid_field"),
        ("status=failed&status=succeeded", "duplicate_field"),
        ("currency=ABC", "unknown_currency"),
        ("connector_account_id=s3cret", "invalid_field"),
        ("connector=s3cret%00", "invalid_text"),
        ("connector=s3cret%ED%A0%80", "invalid_text"),
    ],
)
def test_a_bad_filter_is_named(refused, query, code):
    assert refused(f"/v1/payments?{query}", "GET") == (422, code, query.partition("=")[0])


def test_routing_errors_are_problems(refused):
    assert refused("/v1/s3cret", "GET") == (404, "not_found", None)
    assert refused("/v1/payments/", json=GOOD) == (404, "not_found", None)
    assert refused("/v1/payments", "DELETE") == (405, "method_not_allowed", None)
