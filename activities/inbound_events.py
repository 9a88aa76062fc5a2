import structlog
from temporalio import activity

from activities.base import Activities
from paykeel.connectors.gateway import Gateway
from paykeel.connectors.line import CallFailed
from paykeel.domain.outcomes import Report, Subject
from paykeel.domain.progress import Tried
from paykeel.store import look_ups
from paykeel.store.database import UNAVAILABLE, Database
from paykeel.store.inbound import applying

log = structlog.get_logger()


class InboundEventActivities(Activities):
    def __init__(self, database: Database, gateway: Gateway) -> None:
        super().__init__(database)
        self._gateway = gateway

    @activity.defn
    async def apply_event(self, event_id: str) -> Tried:
        """Reads the event the connector's way, books what it says, and wakes the payment."""
        async with self._transaction() as unit:
            unread = await applying.begin(unit, event_id)
        if isinstance(unread, Tried):
            return unread
        try:
            reports = await self._gateway.read_event(unread.provider, unread.event)
            reports = [*await self._news_of_capture(event_id, reports), *reports]
            async with self._transaction() as unit:
                return await applying.apply(unit, event_id, reports)
        except UNAVAILABLE:
            raise
        except CallFailed as failure:
            error = str(failure.outcome.fault or failure.outcome.failure_code)
        except Exception:
            log.exception("event could not be applied", event_id=event_id)
            error = "internal_error"
        async with self._transaction() as unit:
            return await applying.record_failure(unit, event_id, error)

    async def _news_of_capture(self, event_id: str, reports: list[Report]) -> list[Report]:
        async with self._transaction() as unit:
            step = await applying.uncaptured_payment(unit, event_id, reports)
            question = await look_ups.question_for(unit, step) if step else None
        if not (step and question):
            return []
        outcome = (await self._gateway.look_up(question.provider, question.operation)).outcome
        return [Report(Subject.PAYMENT, outcome, step.transaction_id, outcome.reference)]
