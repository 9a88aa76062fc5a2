"""Makes the calls to a tax provider. Each attempt reads the invoice's present state."""

from collections.abc import Sequence
from contextlib import suppress
from typing import ClassVar

from paykeel.billing.tax import drafts, report
from paykeel.connectors.client import CallFailed
from paykeel.connectors.gateway import Gateway
from paykeel.connectors.tax import TaxRefused
from paykeel.db.database import Database
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.errors import NotFound
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Fault, Result
from paykeel.domain.payments import FailureCode
from paykeel.domain.tax import TaxFailure
from paykeel.events.outbox.handler import HandlerResult, HttpHandler, Job
from paykeel.runtime.http import HttpClient
from paykeel.runtime.settings import MAX_PROVIDER_TIMEOUT, Settings

_CHANGED = "changed_during_call"


class _TaxHandler(HttpHandler):
    is_stateful = True
    needs_order = False
    event: ClassVar[EventType]

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.timeout, self.retry_schedule = MAX_PROVIDER_TIMEOUT, settings.tax_retry_schedule
        self._settings = settings

    def concerns(self, event: EventType, data: View) -> bool:
        return event is self.event

    async def destinations(
        self, unit: UnitOfWork, merchant_id: str, event: EventType
    ) -> Sequence[str | None]:
        return [None]

    def _gateway(self) -> Gateway:
        self._http = self._http or HttpClient()
        return Gateway(self._http, self._settings.provider_timeout, self._settings.provider_concurrency)


class TaxCalculationHandler(_TaxHandler):
    """Calculates a draft's tax, and finalizes it. A refusal is retried too, since its cause may be mended."""

    name = "tax_calculation"
    event = EventType.INVOICE_WAITING_FOR_TAX

    async def handle(self, database: Database, job: Job) -> HandlerResult:
        try:
            async with job.transaction(database) as unit:
                request = await drafts.request_for(unit, job.aggregate_id)
            if request is None:
                return HandlerResult()
            tax = await request.send(self._gateway())
            async with job.transaction(database) as unit:
                is_done = await drafts.finalize_with_tax(unit, job.aggregate_id, request, tax)
        except TaxRefused as refusal:
            return HandlerResult(refusal.failure.value, excerpt=_message_of(refusal))
        except CallFailed as failure:
            return _retry_after(failure)
        except NotFound:
            # The draft was erased with its customer.
            return HandlerResult()
        return HandlerResult(None if is_done else _CHANGED)

    async def note_result(self, unit: UnitOfWork, job: Job, result: HandlerResult) -> None:
        """Failures are reported here, so that a timeout or a bug is reported too."""
        if result.error not in (None, _CHANGED):
            failure = next(
                (each for each in TaxFailure if each == result.error), TaxFailure.PROVIDER_UNAVAILABLE
            )
            with suppress(NotFound):
                await drafts.report_failure(unit, job.aggregate_id, failure, result.excerpt or result.error)


class TaxRecordHandler(_TaxHandler):
    """Records an invoice's sale and its reversals."""

    name = "tax_records"
    event = EventType.INVOICE_TAX_CHANGED

    async def handle(self, database: Database, job: Job) -> HandlerResult:
        while True:
            async with job.transaction(database) as unit:
                pending = await report.next_report(unit, job.aggregate_id)
            if pending is None:
                return HandlerResult()
            try:
                await self._send(database, job, pending)
            except CallFailed as failure:
                if failure.outcome.fault is Fault.SERVER_ERROR:
                    async with job.transaction(database) as unit:
                        await report.count_server_error(unit, job.aggregate_id, pending.record)
                return _retry_after(failure)

    async def _send(self, database: Database, job: Job, pending: report.Report) -> None:
        """Raises CallFailed if a retry can help."""
        reference = error = None
        if pending.lacks_its_sale:
            error = "The provider's id for the sale is not known."
        else:
            try:
                reference = await pending.send(self._gateway())
            except CallFailed as failure:
                outcome = failure.outcome
                if (
                    outcome.result is not Result.REJECTED
                    or outcome.failure_code is FailureCode.PROVIDER_CREDENTIALS
                ):
                    raise
                error = _message_of(failure) or failure.cause
        async with job.transaction(database) as unit:
            if error:
                await report.hand_to_operator(unit, job.aggregate_id, pending.record, error)
            else:
                await report.mark_recorded(unit, job.aggregate_id, pending.record, reference)


def _retry_after(failure: CallFailed) -> HandlerResult:
    return HandlerResult(failure.cause, retry_after=failure.outcome.retry_after, excerpt=_message_of(failure))


def _message_of(failure: CallFailed) -> str | None:
    """The provider's message, unless it is about the buyer's details, which it may quote."""
    is_personal = isinstance(failure, TaxRefused) and failure.failure is not TaxFailure.PROVIDER_REJECTED
    return failure.outcome.error.message if failure.outcome.error and not is_personal else None
