from contextlib import AbstractAsyncContextManager
from functools import partial

import structlog
from temporalio import activity

from activities.base import ProviderActivities
from paykeel.connectors import CallFailed, DisputeResponder, EvidenceSubmission, Result, Subject, Upload
from paykeel.connectors.gateway import Provider
from paykeel.db import set_aside
from paykeel.disputes import evidence, sync
from paykeel.disputes.matching import match_dispute
from paykeel.disputes.poll import APPLYING, next_account
from paykeel.disputes.tables import EvidenceFile
from paykeel.domain.disputes import ResponseType
from paykeel.domain.payments import Source
from paykeel.domain.progress import DisputeProgress, SweepProgress
from paykeel.integrations.files import FileMissing, StorageUnavailable
from paykeel.runtime.clock import after, now
from paykeel.runtime.logs import on_behalf_of

log = structlog.get_logger()


class DisputeActivities(ProviderActivities):
    @activity.defn
    async def read_dispute(self, dispute_id: str) -> DisputeProgress:
        look_up = await self._transact(sync.begin_look_up, dispute_id)
        provider = look_up.provider
        try:
            update = await self._gateway.ask(provider, partial(provider.connector.read_dispute, look_up.case))
        except CallFailed as failure:
            return await self._fail(dispute_id, failure.cause)
        return await self._transact(sync.record_look_up, dispute_id, update, look_up.began_at)

    @activity.defn
    async def send_response(self, dispute_id: str) -> DisputeProgress:
        response = await self._transact(sync.begin_response, dispute_id)
        if isinstance(response, DisputeProgress):
            return response
        rejection = None
        try:
            with on_behalf_of(response.request_id):
                await self._send(response)
        except FileMissing:
            rejection = "file_missing"
        except StorageUnavailable as error:
            log.error("storage unavailable", cause=str(error))
            return await self._fail(dispute_id, "storage_unavailable")
        except CallFailed as failure:
            if failure.outcome.result is not Result.REJECTED:
                return await self._fail(dispute_id, failure.cause)
            rejection = failure.cause
        return await self._record(sync.record_response, dispute_id=dispute_id, rejection=rejection)

    @activity.defn
    async def remind_of_dispute(self, dispute_id: str) -> DisputeProgress:
        return await self._transact(sync.remind, dispute_id)

    @activity.defn
    async def poll_disputes(self, after_account: str | None) -> SweepProgress:
        """Poll the next account. If its provider does not answer, skip it until the next run."""
        async with self._transaction_for_all_merchants() as unit:
            provider = await next_account(unit, after_account)
        if provider is None:
            return SweepProgress(0)
        found, began_at = 0, now()
        try:
            async with self._skip_on_error(provider, "list"):
                found = await self._poll(provider) if provider.connector.capabilities.polls_disputes else 0
        except CallFailed as failure:
            log.error("disputes could not be polled", account_id=provider.account_id, cause=failure.cause)
        else:
            await self._transact(set_aside.end_pass, APPLYING, provider.account_id, began_at)
        return SweepProgress(found, provider.account_id)

    async def _poll(self, provider: Provider) -> int:
        since, cursor, found = after(-self._database.settings.reconciliation_refund_window), None, 0
        while True:
            page = await self._gateway.ask(
                provider, partial(provider.connector.list_records, Subject.DISPUTE, since, cursor)
            )
            for report in (record.report for record in page.records):
                name = report.outcome.reference or report.payment_reference
                async with self._skip_on_error(provider, name), self._transaction() as unit:
                    found += (await match_dispute(unit, provider.account_id, report, Source.LOOK_UP)).is_new
            if page.next_cursor in (None, cursor):
                return found
            cursor = page.next_cursor

    def _skip_on_error(self, provider: Provider, name: str | None) -> AbstractAsyncContextManager[object]:
        """Set aside what fails, so that the poll continues with the other disputes and accounts."""
        row_id = set_aside.of_account(provider.account_id, name)
        return set_aside.on_failure(self._database, self._actor, APPLYING, row_id, unless=(CallFailed,))

    async def _send(self, response: sync.ResponseToSend) -> None:
        provider, responder = response.provider, response.provider.connector
        assert isinstance(responder, DisputeResponder)
        if response.type is ResponseType.ACCEPT:
            await self._gateway.ask(provider, partial(responder.accept_dispute, response.case_number))
            return
        files = {
            file.kind: file.provider_reference or await self._upload(provider, responder, file)
            for file in response.files
        }
        submission = EvidenceSubmission(response.text[: responder.longest_submission], files)
        await self._gateway.ask(
            provider, partial(responder.submit_evidence, response.case_number, submission)
        )

    async def _upload(self, provider: Provider, responder: DisputeResponder, file: EvidenceFile) -> str:
        upload = Upload(file.file_name, file.media_type, await evidence.read(self._database, file))
        reference = await self._gateway.ask(provider, partial(responder.upload_evidence, upload))
        await self._record(sync.record_upload, file_id=file.id, reference=reference)
        return reference

    async def _fail(self, dispute_id: str, error: str) -> DisputeProgress:
        return await self._transact(sync.record_failure, dispute_id, error)
