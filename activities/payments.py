"""The steps that resolve a transaction: a charge, authorization, capture, void or refund."""

from datetime import datetime
from typing import Any

from pydantic import ValidationError
from temporalio import activity
from temporalio.exceptions import ApplicationError

from activities.base import ProviderActivities
from paykeel.db.audit import Actor
from paykeel.domain.errors import InvalidInput, RequestError
from paykeel.domain.outcomes import Result
from paykeel.domain.progress import AttemptResult, Progress, Step
from paykeel.domain.review import Ruling
from paykeel.payments import look_ups
from paykeel.payments.expire import escalate_overdue, expire_payment
from paykeel.payments.send import NeedsPreparation, SendClaim, claim_send, record_preparation, record_send
from paykeel.review.recheck import prepare_recheck, record_recheck
from paykeel.review.references import find_reference
from paykeel.review.resolve import case_for_workflow, resolve_case

_MAX_PREPARING_CALLS = 5


class PaymentActivities(ProviderActivities):
    @activity.defn
    async def send(self, step: Step) -> Progress:
        """Claim the send, call the provider, and record the result. The call holds no database connection."""
        try:
            return await self._send(step)
        finally:
            self._gateway.release_slot()

    async def _send(self, step: Step) -> Progress:
        for _ in range(_MAX_PREPARING_CALLS + 1):
            granted = await self._transact(claim_send, step, self._gateway.take_slot)
            match granted:
                case Progress():
                    return granted
                case SendClaim(provider, operation, request, send_by):
                    call = await self._gateway.send(provider, operation, request, send_by)
                    return await self._record(record_send, step=step, call=call)
                case NeedsPreparation(provider, operation):
                    call = await self._gateway.prepare(provider, operation)
                    progress = await self._record(record_preparation, step=step, call=call)
                    if call.outcome.result is not Result.PREPARED:
                        return progress
        raise RuntimeError("The connector is never done preparing.")

    @activity.defn
    async def look_up(self, step: Step) -> Progress:
        look_up = await self._transact(look_ups.prepare_look_up, step)
        call = await self._gateway.look_up(look_up.provider, look_up.operation) if look_up else None
        return await self._transact(look_ups.record_look_up, step, call)

    @activity.defn
    async def reverse(self, step: Step) -> Progress:
        look_up = await self._transact(look_ups.begin_reversal, step)
        call = None
        if look_up:
            call = await self._gateway.reverse(look_up.provider, look_up.operation, look_up.send_by)
        return await self._record(look_ups.record_reversal, step=step, call=call)

    @activity.defn
    async def look_again(self, case_id: str) -> AttemptResult:
        look_up = await self._transact(prepare_recheck, case_id)
        call = await self._gateway.look_up(look_up.provider, look_up.operation) if look_up else None
        return await self._transact(record_recheck, case_id, call)

    @activity.defn
    async def read_progress(self, owner_id: str) -> Progress:
        return await self._transact(look_ups.read_progress, owner_id)

    @activity.defn
    async def escalate(self, step: Step) -> Progress:
        return await self._transact(escalate_overdue, step)

    @activity.defn
    async def expire(self, payment_id: str) -> Progress:
        return await self._transact(expire_payment, payment_id)

    @activity.defn
    async def record_verdict(self, owner_id: str, signal: Any, sent_at: datetime) -> Progress:
        """Apply a verdict signal. A rejection fails the activity, so that the Temporal UI shows why."""
        try:
            ruling, actor = _read_ruling(signal), Actor("operator:temporal_ui")
            async with self._database.transaction(actor) as unit:
                case = await case_for_workflow(unit, owner_id, sent_at)
            reference = await find_reference(
                self._database, self._gateway, actor, case, ruling.provider_reference
            )
            async with self._database.transaction(actor) as unit:
                await resolve_case(unit, case.id, ruling, reference)
                return await look_ups.read_progress(unit, owner_id)
        except RequestError as error:
            message = f"{error.field}: {error.message}" if error.field else error.message
            raise ApplicationError(message, type=error.code, non_retryable=True) from None


def _read_ruling(signal: Any) -> Ruling:
    try:
        return Ruling.model_validate(signal)
    except ValidationError as error:
        raise InvalidInput.from_validation(error.errors()[0]) from None
