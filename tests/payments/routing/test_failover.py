import pytest

from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.billing.subscriber import configure, new_price
from tests.checkouts.buying import pay_at_once
from tests.conftest import QUICK_RETRIES
from tests.harness import eventually, key_of, picked, sql

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def chosen_stack():
    settings = {
        "provider_concurrency": 3,
        "breaker_failures": 3,
        "breaker_pause": 600,
        "provider_timeout": 30,
    }
    with throwaway_stack(Layout(settings=QUICK_RETRIES | settings)) as stack:
        yield stack


@pytest.fixture
def chained(routed):
    routed.set_rules(routed.rule("chain", {0: 1}, fallback=[1, 2]))
    return routed


def test_a_soft_decline_goes_down_the_fallbacks_in_order(chained):
    shop = chained.shop

    payment = shop.until(chained.pay("declined", "declined", "ok"), "succeeded")

    assert chained.taken(payment) == [0, 0, 2000]
    assert chained.reasons(payment) == [
        "Rule chain: weight 1 of 1",
        *(f"Fallback, after card_declined at {each}" for each in chained.ids[:2]),
    ]
    assert shop.event_types(payment) == ["payment.succeeded"]
    shop.until(shop.refund(payment), "succeeded")
    assert [each["amount"] for each in chained.providers[2].refunds()] == [2000]


@pytest.mark.parametrize(
    ("cards", "code"),
    [
        (("stolen", "ok", "ok"), "suspected_fraud"),
        (("insufficient_funds", "ok", "ok"), "insufficient_funds"),
        (("declined",), "card_declined"),
    ],
)
def test_no_failover_on_a_hard_decline_the_buyers_own_or_without_a_token(chained, cards, code):
    payment = chained.shop.until(chained.pay(*cards), "failed")

    assert picked(payment, "failure_code", "failure_advice") == (code, "use_other_method")
    assert "fraud" not in payment["failure_message"]
    assert [len(each.requests("charge")) for each in chained.providers] == [1, 0, 0]


def test_a_request_that_provably_never_left_fails_over(chained):
    chained.providers[0].account.path.unlink()

    payment = chained.shop.until(chained.pay(), "succeeded")

    assert chained.taken(payment) == [0, 2000, 0]


def test_an_unknown_outcome_never_fails_over_not_even_by_a_verdict(chained, stack):
    shop = chained.shop
    shop.provider.fault("charge", "drop_before", times=None)
    payment = chained.pay()
    sql(stack, "UPDATE transactions SET deadline_at = now() WHERE payment_id = %s", key_of(payment["id"]))
    (case,) = shop.cases(shop.until(payment, "manual_review"))

    shop.on_case(case, "resolve", verdict="failed", reason="no_record").raise_for_status()

    shop.until(payment, "failed")
    assert [each.requests("charge") for each in chained.providers[1:]] == [[], []]


def test_a_payment_that_is_being_canceled_does_not_fail_over(chained):
    shop = chained.shop
    shop.provider.fault("charge", "pending")
    shop.provider.fault("cancel", "drop_before", times=None)
    payment = chained.pay()
    eventually(lambda: shop.read(payment)["provider_reference"])
    shop.act_on(payment, "cancel")

    shop.provider.act(shop.charge_of(payment)["id"], "decline")

    shop.until(payment, "failed")
    assert chained.providers[1].requests("charge") == []


def test_a_checkout_that_both_accounts_charged_keeps_one_charge_and_grants_once(chained):
    shop, (first, second, _) = chained.shop, chained.providers
    configure(shop, late_money="refund")
    second.fault("charge", "pending")
    tokens = {first.account_id: first.token("declined"), second.account_id: second.token()}
    made = pay_at_once(shop, {"type": "card", "tokens": tokens}, price_id=new_price(shop)["id"])
    pending = eventually(second.charges)[0]
    first.act(first.charges()[0]["id"], "succeed")
    shop.until(made, "paid")

    second.act(pending["id"], "succeed")

    shop.until(
        made["payment"], "succeeded", amount_captured=6000, amount_refunded=3000, amount_refundable=3000
    )
    assert (len(first.refunds()), len(second.refunds())) == (0, 1)
    assert [each["status"] for each in shop.get("/v1/entitlements")["data"]] == ["active"]


def test_money_at_the_account_that_it_left_is_booked_with_a_case(chained):
    shop = chained.shop
    payment = shop.until(chained.pay("declined", "ok"), "succeeded")

    shop.provider.act(shop.charge_of(payment)["id"], "succeed")

    shop.until(payment, "succeeded", amount_captured=4000)
    (case,) = shop.cases(payment)
    shop.on_case(case, "refund", reason="paid_twice").raise_for_status()
    shop.until(payment, amount_refunded=2000)
    assert (shop.returned(payment), chained.providers[1].refunds()) == ([2000], [])


def test_the_breaker_steers_around_a_failing_account_until_it_answers(chained, stack):
    shop, secret = chained.shop, chained.providers[0].account.path
    content = secret.read_bytes()
    secret.unlink()
    shop.until(chained.pay(), "succeeded")

    steered = shop.until(chained.pay(), "succeeded")

    assert chained.reasons(steered) == [
        f"Rule chain: its first usable fallback; the breaker is open for {chained.ids[0]}"
    ]
    secret.write_bytes(content)
    sql(
        stack,
        "UPDATE connector_accounts SET breaker_open_until = now() WHERE id = %s",
        key_of(chained.ids[0]),
    )
    assert chained.place_of(shop.until(chained.pay(), "succeeded")) == 0


def test_declines_do_not_open_the_breaker(chained):
    for _ in range(4):
        chained.shop.until(chained.pay("insufficient_funds", "ok"), "failed")

    assert chained.place_of(chained.pay(confirm=False)) == 0


def test_a_hanging_provider_holds_its_own_slots_and_no_others(chained, in_background):
    shop = chained.shop
    shop.provider.fault("charge", "delay_after", times=None)
    shop.lose_webhooks()
    held = [call.result() for call in [in_background(shop.pay) for _ in range(6)]]
    eventually(lambda: len(shop.provider.charges()) >= 3)

    shop.until(chained.pay(connector_account_id=chained.ids[1]), "succeeded")

    assert len(shop.provider.charges()) == 3
    shop.provider.clear_faults()
    assert [shop.taken(shop.until(each, "succeeded")) for each in held] == [[2000]] * 6
