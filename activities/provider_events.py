from dataclasses import replace

import structlog
from temporalio import activity

from activities.base import ProviderActivities
from paykeel.connectors.billing import MerchantOfRecord, SubscriptionProvider
from paykeel.connectors.client import CallFailed
from paykeel.db.unit_of_work import UNAVAILABLE
from paykeel.domain.errors import RequestError
from paykeel.domain.outcomes import ProviderReport, Subject
from paykeel.domain.payments import Source
from paykeel.domain.progress import AttemptResult
from paykeel.domain.provider_billing import Sale, SubscriptionNotification
from paykeel.payments import look_ups
from paykeel.provider_billing import invoices, sales
from paykeel.provider_billing.sync import request_sync
from paykeel.provider_events import apply
from paykeel.provider_events.receive import CALLBACK
from paykeel.runtime import metrics
from paykeel.runtime.clock import now

log = structlog.get_logger()


class InboundEventActivities(ProviderActivities):
    @activity.defn
    async def apply_event(self, event_id: str) -> AttemptResult:
        """Parse the event with its connector, apply what it reports, and wake the payment."""
        stored = await self._transact(apply.begin, event_id)
        if isinstance(stored, AttemptResult):
            return stored
        result = await self._apply(event_id, stored)
        if stored.stored_at:
            metrics.WEBHOOK_SECONDS.labels(stored.provider.connector.name).observe(
                (now() - stored.stored_at).total_seconds()
            )
        return result

    async def _apply(self, event_id: str, stored: apply.EventToParse) -> AttemptResult:
        connector, account_id = stored.provider.connector, stored.provider.account_id
        try:
            if isinstance(connector, SubscriptionProvider) and (
                notification := connector.notification_in(stored.event)
            ):
                return await self._request_sync(event_id, account_id, notification)
            if isinstance(connector, MerchantOfRecord) and (sale := connector.sale_in(stored.event)):
                return await self._apply_sale(event_id, account_id, sale)
            reports = await self._read(stored)
            reports = [*await self._look_up_first(event_id, reports), *reports]
            return await self._transact(apply.apply, event_id, reports)
        except UNAVAILABLE:
            raise
        except CallFailed as failure:
            error = failure.cause
        except RequestError as request_error:
            error = request_error.code
        except Exception:
            log.exception("event could not be applied", event_id=event_id)
            error = "internal_error"
        return await self._transact(apply.record_failure, event_id, error)

    async def _request_sync(
        self, event_id: str, account_id: str, notification: SubscriptionNotification
    ) -> AttemptResult:
        """Leave the sync to the subscription's own workflow, so that a burst of events causes few reads."""
        async with self._transaction() as unit:
            is_ours = await request_sync(unit, account_id, notification)
            return await apply.record_synced(unit, event_id, is_ours=is_ours)

    async def _apply_sale(self, event_id: str, account_id: str, sale: Sale) -> AttemptResult:
        customer_id = subscription_id = payment_id = None
        if sale.subscription or sale.payment:
            customer_id = await self._transact(sales.find_buyer, account_id, sale)
        if reported := sale.subscription:
            subscription_id = await self._transact(
                sales.apply_subscription, account_id, customer_id, sale, reported
            )
        async with self._transaction() as unit:
            if subscription_id and sale.invoice:
                payment_id = await invoices.apply(
                    unit, account_id, subscription_id, sale.invoice, sale.payment, Source.WEBHOOK
                )
            elif sale.payment:
                payment_id = await sales.apply_purchase(unit, account_id, customer_id, sale, sale.payment)
        return await self._transact(apply.record_synced, event_id, payment_id)

    async def _read(self, stored: apply.EventToParse) -> list[ProviderReport]:
        if stored.event.type == CALLBACK and stored.event.id is None:
            return [ProviderReport.hint(transaction_id=str(stored.event.payload.get("transaction_id")))]
        return await self._gateway.read_event(stored.provider, stored.event)

    async def _look_up_first(self, event_id: str, reports: list[ProviderReport]) -> list[ProviderReport]:
        """Run the look-ups that the reports need first. A hint's look-up is recorded at once. For signed
        reports the results are returned, to be applied in the same transaction as those reports."""
        has_hints, learned = any(report.is_hint for report in reports), []
        if not (has_hints or any(report.subject is Subject.REFUND for report in reports)):
            return []
        steps = await self._transact(apply.to_look_up, event_id, reports)
        for step in steps:
            look_up = await self._transact(look_ups.prepare_look_up, step)
            if look_up is None:
                continue
            provider = look_up.provider
            if has_hints:
                # Use separate quota shares, so that forged hints cannot starve payments, and hints about
                # closed payments cannot starve open ones.
                provider = replace(
                    provider, quota_share="open hints" if look_up.is_pending else "closed hints"
                )
            call = await self._gateway.look_up(provider, look_up.operation)
            if not has_hints:
                learned.append(
                    ProviderReport(Subject.PAYMENT, call.outcome, step.transaction_id, call.outcome.reference)
                )
            elif call.outcome.result.is_answer:
                await self._transact(look_ups.record_prompted_look_up, step, call)
            else:
                raise CallFailed(call.outcome)
        return learned
