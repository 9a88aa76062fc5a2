"""Stripe's own library, pointed at the simulator."""

import httpx
import pytest
import stripe

from tests.devtools.sandbox.harness import Merchant, answer

pytestmark = pytest.mark.slow

PRICE = {"amount": 2000, "currency": "usd"}


def pay(sdk, method="pm_card_visa", **more):
    return sdk.payment_intents.create({**PRICE, "payment_method": method, "confirm": True, **more})


def refused(call, *arguments, error=stripe.InvalidRequestError, **options):
    with pytest.raises(error) as caught:
        call(*arguments, **options)
    return caught.value


def test_create_then_confirm(sdk, stripe_shop):
    metadata = {"paykeel_transaction": "txn_1", "paykeel_payment": "pay_1"}
    intent = sdk.payment_intents.create(
        {**PRICE, "metadata": metadata, "allowed_payment_method_types": ["card"]}
    )
    assert (intent.status, intent.latest_charge) == ("requires_payment_method", None)
    assert stripe_shop.statuses() == ["open"]

    paid = sdk.payment_intents.confirm(
        intent.id, {"payment_method": "pm_card_visa", "expand": ["latest_charge"]}
    )

    assert (paid.status, paid.amount_received, paid.metadata.to_dict()) == ("succeeded", 2000, metadata)
    card = paid.latest_charge.payment_method_details.card
    assert (card.brand, card.last4, card.checks.cvc_check) == ("visa", "4242", "pass")
    assert card.authorization_code.isdigit()
    assert sdk.payment_intents.retrieve(intent.id).latest_charge == paid.latest_charge.id
    (entry,) = stripe_shop.charges(order="pay_1")
    assert (entry["id"], entry["reference"], entry["currency"]) == (intent.id, "txn_1", "USD")
    assert [each["operation"] for each in stripe_shop.requests()] == ["prepare", "charge", "look_up"]
    again = refused(sdk.payment_intents.confirm, intent.id)
    assert (again.code, again.error.payment_intent.status) == ("payment_intent_unexpected_state", "succeeded")


def test_a_declined_intent_can_be_confirmed_with_another_card(sdk, stripe_shop):
    error = refused(pay, sdk, stripe_shop.token("insufficient_funds"), error=stripe.CardError)
    assert (error.http_status, error.code, error.error.decline_code) == (
        402,
        "card_declined",
        "insufficient_funds",
    )
    intent = sdk.payment_intents.retrieve(error.error.payment_intent.id)
    assert (intent.status, intent.last_payment_error.code) == ("requires_payment_method", "card_declined")
    assert (stripe_shop.statuses(), stripe_shop.requests()[0]["operation"]) == (["declined"], "charge")
    assert "payment method" in refused(sdk.payment_intents.confirm, intent.id).user_message

    paid = sdk.payment_intents.confirm(intent.id, {"payment_method": "pm_card_visa"})

    assert (paid.status, paid.last_payment_error) == ("succeeded", None)
    assert paid.latest_charge != intent.latest_charge


def test_3ds_by_redirect(sdk, stripe_shop):
    intent = pay(sdk, stripe_shop.token("3ds"), return_url="https://shop.example/back?cart=7")
    assert (intent.status, intent.next_action.type) == ("requires_action", "redirect_to_url")

    sent_back = stripe_shop.http.post(intent.next_action.redirect_to_url.url, data={"outcome": "pass"})

    query = dict(httpx.URL(sent_back.headers["Location"]).params)
    assert query == {
        "cart": "7",
        "payment_intent": intent.id,
        "payment_intent_client_secret": intent.client_secret,
    }
    assert sdk.payment_intents.retrieve(intent.id).status == "succeeded"


def test_failed_3ds_asks_for_another_method(sdk, stripe_shop):
    intent = pay(sdk, payment_method_options={"card": {"request_three_d_secure": "any"}})
    assert intent.next_action.type == "use_stripe_sdk"

    answer(stripe_shop.act(intent, "fail_authentication"))

    intent = sdk.payment_intents.retrieve(intent.id)
    assert (intent.status, intent.next_action) == ("requires_payment_method", None)
    assert intent.last_payment_error.code == "payment_intent_authentication_failure"


def test_3ds_with_no_buyer_present_is_a_decline(sdk):
    error = refused(pay, sdk, "pm_card_authenticationRequired", off_session=True, error=stripe.CardError)
    assert error.code == "authentication_required"


def test_partial_capture(sdk):
    held = pay(sdk, capture_method="manual", expand=["latest_charge"])
    assert (held.status, held.amount_capturable, held.amount_received) == ("requires_capture", 2000, 0)
    assert held.latest_charge.payment_method_details.card.capture_before == held.created + 7 * 86400
    assert (
        refused(sdk.payment_intents.capture, held.id, {"amount_to_capture": 2001}).code == "amount_too_large"
    )

    paid = sdk.payment_intents.capture(held.id, {"amount_to_capture": 500})

    assert (paid.status, paid.amount, paid.amount_capturable, paid.amount_received) == (
        "succeeded",
        2000,
        0,
        500,
    )
    assert refused(sdk.payment_intents.capture, held.id).code == "payment_intent_unexpected_state"
    assert refused(sdk.payment_intents.cancel, held.id).code == "payment_intent_unexpected_state"


def test_a_canceled_intent_is_closed(sdk):
    held = pay(sdk, capture_method="manual")

    canceled = sdk.payment_intents.cancel(held.id, {"cancellation_reason": "abandoned"})

    assert (canceled.status, canceled.cancellation_reason) == ("canceled", "abandoned")
    for call in (sdk.payment_intents.capture, sdk.payment_intents.confirm, sdk.payment_intents.cancel):
        assert refused(call, held.id).code == "payment_intent_unexpected_state"


