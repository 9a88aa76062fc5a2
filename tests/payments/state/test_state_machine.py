"""Merchant, buyer, bank, operator and clock act in any order, and the updates arrive in any order."""

import os
from contextlib import suppress

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from paykeel.domain.errors import RequestError
from paykeel.domain.merchants import LateMoneyPolicy
from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.domain.payments import PaymentStatus, Source, Stage, TransactionType
from paykeel.domain.progress import Step
from paykeel.domain.review import CaseKind, CaseStatus, Ruling, Verdict
from paykeel.payments.cancel import cancel_payment
from paykeel.payments.capture import capture_payment
from paykeel.payments.expire import escalate_overdue, expire_payment
from paykeel.payments.refund import create_refund
from paykeel.payments.send import SendClaim, claim_send, record_send
from paykeel.payments.state.apply import apply_report
from paykeel.review.resolve import resolve_case
from paykeel.runtime.clock import after
from tests.payments.state.driver import AMOUNT, call_with
from tests.payments.state.provider import UNDECIDED, Provider

EXAMPLES = int(os.environ.get("STATE_EXAMPLES", 20))

amounts = st.sampled_from([300, 700, AMOUNT])
picks = st.integers(0, 11)
inclinations = st.sampled_from([Result.SUCCEEDED, Result.SUCCEEDED, Result.DECLINED, *UNDECIDED])
networks = st.sampled_from(["fine", "fine", "request lost", "reply lost", "worker dies"])


def pick(items, index):
    return items[-1 - index % len(items)]


def state_of(aggregate):
    payment = aggregate.payment
    return (
        (payment.status, payment.amount_captured, payment.amount_refunded, payment.amount_reversed),
        payment.last_event_sequence,
        [
            (each.id, each.status, each.reversed_at, each.last_event_sequence)
            for each in aggregate.transactions
        ],
        [(case.id, case.status) for case in aggregate.cases],
    )


