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
from paykeel.store.inbound.receiving import CALLBACK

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
            reports = await self._read(unread)
            reports = [*await self._look_up_first(event_id, reports), *reports]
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

    async def _read(self, unread: applying.Unread) -> list[Report]:
        if unread.event.type == CALLBACK and unread.event.id is None:
            return [Report.hint(transaction_id=str(unread.event.payload.get("transaction_id")))]
        return await self._gateway.read_event(unread.provider, unread.event)

    async def _look_up_first(self, event_id: str, reports: list[Report]) -> list[Report]:
        """Books what hints lead to. What is learned for a believed report is returned, to go with it."""
        has_hints, learned = any(report.is_hint for report in reports), []
        if not (has_hints or any(report.subject is Subject.REFUND for report in reports)):
            return []
        async with self._transaction() as unit:
            steps = await applying.to_look_up(unit, event_id, reports)
        for step in steps:
            async with self._transaction() as unit:
                question = await look_ups.question_for(unit, step)
            if question is None:
                continue
            call = await self._gateway.look_up(question.provider, question.operation)
            if not has_hints:
                learned.append(
                    Report(Subject.PAYMENT, call.outcome, step.transaction_id, call.outcome.reference)
                )
            elif look_ups.is_answer(call.outcome):
                async with self._transaction() as unit:
                    await look_ups.record_prompted(unit, step, call)
            else:
                raise CallFailed(call.outcome)
        return learned
