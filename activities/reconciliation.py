from collections.abc import Sequence
from contextlib import AbstractAsyncContextManager
from dataclasses import replace

import structlog
from temporalio import activity

from activities.base import ProviderActivities
from paykeel.connectors.client import CallFailed
from paykeel.db import set_aside
from paykeel.db.unit_of_work import UNAVAILABLE
from paykeel.domain.outcomes import Fault, ProviderRecord, ProviderReport, RecordPage, Result, Subject
from paykeel.domain.progress import AttemptResult, ReconciliationProgress, Step
from paykeel.operations.restore import mode
from paykeel.payments import look_ups
from paykeel.payments.tables import Transaction
from paykeel.reconciliation import absences, matching, runs
from paykeel.reconciliation.compare import compare_record
from paykeel.runtime.clock import now

log = structlog.get_logger()


class ReconciliationActivities(ProviderActivities):
    @activity.defn
    async def start_reconciliations(self, after_account: str | None) -> str | None:
        async with self._transaction_for_all_merchants() as unit:
            return await runs.start_batch(unit, after_account)

    @activity.defn
    async def compare_page(self, run_id: str) -> ReconciliationProgress:
        """Compare one page. Each difference commits separately, so only one payment is locked at a time."""
        page = await self._transact(runs.next_page, run_id)
        if isinstance(page, ReconciliationProgress):
            return page
        try:
            records, cursor = await (
                self._compare_listed(page, page.subject) if page.subject else self._note_unlisted(page)
            )
        except UNAVAILABLE:
            raise
        except CallFailed as failure:
            error = failure.cause
        except Exception:
            log.exception("page could not be compared", run_id=run_id)
            error = "internal_error"
        else:
            return await self._transact(runs.finish_page, page, records, cursor)
        return await self._transact(runs.record_failure, run_id, error)

    @activity.defn
    async def advance_restore(self, restore_id: str) -> AttemptResult:
        return await mode.advance(self._database, self._actor, restore_id)

    async def _compare_listed(self, page: runs.NextPage, subject: Subject) -> tuple[int, str | None]:
        listed_at = now()
        if subject in page.provider.connector.capabilities.lists:
            listed = await self._gateway.list_records(page.provider, subject, page.since, page.run.cursor)
        else:
            listed = await self._looked_up(page)
        for mismatch in await self._find_mismatches(page, listed.records):
            async with self._skip_on_error(page, _name_of(mismatch.record)), self._transaction() as unit:
                await compare_record(unit, page.run, mismatch, listed_at)
        return len(listed.records), listed.next_cursor

    async def _find_mismatches(
        self, page: runs.NextPage, records: Sequence[ProviderRecord]
    ) -> list[matching.SuspectedMismatch]:
        """Match the whole page at once or, if that fails, record by record."""
        mismatches: list[matching.SuspectedMismatch] = []
        try:
            return await self._transact(matching.find_mismatches, page.run, records)
        except UNAVAILABLE:
            raise
        except Exception:
            log.warning("comparing a page record by record", run_id=page.run.id)
        for record in records:
            async with self._skip_on_error(page, _name_of(record)), self._transaction() as unit:
                mismatches += await matching.find_mismatches(unit, page.run, [record])
        return mismatches

    async def _looked_up(self, page: runs.NextPage) -> RecordPage:
        """Build a page from look-ups, for a provider that cannot list. A failure ends the page early."""
        root_ids = await self._transact(absences.to_look_up, page.run)
        records: list[ProviderRecord] = []
        for number, root_id in enumerate(root_ids):
            try:
                async with self._skip_on_error(page, root_id):
                    records += await self._look_up(page, root_id)
            except CallFailed:
                if not number:
                    raise
                return RecordPage(records, root_ids[number - 1])
        return RecordPage(records, root_ids[-1] if len(root_ids) == absences.LOOK_UPS_PER_PAGE else None)

    async def _look_up(self, page: runs.NextPage, root_id: str) -> list[ProviderRecord]:
        async with self._transaction() as unit:
            root = await unit.get(Transaction, root_id)
            look_up = await look_ups.prepare_look_up(unit, Step(root.payment_id, root.id))
        if look_up is None:
            return []
        outcome = (await self._gateway.look_up(look_up.provider, look_up.operation)).outcome
        if outcome.result is Result.NOT_FOUND:
            await self._transact(absences.note_absence, page.run, root.id)
            return []
        if outcome.result.is_about_money or outcome.fault is Fault.UNREADABLE:
            # A look-up's answer may omit the payment's reference or currency.
            reference = outcome.reference or root.provider_reference
            outcome = replace(outcome, reference=reference, currency=outcome.currency or root.currency)
            report = ProviderReport(Subject.PAYMENT, outcome, root.id, root.provider_reference)
            return [ProviderRecord(report, root.created_at)]
        if outcome.result is Result.UNKNOWN and not (outcome.fault or outcome.failure_code):
            # The provider answered that it does not know, so a retry would not help.
            return []
        raise CallFailed(outcome)

    async def _note_unlisted(self, page: runs.NextPage) -> tuple[int, str | None]:
        unlisted = await self._transact(absences.unlisted, page)
        for transaction_id in unlisted:
            async with self._skip_on_error(page, transaction_id), self._transaction() as unit:
                await absences.note_absence(unit, page.run, transaction_id)
        return 0, unlisted[-1] if len(unlisted) == absences.PAGE_SIZE else None

    def _skip_on_error(self, page: runs.NextPage, name: str | None) -> AbstractAsyncContextManager[object]:
        """Set a record aside if it cannot be compared, so that the run continues with the others."""
        row_id = set_aside.of_account(page.run.connector_account_id, name)
        return set_aside.on_failure(self._database, self._actor, runs.COMPARING, row_id, unless=(CallFailed,))


def _name_of(record: ProviderRecord) -> str | None:
    return record.report.outcome.reference or record.report.payment_reference
