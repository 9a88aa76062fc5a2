from functools import partial

from temporalio import activity

from activities.base import ProviderActivities
from paykeel.connectors.client import CallFailed
from paykeel.customers.detach_method import next_detach_call, record_detachment
from paykeel.customers.save_method import next_setup_call, record_setup
from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.domain.progress import AttemptResult

_MAX_CALLS = 6


class PaymentMethodActivities(ProviderActivities):
    @activity.defn
    async def enrol(self, method_id: str) -> AttemptResult:
        """Make the provider's setup calls in order, storing each result before the next call."""
        calls = 0
        while True:
            step = await self._transact(next_setup_call, method_id)
            if isinstance(step, AttemptResult):
                return step
            outcome = (await self._gateway.enrol(step.provider, step.enrolment)).outcome
            if outcome.result is Result.PREPARED and (calls := calls + 1) > _MAX_CALLS:
                outcome = Outcome(Result.UNKNOWN, fault=Fault.CONNECTOR_ERROR)
            result = await self._record(record_setup, enrolment=step.enrolment, outcome=outcome)
            if outcome.result is not Result.PREPARED:
                return result

    @activity.defn
    async def detach(self, method_id: str) -> AttemptResult:
        step = await self._transact(next_detach_call, method_id)
        if isinstance(step, AttemptResult):
            return step
        error = None
        try:
            await self._gateway.ask(
                step.provider, partial(step.provider.connector.detach, step.token, step.notes)
            )
        except CallFailed as failure:
            error = failure.cause
        return await self._record(record_detachment, method_id=method_id, error=error)
