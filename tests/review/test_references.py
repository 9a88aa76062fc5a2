"""The reference in a verdict is a claim to be checked."""

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.checkouts.buying import card, pay_at_once, try_again
from tests.harness import eventually, key_of, picked, refusal, sql
from tests.review.test_verdicts import in_review, resolve

pytestmark = pytest.mark.slow


@pytest.fixture
def pagarme(open_shop):
    """A payment that Pagar.me took, in review because its reply, its webhooks and its look-ups are lost."""
    shop = open_shop("pagarme")
    other = shop.paid()
    shop.lose_webhooks()
    shop.provider.fault("look_up", "error_before", times=None)
    shop.provider.fault("charge", "drop_after", times=None)
    payment = shop.until(shop.pay(), "manual_review")
    # The schedule's last wait is long, so only the verdict asks the provider now.
    sql(shop.stack, "UPDATE transactions SET look_ups = 100 WHERE payment_id = %s", key_of(payment["id"]))
    is_far = "SELECT id FROM payments WHERE id = %s AND due_at > now() + interval '5 minutes'"
    eventually(lambda: sql(shop.stack, is_far, key_of(payment["id"])))
    return shop, payment, shop.cases(payment)[0], other


def ids_of(shop, payment):
    """The order's, and the charge's, which is what the dashboard shows."""
    order_id = shop.charge_of(payment)["id"]
    return order_id, order_id.replace("or_", "ch_")


def assert_booked_once(shop, payment, order_id):
    shop.provider.clear_faults()
    shop.deliver_all_webhooks()
    shop.reconcile()
    assert picked(shop.read(payment), "amount_captured", "provider_reference") == (2000, order_id)
    assert [each["reference_unverified"] for each in shop.timeline(payment, "transaction")] == [False]
    assert shop.open_cases() == []


def test_the_dashboards_id_is_resolved_and_a_typo_or_anothers_id_is_refused(pagarme):
    shop, payment, case, other = pagarme
    shop.provider.clear_faults()
    order_id, charge_id = ids_of(shop, payment)

    typo = resolve(shop, case, "succeeded", provider_reference=charge_id[:-1])
    anothers = resolve(shop, case, "succeeded", provider_reference=other["provider_charge_reference"])
    answer_of(resolve(shop, case, "succeeded", provider_reference=charge_id))

    assert refusal(typo) == (422, "provider_reference_unknown", "provider_reference")
    assert refusal(anothers) == (409, "provider_reference_conflict", "provider_reference")
    assert picked(shop.read(payment), "status", "provider_reference") == ("succeeded", order_id)
    assert_booked_once(shop, payment, order_id)


def test_a_payment_is_not_ruled_failed_with_a_reference_that_the_provider_shows_as_paid(pagarme):
    shop, payment, case, _ = pagarme
    shop.provider.clear_faults()

    refused = resolve(shop, case, "failed", provider_reference=ids_of(shop, payment)[1])

    assert refusal(refused) == (409, "verdict_contradicted", "verdict")
    assert shop.read(payment)["status"] == "manual_review"


def test_a_reference_that_cannot_be_looked_up_is_unverified_until_the_provider_replaces_it(pagarme):
    shop, payment, case, _ = pagarme
    order_id, charge_id = ids_of(shop, payment)

    answer_of(resolve(shop, case, "succeeded", provider_reference=charge_id))

    assert [each["reference_unverified"] for each in shop.timeline(payment, "transaction")] == [True]
    assert_booked_once(shop, payment, order_id)
    shop.until(shop.refund(payment, 500), "succeeded")


def test_a_mistyped_reference_of_a_refund_is_replaced_too(shop_without_look_ups):
    payment = shop_without_look_ups.paid()
    shop_without_look_ups.provider.fault("refund", "drop_after")
    refund = shop_without_look_ups.refund(payment, 500)
    resolve(
        shop_without_look_ups,
        eventually(shop_without_look_ups.open_cases)[0],
        "succeeded",
        provider_reference="re_typo",
    )

    shop_without_look_ups.deliver_all_webhooks()

    assert (
        shop_without_look_ups.read(refund)["provider_reference"]
        == shop_without_look_ups.provider.refunds()[0]["id"]
    )
    assert (shop_without_look_ups.read(payment)["amount_refunded"], shop_without_look_ups.open_cases()) == (
        500,
        [],
    )


def test_a_duplicate_of_a_charge_that_only_an_operator_vouched_for_is_not_refunded(shop_without_look_ups):
    payment, case = in_review(shop_without_look_ups, "drop_after")
    resolve(shop_without_look_ups, case, "succeeded", provider_reference="ch_typo")
    # As the first release left it: the typo passes for the provider's, and the real charge is booked again.
    trusted = "UPDATE transactions SET reference_unverified = false WHERE payment_id = %s"
    sql(shop_without_look_ups.stack, trusted, key_of(payment["id"]))
    shop_without_look_ups.deliver_all_webhooks()
    (duplicate,) = shop_without_look_ups.open_cases()

    refused = shop_without_look_ups.on_case(duplicate, "refund", reason="charged_twice")

    assert refusal(refused) == (409, "duplicate_not_confirmed", "kind")
    assert shop_without_look_ups.returned(payment) == []


@pytest.mark.parametrize("policy", ["review", "refund"])
def test_late_money_is_not_refunded_while_only_an_operator_vouches_for_the_other_attempt(open_shop, policy):
    """The operator saw the first attempt's charge in the dashboard, and took it for the second attempt's."""
    shop = open_shop("mock", idempotency=False, look_ups=False, late_money=policy)
    shop.lose_webhooks()
    shop.provider.fault("charge", "drop_after")
    made = pay_at_once(shop)
    first = shop.until(made["payment"], "manual_review")
    answer_of(resolve(shop, shop.cases(first)[0], "failed"))
    shop.provider.fault("charge", "drop_before")
    second = shop.until(answer_of(try_again(shop, made, card(shop)))["payment"], "manual_review")
    answer_of(resolve(shop, shop.cases(second)[0], "succeeded"))
    shop.until(made, "paid")

    shop.deliver_all_webhooks()

    (late,) = [each for each in shop.open_cases() if each["kind"] == "late_money"]
    refused = shop.on_case(late, "refund", reason="charged_twice")
    assert refusal(refused) == (409, "duplicate_not_confirmed", "kind")
    assert (shop.taken(first), shop.returned(first)) == ([2000], [])
