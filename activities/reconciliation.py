from dataclasses import replace

import structlog
from temporalio import activity

from activities.base import ProviderActivities
from paykeel.connectors.line import CallFailed
from paykeel.domain.outcomes import Fault, Record, RecordPage, Report, Result, Subject
from paykeel.domain.progress import Compared, Step, Tried
from paykeel.runtime.clock import now
from paykeel.store import look_ups, restoring
from paykeel.store.database import UNAVAILABLE
from paykeel.store.reconciliation import absences, comparing, matching, runs

log = structlog.get_logger()


class ReconciliationActivities(ProviderActivities):
    @activity.defn
    async def start_reconciliations(self, after_account: str | None) -> str | None:
        async with self._transaction() as unit:
            return await runs.start_batch(unit, after_account)

    @activity.defn
    async def compare_page(self, run_id: str) -> Compared:
        """Each difference is its own commit, so no more than one payment is ever locked."""
        async with self._transaction() as unit:
            page = await runs.next_page(unit, run_id)
        if isinstance(page, Compared):
            return page
        try:
            records, cursor = await (self._theirs(page, page.subject) if page.subject else self._ours(page))
        except UNAVAILABLE:
            raise
        except CallFailed as failure:
            error = failure.cause
        except Exception:
            log.exception("page could not be compared", run_id=run_id)
            error = "internal_error"
        else:
            async with self._transaction() as unit:
                return await runs.turn_page(unit, page, records, cursor)
        async with self._transaction() as unit:
            return await runs.record_failure(unit, run_id, error)

    @activity.defn
    async def advance_restore(self, restore_id: str) -> Tried:
        async with self._transaction() as unit:
            return await restoring.advance(unit, restore_id)

    async def _theirs(self, page: runs.NextPage, subject: Subject) -> tuple[int, str | None]:
        listed_at = now()
        if subject in page.provider.connector.capabilities.lists:
            listed = await self._gateway.list_records(page.provider, subject, page.since, page.run.cursor)
        else:
            listed = await self._looked_up(page)
        async with self._transaction() as unit:
            doubts = await matching.sift(unit, page.run, listed.records)
        for doubt in doubts:
            async with self._transaction() as unit:
                await comparing.compare(unit, page.run, doubt, listed_at)
        return len(listed.records), listed.next_cursor

    async def _looked_up(self, page: runs.NextPage) -> RecordPage:
        """Stands in for a list that the provider does not have. A failure ends the page early."""
        async with self._transaction() as unit:
            roots = await absences.to_look_up(unit, page.run)
        records: list[Record] = []
        for number, root in enumerate(roots):
            async with self._transaction() as unit:
                question = await look_ups.question_for(unit, Step(root.payment_id, root.id))
            call = await self._gateway.look_up(question.provider, question.operation) if question else None
            outcome = call.outcome if call else None
            if outcome and outcome.result is Result.NOT_FOUND:
                async with self._transaction() as unit:
                    await absences.note_absence(unit, page.run, root)
            elif outcome and (outcome.result.is_about_money or outcome.fault is Fault.UNREADABLE):
                # An answer about one payment need not repeat its reference or currency.
                reference = outcome.reference or root.provider_reference
                outcome = replace(outcome, reference=reference, currency=outcome.currency or root.currency)
                report = Report(Subject.PAYMENT, outcome, root.id, root.provider_reference)
                records.append(Record(report, root.created_at))
            elif outcome and outcome.result is Result.UNKNOWN and not (outcome.fault or outcome.failure_code):
                # The provider answered, and cannot tell. Asking again would not help.
                continue
            elif number:
                return RecordPage(records, roots[number - 1].id)
            elif outcome:
                raise CallFailed(outcome)
        return RecordPage(records, roots[-1].id if len(roots) == absences.LOOK_UPS_PER_PAGE else None)

    async def _ours(self, page: runs.NextPage) -> tuple[int, str | None]:
        async with self._transaction() as unit:
            unlisted = await absences.unlisted(unit, page)
        for transaction in unlisted:
            async with self._transaction() as unit:
                await absences.note_absence(unit, page.run, transaction)
        return 0, unlisted[-1].id if len(unlisted) == absences.PAGE_SIZE else None