class OnePayment(RuleBasedStateMachine):
    def __init__(self, driver):
        super().__init__()
        self.driver, self.aggregate, self.final_status, self.operator_spoke = driver, None, None, False

    @initialize(
        manual=st.booleans(), policy=st.sampled_from(LateMoneyPolicy), first=inclinations, network=networks
    )
    def confirm(self, manual, policy, first, network):
        payment = self.driver.confirmed_payment(manual, policy)
        self.payment_id = payment.id
        self.provider = Provider(AMOUNT, manual)
        self.reread()
        self.send(0, first, network)

    def reread(self, change=lambda aggregate: None):
        self.aggregate = self.driver.locked(self.payment_id, change)

    @property
    def in_flight(self):
        return [each for each in self.aggregate.transactions if each.stage in (Stage.UNSENT, Stage.UNKNOWN)]

    @property
    def open_cases(self):
        return [case for case in self.aggregate.cases if case.status is CaseStatus.OPEN]

    @precondition(lambda self: self.in_flight)
    @rule(index=picks, inclination=inclinations, network=networks)
    def send(self, index, inclination, network):
        transaction = pick(self.in_flight, index)
        step = Step(transaction.owner_id, transaction.id, transaction.last_attempt + 1)
        claim = self.driver.do(claim_send, step)
        if not isinstance(claim, SendClaim):
            return
        outcome = None if network == "request lost" else self.provider.receive(claim.operation, inclination)
        if network != "worker dies":
            seen = outcome if network == "fine" else Outcome(Result.UNKNOWN, fault=Fault.NETWORK)
            self.driver.do(record_send, step, call_with(seen))

    @precondition(lambda self: self.provider.reports)
    @rule(index=picks)
    def receive_report_twice(self, index):
        report = pick(self.provider.reports, index)
        self.reread(lambda aggregate: apply_report(aggregate, report, Source.WEBHOOK, aggregate.account.id))
        once = state_of(self.aggregate)
        self.reread(lambda aggregate: apply_report(aggregate, report, Source.WEBHOOK, aggregate.account.id))
        assert state_of(self.aggregate) == once

    @rule(amount=amounts, cancel=st.booleans())
    def merchant_acts(self, amount, cancel):
        with suppress(RequestError):
            if self.aggregate.payment.amount_captured:
                self.driver.do(create_refund, self.payment_id, amount, {})
            elif cancel:
                self.driver.do(cancel_payment, self.payment_id)
            else:
                self.driver.do(capture_payment, self.payment_id, amount)

    @precondition(lambda self: self.provider.state not in (None, Result.REVERSED))
    @rule(well=st.sampled_from([True, True, False]), amount=amounts)
    def payment_moves_at_the_provider(self, well, amount):
        provider = self.provider
        match provider.state:
            case Result.AUTHORIZED:
                provider.move(Result.SUCCEEDED if well else Result.CANCELED, amount)
            case Result.SUCCEEDED if well:
                provider.refund(amount, Result.SUCCEEDED)
            case Result.SUCCEEDED:
                provider.move(Result.REVERSED)
            case state if state in UNDECIDED and not well:
                provider.move(Result.DECLINED)
            case _:
                # From declined or canceled too: that is late money.
                provider.approve()

    @precondition(lambda self: self.provider.refunds)
    @rule(index=picks, well=st.booleans())
    def refund_moves_at_the_provider(self, index, well):
        refund = pick(list(self.provider.refunds.values()), index).outcome
        if refund.result is Result.PENDING or (refund.result is Result.SUCCEEDED and not well):
            self.provider.move_refund(refund.reference, Result.SUCCEEDED if well else Result.DECLINED)

    @precondition(
        lambda self: any(each.due_at for each in (self.aggregate.payment, *self.aggregate.transactions))
    )
    @rule()
    def deadlines_pass(self):
        def backdate(aggregate):
            for row in (aggregate.payment, *aggregate.transactions):
                row.deadline_at = row.deadline_at and after(-1)

        self.reread(backdate)
        for transaction in self.aggregate.transactions:
            if transaction.is_pending:
                self.driver.do(escalate_overdue, Step(transaction.owner_id, transaction.id))
        self.driver.do(expire_payment, self.payment_id)

    @precondition(lambda self: self.open_cases)
    @rule(index=picks, optimistic=st.booleans())
    def operator_guesses(self, index, optimistic):
        case = pick(self.open_cases, index)
        transaction = self.aggregate[case.transaction_id]
        # A success that the provider never heard of is a mistake that only reconciliation can find.
        answer = self.provider.answers.get(transaction.id)
        could_be = transaction.observed or (answer and answer.result is not Result.REJECTED)
        guess = Verdict.SUCCEEDED if optimistic and could_be else Verdict.FAILED
        verdict = guess if case.kind is CaseKind.UNKNOWN_OUTCOME else Verdict.DISMISSED
        with suppress(RequestError):
            self.driver.do(resolve_case, case.id, Ruling(verdict=verdict, reason="guess"), None)
            self.operator_spoke = True

    @invariant()
    def the_rules_hold(self):
        self.reread()
        payment = self.aggregate.payment
        assert self.final_status in (None, payment.status), "final did not stay final"
        self.final_status = payment.status if payment.status.is_final else None
        assert payment.due_at or (payment.status.is_final and self.aggregate.active_transaction is None)
        assert payment.amount_refundable <= payment.amount_captured - payment.amount_reversed
        if payment.status is PaymentStatus.SUCCEEDED:
            assert payment.amount_captured > 0
        if payment.status is PaymentStatus.MANUAL_REVIEW:
            assert self.open_cases, "it is in review, and no operator can see it"
        if not self.operator_spoke:
            assert payment.amount_captured in (0, self.provider.captured)

    def teardown(self):
        """Once the provider has decided everything and said so, the books agree."""
        if self.aggregate is None:
            return
        provider = self.provider
        for _ in range(3):
            self.reread()
            for index in reversed(range(len(self.in_flight))):
                self.send(index, Result.SUCCEEDED, "fine")
            if provider.state in UNDECIDED:
                provider.move(Result.DECLINED)
            for reference, report in provider.refunds.items():
                if report.outcome.result is Result.PENDING:
                    provider.move_refund(reference, Result.SUCCEEDED)
            self.reread(
                lambda aggregate: [
                    apply_report(aggregate, each, Source.WEBHOOK, aggregate.account.id)
                    for each in provider.reports[::-1]
                ]
            )

        payment = self.aggregate.payment
        assert payment.amount_captured - payment.amount_reversed == provider.kept
        assert payment.amount_refunded == provider.refunded(Result.SUCCEEDED)
        for transaction in self.aggregate.transactions:
            assert not transaction.is_pending or transaction.id not in provider.answers
        if payment.status is not PaymentStatus.SUCCEEDED and payment.amount_refundable:
            assert self.aggregate.cases, "unwanted money is kept, and no case was opened"
        if provider.state is Result.AUTHORIZED and payment.status.is_final:
            voids = [each for each in self.aggregate.transactions if each.type is TransactionType.VOID]
            assert any(each.is_pending for each in voids) or self.aggregate.cases, "a hold was left in place"


def test_the_books_agree_with_the_provider_whatever_happens_in_whatever_order(driver):
    seeded = settings(
        max_examples=EXAMPLES,
        stateful_step_count=16,
        derandomize=True,
        database=None,
        # Shrinking through a real database takes minutes, and sixteen steps can be read as they are.
        phases=[Phase.generate],
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: OnePayment(driver), settings=seeded)
