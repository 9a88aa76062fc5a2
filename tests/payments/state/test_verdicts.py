import pytest

from paykeel.domain.errors import Conflict
from paykeel.domain.outcomes import NextAction, Outcome, Result
from paykeel.domain.payments import Reason, Stage, TransactionType
from paykeel.domain.progress import Step
from paykeel.domain.review import Ruling
from paykeel.payments.send import claim_send, record_send
from paykeel.review.resolve import case_for_workflow, resolve_case
from paykeel.runtime.clock import now
from tests.payments.state.driver import AMOUNT, call_with


async def resolve_for_workflow(unit, owner_id, ruling, sent_at):
    """Does what the `record_verdict` activity does."""
    case = await case_for_workflow(unit, owner_id, sent_at)
    await resolve_case(unit, case.id, ruling, None)


def test_a_signalled_verdict_that_runs_twice_does_not_resolve_the_case_that_it_opened(driver):
    payment = driver.confirmed_payment()
    step = Step(payment.id, driver.locked(payment.id).primary.id)
    driver.do(claim_send, step)
    challenge = NextAction(type="redirect", url="https://bank.invalid/")
    driver.do(record_send, step, call_with(Outcome(Result.NEEDS_ACTION, "ch_1", next_action=challenge)))

    def lose_the_void(aggregate):
        void = aggregate.start(TransactionType.VOID, AMOUNT, Reason.EXPIRED, aggregate.primary)
        void.stage = Stage.UNKNOWN
        aggregate.escalate(void)

    driver.locked(payment.id, lose_the_void)
    verdict = (payment.id, Ruling(verdict="failed", reason="no_record"), now())
    driver.do(resolve_for_workflow, *verdict)

    with pytest.raises(Conflict):
        driver.do(resolve_for_workflow, *verdict)
    assert driver.locked(payment.id).payment.status == "manual_review"
