"""What a provider says about a request that it rejects is kept, without personal data."""

import pytest

from paykeel.domain.customers import Address, Buyer
from paykeel.domain.outcomes import ProviderError
from paykeel.domain.provider_errors import personal_values, scrubbed


def test_the_timeline_has_the_providers_message_parameter_and_request_id(open_shop):
    shop = open_shop("stripe")

    payment = shop.until(shop.pay(payment_method={"type": "card", "token": "pm_1Unknown"}), "failed")

    attempt = shop.timeline(payment, "attempt")[-1]
    assert "No such" in attempt["error_message"]
    assert "pm_1Unknown" not in attempt["error_message"]
    assert attempt["error_parameter"] == "payment_method"
    assert attempt["request_id"].startswith("req_")


def test_a_method_that_could_not_be_saved_has_them_too(open_shop):
    shop = open_shop("stripe")

    method = shop.post(
        "/v1/payment_methods", customer_id=shop.new_customer()["id"], type="card", token="pm_1Unknown"
    )

    error = shop.until(method, "failed")["provider_error"]
    assert "No such" in error["message"]
    assert "pm_1Unknown" not in error["message"]
    assert error["request_id"].startswith("req_")


@pytest.mark.unit
def test_personal_data_and_secrets_are_removed_and_the_rest_stays():
    buyer = Buyer(
        "cus_1", "a@example.com", "Test Buyer", address=Address("Rua das Flores", "Recife", "PE", "1", "BR")
    )
    said = (
        "amount 1999 exceeds 500 for BUYER (other@example.org, +55 11 99123-4567, 123.456.789-09)"
        " at Rua das Flores from 203.0.113.7; key sk_live_****a1B2, pi_1_secret_2,"
        " see https://shop.example/pay/abc\n token_id"
    )

    cleaned = scrubbed(ProviderError(said, "customer.email"), personal_values(buyer))

    assert cleaned.parameter == "customer.email"
    expected = "amount 1999 exceeds 500 for _ (_, _, _) at _ from _; key _, _, see _ token_id"
    assert cleaned.message.replace("[removed]", "_").split() == expected.split(" ")
