"""A payment's description, descriptor and reference, and finding records by reference or metadata."""

import json
from urllib.parse import parse_qsl

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.harness import picked, refusal

TEXTS = {
    "description": "Café &\ntwo mugs",
    "statement_descriptor": "MUG-SHOP ORDER #1042",
    "reference": "A/17",
}


def values_sent(shop):
    """Every (field, value) in the requests that the provider got."""
    found = []
    for request in answer_of(shop.provider.http.get("/_requests", params={"api_key": shop.provider.api_key}))[
        "data"
    ]:
        if request["body"].startswith("{"):
            json.loads(request["body"], object_pairs_hook=found.extend)
        else:
            found += parse_qsl(request["body"])
    return found


@pytest.mark.slow
@pytest.mark.parametrize(
    ("connector", "expected"),
    [
        (
            "stripe",
            {
                "description": "Café & two mugs",
                "statement_descriptor_suffix": "MUG-SHOP ORDER #1042",
                "metadata[reference]": "A/17",
            },
        ),
        (
            "pagarme",
            {"description": "Café & two mugs", "statement_descriptor": "MUG SHOP ORDE", "reference": "A/17"},
        ),
        ("appmax", {"name": "Café & two mugs {id}", "soft_descriptor": "MUG SHOP ORDE"}),
        ("razorpay", {"description": "Café & two mugs", "reference": "A/17"}),
        ("epx", {"USER_DATA_3": "A 17", "USER_DATA_4": "Cafe two mugs"}),
    ],
)
def test_each_provider_gets_the_texts_that_it_takes(open_shop, connector, expected):
    shop = open_shop(connector)
    method = {"payment_method": {"type": "card"}} if connector == "razorpay" else {}

    payment = shop.until(shop.pay(**TEXTS, **method), "requires_action" if method else "succeeded")

    assert picked(payment, *TEXTS) == tuple(TEXTS.values())
    sent = values_sent(shop)
    for name, value in expected.items():
        assert (name, value.format(id=payment["id"])) in sent


@pytest.mark.slow
def test_a_stripe_voucher_takes_a_whole_descriptor_unless_it_is_too_short(open_shop):
    shop = open_shop("stripe")
    boleto = {"currency": "BRL", "customer_id": shop.customer["id"], "payment_method": {"type": "boleto"}}

    for descriptor in ("MUGS", "MUG SHOP"):
        shop.until(shop.pay(statement_descriptor=descriptor, **boleto), "requires_action")

    assert [each for each in values_sent(shop) if "descriptor" in each[0]] == [
        ("statement_descriptor", "MUG SHOP")
    ]


def test_bad_texts_are_refused(shop):
    for field, text, code in [
        ("statement_descriptor", "1042", "invalid_statement_descriptor"),
        ("statement_descriptor", "MUGS*1042", "invalid_statement_descriptor"),
        ("statement_descriptor", "CAFÉ", "invalid_statement_descriptor"),
        ("statement_descriptor", "M" * 23, "invalid_field"),
        ("description", "Paid with 4242 4242 4242 4242", "card_number_refused"),
        ("reference", "4242424242424242", "card_number_refused"),
    ]:
        answer = shop.api.post("/v1/payments", json={"amount": 1, "currency": "USD", field: text})
        assert refusal(answer) == (422, code, field)


@pytest.mark.parametrize("kind", ["payments", "customers", "subscriptions"])
def test_records_are_found_by_reference_and_by_metadata(shop, open_shop, kind):
    def create(owner, **fields):
        if kind == "subscriptions":
            plan = {"amount": 900, "currency": "USD", "interval": {"unit": "month"}, "trial_days": 7}
            return owner.post("/v1/subscriptions", customer_id=owner.customer["id"], **plan, **fields)["id"]
        if kind == "customers":
            return owner.new_customer(**fields)["id"]
        return owner.post("/v1/payments", amount=1, currency="USD", **fields)["id"]

    def found(**query):
        return [each["id"] for each in shop.get(f"/v1/{kind}", **query)["data"]]

    first = create(shop, reference="A-17", metadata={"team": "7", "a[b]": "x&y"})
    second = create(shop, reference="A-17", metadata={"team": "7"})
    create(shop, reference="A-170", metadata={"team": "70", "other": "7"})
    create(open_shop("mock"), reference="A-17", metadata={"team": "7"})

    assert found(reference="A-17") == found(**{"metadata[team]": "7"}) == [second, first]
    assert found(**{"metadata[team]": "7", "metadata[a[b]]": "x&y"}) == [first]
    assert found(**{"metadata[team]": "7", "cursor": second, "created_after": "2020-01-01T00:00:00Z"}) == [
        first
    ]
    assert found(**{"metadata[team]": "70", "reference": "A-17"}) == []
    for query in (
        "metadata=7",
        "metadata[]=7",
        "metadata[%00]=7",
        "metadata[a]=1&metadata[a]=2",
        "metadata=7&metadata[a]=1",
    ):
        assert refusal(shop.api.get(f"/v1/{kind}?{query}"))[0] == 422
