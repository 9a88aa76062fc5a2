"""Deliveries are checked with the Standard Webhooks specification's own library."""

from dataclasses import replace
from datetime import UTC, datetime

from paykeel.integrations.standard_webhooks import signed_headers
from tests.harness import eventually, picked, refusal


def delivered(endpoint):
    endpoint.until(endpoint.send_test(), "completed")
    return endpoint.received[-1]


def test_the_signature_is_the_one_that_the_reference_library_makes():
    secret, at = "whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3", datetime.fromtimestamp(1800000000, UTC)

    headers = signed_headers("msg_1", b'{"type":"order.paid"}', [secret], at)

    assert headers["webhook-signature"] == "v1,fewKpKX0kpe86wqRMrcRPKGzFwQIfsCdkdEpR/GqN9c="


def test_a_delivery_holds_the_payment_and_verifies_with_its_endpoints_secret_alone(any_shop, open_endpoint):
    endpoint, other = open_endpoint(any_shop), open_endpoint(any_shop)

    payment = any_shop.paid(metadata={"note": 'naïve "💳"\n'})

    (delivery,) = eventually(lambda: endpoint.received)
    assert delivery.is_signed_with(endpoint.secret)
    assert not delivery.is_signed_with(other.secret)
    assert not replace(delivery, body=delivery.body + b" ").is_signed_with(endpoint.secret)
    assert set(delivery.event) == {"id", "type", "timestamp", "sequence", "livemode", "data"}
    assert picked(delivery.event, "type", "sequence", "data") == ("payment.succeeded", 1, payment)
    assert delivery.headers["webhook-id"] == delivery.event["id"]
    assert delivery.body == any_shop.api.get(f"/v1/events/{delivery.event['id']}").content


def test_both_secrets_sign_during_the_overlap(shop, endpoint):
    rotated = shop.post(f"{endpoint.path}/rotate_secret")

    delivery = delivered(endpoint)

    assert rotated["secret"] != endpoint.secret
    assert delivery.is_signed_with(rotated["secret"])
    assert delivery.is_signed_with(endpoint.secret)
    overlap = datetime.fromisoformat(rotated["previous_secret_expires_at"]) - datetime.now(UTC)
    assert round(overlap.total_seconds() / 3600) == 24


def test_the_old_secret_stops_signing_when_the_overlap_ends(shop, endpoint):
    rotated = shop.post(f"{endpoint.path}/rotate_secret", overlap_seconds=0)

    delivery = delivered(endpoint)

    assert delivery.is_signed_with(rotated["secret"])
    assert not delivery.is_signed_with(endpoint.secret)


def test_repeating_a_rotation_under_its_key_does_not_rotate_again(shop, endpoint):
    path, key = f"{endpoint.path}/rotate_secret", {"Idempotency-Key": "rotate"}

    first, again = (shop.api.post(path, headers=key).json() for _ in range(2))

    assert first == again
    assert delivered(endpoint).is_signed_with(endpoint.secret)
    too_long = shop.api.post(path, json={"overlap_seconds": 8 * 86400})
    assert refusal(too_long) == (422, "invalid_field", "overlap_seconds")
