from datetime import UTC, datetime, timedelta

import pytest

from paykeel.domain.checkouts import blocked_until
from tests.billing.subscriber import Subscriber, configure
from tests.checkouts.buying import card, checkout, fields_of, submit
from tests.harness import key_of, refusal, sql


def attempt(shop, email, key=None, method=None, **fields):
    fields = fields_of(
        shop, buyer={"email": email}, payment_method=method or card(shop, "declined"), **fields
    )
    return shop.api.post("/v1/checkouts", json=fields, headers={"Idempotency-Key": key} if key else None)


def test_a_buyer_gets_three_attempts_however_they_come_and_each_wait_is_longer(shop, stack, in_background):
    emails = ["a@example.com", "A@example.com", *(f"a+{number}@example.com" for number in range(4))]
    answers = [call.result() for call in [in_background(attempt, shop, email) for email in emails]]
    assert sorted(each.status_code for each in answers) == [201] * 3 + [429] * 3
    first_wait = int(attempt(shop, "a@example.com").headers["Retry-After"])
    passed = "blocked_until = now(), times = '{}'"
    sql(stack, f"UPDATE card_tries SET {passed} WHERE merchant_id = %s", key_of(shop.merchant_id))

    *allowed, refused = (attempt(shop, "a@example.com") for _ in range(4))

    assert [each.status_code for each in allowed] == [201] * 3
    assert refusal(refused)[:2] == (429, "too_many_card_tries")
    assert 400 < first_wait <= 600 < 1000 < int(refused.headers["Retry-After"]) <= 1200
    assert len(shop.get("/v1/payments")["data"]) == 6


def test_an_ip_address_has_the_merchants_limit_over_all_buyers(shop, open_shop):
    configure(shop, checkout={"card_tries_per_ip": 2})

    codes = [attempt(shop, f"{each}@example.com", buyer_ip=f"2001:db8::{each}").status_code for each in "abc"]

    assert codes == [201, 201, 429]
    assert attempt(shop, "d@example.com", buyer_ip="2001:db8:1::1").status_code == 201
    assert attempt(open_shop(), "e@example.com", buyer_ip="2001:db8::a").status_code == 201


def test_repeats_and_renewals_do_not_count(shop):
    configure(shop, checkout={"card_tries_per_buyer": 2})
    subscriber, method = Subscriber(shop), card(shop, "declined")
    subscriber.subscribe(interval={"unit": "day"})
    subscriber.advance(days=1)
    email = subscriber.customer["email"]

    repeats = [attempt(shop, email, "one-key", method).status_code for _ in range(3)]

    assert [*repeats, attempt(shop, email).status_code, attempt(shop, email).status_code] == [201] * 4 + [429]


def test_a_new_address_on_the_page_buys_no_more_attempts_and_locks_no_customer_out(shop):
    made = checkout(shop)
    for number in range(3):
        submit(made, number, method="card", token="tok_declined", email="a@example.com")
        shop.until(made, "open")

    refused = submit(made, 3, method="card", token="tok_ok", email="b@example.com")

    assert (refused.status_code, "Try again in 10 minutes" in refused.text) == (429, True)
    assert attempt(shop, "a@example.com").status_code == 201


@pytest.mark.unit
def test_no_wait_is_longer_than_a_day():
    now = datetime.now(UTC)

    assert blocked_until([now], 1, timedelta(hours=1), strikes=500) == now + timedelta(days=1)