def test_a_processing_intent_is_canceled_only_by_stripe(sdk, stripe_shop):
    stripe_shop.fault("charge", "pending")
    intent = pay(sdk)
    assert refused(sdk.payment_intents.cancel, intent.id).error.payment_intent.status == "processing"
    assert answer(stripe_shop.act(intent, "cancel"))["status"] == "canceled"


def test_a_browser_confirms_with_the_client_secret(sdk, stripe_shop):
    intent = sdk.payment_intents.create(PRICE)
    browser = {"api_key": "pk_test_browser"}

    def confirm(secret):
        asked = {"payment_method": "pm_card_visa", "client_secret": secret}
        return sdk.payment_intents.confirm(intent.id, asked, browser)

    assert refused(confirm, "guess").param == "client_secret"
    refused(sdk.payment_intents.cancel, intent.id, None, browser, error=stripe.AuthenticationError)
    assert confirm(intent.client_secret).status == "succeeded"
    assert stripe_shop.event_types() == ["payment_intent.succeeded"]


def test_the_buyer_pays_an_open_intent(sdk, stripe_shop):
    intent = sdk.payment_intents.create(PRICE)
    answer(stripe_shop.act(intent, "pay", token="tok_ok"), 400)
    assert answer(stripe_shop.act(intent, "pay", token="pm_card_chargeDeclined"))["status"] == "declined"
    assert answer(stripe_shop.act(intent, "pay", token="pm_card_visa"))["status"] == "succeeded"
    answer(stripe_shop.act(intent, "reverse"), 400)


def test_keys_and_ownership(sdk, stripe_shop):
    intent = pay(sdk)
    other = {"api_key": Merchant(stripe_shop.sandbox, "stripe").api_key}

    refused(sdk.payment_intents.list, None, {"api_key": "sk_wrong_1"}, error=stripe.AuthenticationError)
    answer(stripe_shop.http.get("/stripe/v1/payment_intents"), 401)
    missing = refused(sdk.payment_intents.retrieve, intent.id, None, other)
    assert (missing.http_status, missing.code) == (404, "resource_missing")
    assert sdk.payment_intents.list(None, other).data == []
    assert refused(sdk.invoices.create).http_status == 404


def test_lists_page_both_ways(sdk):
    made = [sdk.payment_intents.create(PRICE) for _ in range(5)]
    newest_first = [intent.id for intent in reversed(made)]

    assert [each.id for each in sdk.payment_intents.list({"limit": 2}).auto_paging_iter()] == newest_first
    before = sdk.payment_intents.list({"limit": 2, "ending_before": made[0].id})
    assert ([each.id for each in before.data], before.has_more) == (newest_first[2:4], True)
    assert len(sdk.payment_intents.list({"created": {"gte": made[0].created}}).data) == 5
    assert sdk.payment_intents.list({"created": {"lt": made[0].created}}).data == []
    assert refused(sdk.payment_intents.list, {"limit": 101}).param == "limit"


@pytest.mark.parametrize(
    ("changes", "param", "code"),
    [
        (
            {"payment_method_types": ["card"]},
            "payment_method_types",
            "payment_method_types_no_longer_supported",
        ),
        ({"allowed_payment_method_types": ["pix"]}, "allowed_payment_method_types", None),
        ({"colour": "red"}, "colour", "parameter_unknown"),
        ({"amount": None}, "amount", "parameter_missing"),
        ({"amount": "20.00"}, "amount", "parameter_invalid_integer"),
        ({"payment_method": "pm_none"}, "payment_method", "resource_missing"),
        ({"return_url": "https://shop.example/"}, "return_url", None),
        ({"metadata": {"note": "x" * 501}}, "metadata[note]", None),
        ({"expand": ["colour"]}, "expand[0]", None),
        ({"currency": "zzz"}, "currency", None),
        ({"amount": 49}, "amount", "amount_too_small"),
        ({"amount": 29, "currency": "gbp"}, "amount", "amount_too_small"),
        ({"amount": 999, "currency": "mxn"}, "amount", "amount_too_small"),
        ({"amount": 10**12}, "amount", "amount_too_large"),
        ({"amount": 10**12, "currency": "idr"}, "amount", "amount_too_large"),
        ({"amount": 1050, "currency": "isk"}, "amount", None),
        ({"amount": 1050, "currency": "ugx"}, "amount", None),
        ({"amount": 1005, "currency": "kwd"}, "amount", None),
    ],
)
def test_bad_parameters(sdk, stripe_shop, changes, param, code):
    error = refused(sdk.payment_intents.create, {**PRICE, **changes})
    assert (error.http_status, error.param, error.code) == (400, param, code)
    assert stripe_shop.charges() == []


@pytest.mark.parametrize(
    ("amount", "currency"),
    [
        (50, "usd"),
        (30, "gbp"),
        (51, "jpy"),
        (10**12 - 1, "eur"),
        (10**12 - 1, "idr"),
        (1100, "isk"),
        (1010, "kwd"),
    ],
)
def test_amounts_at_the_edge_are_taken(sdk, amount, currency):
    assert pay(sdk, amount=amount, currency=currency).amount_received == amount


def test_confirm_takes_no_metadata(sdk):
    intent = sdk.payment_intents.create({**PRICE, "payment_method": "pm_card_visa"})
    assert intent.status == "requires_confirmation"
    assert (
        refused(sdk.payment_intents.confirm, intent.id, {"metadata": {"a": "b"}}).code == "parameter_unknown"
    )
