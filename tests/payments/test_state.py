"""The payment state machine, with no database: what an outcome does to a payment, and what comes next."""

from datetime import timedelta
from itertools import permutations

import pytest
from cryptography.fernet import Fernet
from pydantic import SecretStr

from paykeel.db.audit import Actor
from paykeel.domain.ids import IdKind
from paykeel.domain.merchants import Environment, LateMoneyPolicy
from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.domain.payments import (
    CaptureMethod,
    FailureCode,
    MethodType,
    PaymentStatus,
    Reason,
    Source,
    Stage,
    TransactionType,
)
from paykeel.domain.progress import Phase
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.apply import apply_outcome
from paykeel.payments.state.derive import derive_state
from paykeel.payments.state.failover import fail_over_or_fail
from paykeel.payments.state.progress import progress_of
from paykeel.payments.state.retries import begin_attempt, is_resend_safe, record_for_unsent
from paykeel.payments.tables import Payment
from paykeel.runtime.clock import now
from paykeel.runtime.keyring import KeyRing
from paykeel.runtime.settings import Settings

pytestmark = pytest.mark.unit

PAID = Outcome(Result.SUCCEEDED, "ch_1", 1000, "USD")
DECLINED = Outcome(Result.DECLINED, "ch_1", failure_code=FailureCode.CARD_DECLINED)


def new_account(**config):
    config = {"base_url": "https://provider.invalid", **config}
    return ConnectorAccount(connector="mock", environment=Environment.TEST, config=config, active=True)


def confirmed(late_money=LateMoneyPolicy.REVIEW, **config):
    account = new_account(**config)
    payment = Payment(
        merchant_id=IdKind.MERCHANT.new(),
        connector_account_id=account.id,
        livemode=False,
        amount=1000,
        currency="USD",
        status=PaymentStatus.CREATED,
        capture_method=CaptureMethod.AUTOMATIC,
        method_type=MethodType.CARD,
    )
    keys, merchant = KeyRing([SecretStr(Fernet.generate_key().decode())]), Merchant(late_money=late_money)
    context = {"settings": Settings.model_construct(), "actor": Actor("test"), "merchant": merchant}
    aggregate = PaymentAggregate(keys, payment, {account.id: account}, **context)
    aggregate.start(TransactionType.CHARGE, 1000, Reason.REQUESTED, None)
    return aggregate


def sent(**options):
    aggregate = confirmed(**options)
    begin_attempt(aggregate, aggregate.primary, 1)
    aggregate.primary.stage, aggregate.primary.first_sent_at = Stage.UNKNOWN, now()
    return aggregate


def applied(aggregate, *outcomes, source=Source.WEBHOOK, fallbacks=()):
    for outcome in outcomes:
        apply_outcome(aggregate, aggregate.roots[0], outcome, source)
        fail_over_or_fail(aggregate, fallbacks)
        derive_state(aggregate)
    return aggregate


def case_kinds(aggregate):
    return [case.kind for case in aggregate.cases]


def next_phase(aggregate):
    return progress_of(aggregate, aggregate.payment.id).phase


@pytest.mark.parametrize(
    ("outcome", "status", "captured", "phase"),
    [
        (PAID, "succeeded", 1000, Phase.DONE),
        (DECLINED, "failed", 0, Phase.DONE),
        (Outcome(Result.PENDING, "ch_1"), "processing", 0, Phase.AWAITING_PROVIDER),
        (Outcome(Result.UNKNOWN, fault=Fault.SERVER_ERROR), "processing", 0, Phase.UNKNOWN),
        (Outcome(Result.NOT_FOUND), "processing", 0, Phase.UNKNOWN),
        (Outcome(Result.SUCCEEDED, "ch_1", 900, "USD"), "manual_review", 900, Phase.IN_REVIEW),
    ],
)
def test_an_outcome_decides_the_status_and_the_next_step(outcome, status, captured, phase):
    aggregate = applied(sent(), outcome)

    assert (aggregate.payment.status, aggregate.payment.amount_captured) == (status, captured)
    assert next_phase(aggregate) is phase


@pytest.mark.parametrize("outcomes", list(permutations([Outcome(Result.PENDING, "ch_1"), PAID, DECLINED])))
def test_the_money_is_booked_once_in_any_order_and_however_often(outcomes):
    assert applied(sent(), *outcomes, *outcomes).payment.amount_captured == 1000


def test_money_after_a_decline_leaves_it_failed_and_opens_a_case():
    aggregate = applied(sent(), DECLINED, PAID)

    assert (aggregate.payment.status, case_kinds(aggregate)) == ("failed", ["late_money"])


def test_late_money_is_refunded_if_the_merchant_chose_that():
    aggregate = applied(sent(late_money=LateMoneyPolicy.REFUND), DECLINED, PAID)

    refund = aggregate.transactions[-1]
    assert (refund.type, refund.amount, refund.stage, aggregate.cases) == ("refund", 1000, Stage.UNSENT, [])


def test_another_reference_is_a_duplicate_charge():
    aggregate = applied(sent(), PAID, Outcome(Result.SUCCEEDED, "ch_2", 1000, "USD"))

    assert (aggregate.payment.amount_captured, case_kinds(aggregate)) == (2000, ["duplicate_charge"])


@pytest.mark.parametrize(("source", "fails_over"), [(Source.REPLY, True), (Source.OPERATOR, False)])
def test_it_fails_over_on_the_providers_word_and_never_on_a_verdict(source, fails_over):
    fallback = new_account()
    unavailable = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_UNAVAILABLE)

    aggregate = applied(sent(), unavailable, source=source, fallbacks=[fallback])

    assert (aggregate.payment.connector_account_id == fallback.id) is fails_over
    assert next_phase(aggregate) is (Phase.UNSENT if fails_over else Phase.DONE)


@pytest.mark.parametrize(
    ("config", "age", "is_safe"),
    [
        ({}, timedelta(0), True),
        ({}, timedelta(days=30), False),
        ({"idempotency": False}, timedelta(0), False),
    ],
)
def test_a_send_is_repeated_only_under_a_key_that_the_provider_still_honours(config, age, is_safe):
    aggregate = sent(**config)
    aggregate.primary.first_sent_at -= age

    assert is_resend_safe(aggregate, aggregate.primary) is is_safe


def test_a_charge_that_never_leaves_is_retried_three_times_and_then_fails():
    aggregate, is_pending = confirmed(), []

    for number in range(1, 5):
        begin_attempt(aggregate, aggregate.primary, number)
        record_for_unsent(aggregate, aggregate.primary, Outcome(Result.NOT_SENT))
        is_pending.append(aggregate.primary.is_pending)

    assert is_pending == [True, True, True, False]
    assert aggregate.primary.failure_code is FailureCode.PROVIDER_UNAVAILABLE
