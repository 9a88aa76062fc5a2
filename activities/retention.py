import time

import structlog
from temporalio import activity
from temporalio.exceptions import ApplicationError

from activities.base import ProviderActivities
from paykeel.connectors.client import CallFailed
from paykeel.db import set_aside
from paykeel.domain.erasure import ProviderErasureStatus
from paykeel.domain.errors import Failure
from paykeel.domain.progress import AttemptResult, SweepProgress
from paykeel.integrations.files import StorageUnavailable
from paykeel.retention import rules
from paykeel.retention.archive import KINDS, archive_batch
from paykeel.retention.erasure import passes, providers, records

log = structlog.get_logger()

# Seconds for which one activity keeps taking batches, well within its timeout.
_RUN_TIME = 20
_ERASURE = "erasure"


class RetentionActivities(ProviderActivities):
    @activity.defn
    async def list_rules(self) -> list[str]:
        return list(rules.RULES)

    @activity.defn
    async def list_archives(self) -> list[str]:
        return list(KINDS)

    @activity.defn
    async def apply_rule(self, name: str, cursor: str | None) -> SweepProgress:
        count, ends_at, dry_run = 0, time.monotonic() + _RUN_TIME, self._database.settings.retention_dry_run
        while True:
            progress = await rules.sweep(self._database, self._actor, name, dry_run=dry_run)
            count += progress.count
            if progress.cursor is None or time.monotonic() > ends_at:
                if count:
                    log.info("retention rule applied", rule=name, count=count, dry_run=dry_run)
                return SweepProgress(count, progress.cursor)

    @activity.defn
    async def archive(self, name: str, cursor: str | None) -> SweepProgress:
        dry_run = self._database.settings.retention_dry_run
        try:
            return await archive_batch(self._database, self._actor, name, cursor, dry_run=dry_run)
        except Failure as failure:
            log.error("archive failed", cause=str(failure))
            raise ApplicationError(
                "The cause is in the worker's log.", type="ArchiveFailed", non_retryable=True
            ) from None

    @activity.defn
    async def erase_records(self, erasure_id: str) -> AttemptResult:
        """Commit each record separately, so that at most one payment is locked at a time."""
        ends_at = time.monotonic() + _RUN_TIME
        while time.monotonic() < ends_at:
            step = await self._transact(passes.next_step, erasure_id)
            if isinstance(step, AttemptResult):
                return step
            if isinstance(step, providers.ProviderCall):
                await self._erase_at_provider(erasure_id, step)
                continue
            # A record that fails counts as open, so the next pass tries it again.
            is_open = True
            async with set_aside.on_failure(self._database, self._actor, _ERASURE, step):
                is_open = await self._erase(erasure_id, step)
            await self._transact(passes.note_record, erasure_id, step, is_open=is_open)
        return AttemptResult("pending", 0, due_in=0, error="more_records")

    async def _erase_at_provider(self, erasure_id: str, call: providers.ProviderCall) -> None:
        try:
            answer = await self._gateway.ask(call.provider, call.make)
        except CallFailed as failure:
            answer = ProviderErasureStatus.FAILED, failure.cause
        await self._record(providers.record, erasure_id=erasure_id, call=call, answer=answer)

    async def _erase(self, erasure_id: str, record_id: str) -> bool:
        """Erase one record, and return whether some of its data remains."""
        async with self._transaction() as unit:
            left = await records.erase(unit, erasure_id, record_id)
            await set_aside.clear(unit, _ERASURE, [record_id])
        try:
            for folder in left.folders:
                await self._database.files.delete_folder(folder)
        except StorageUnavailable as error:
            log.error("storage unavailable", cause=str(error))
            return True
        return left.is_open
