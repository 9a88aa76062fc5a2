from functools import partial

from temporalio import activity

from activities.base import ProviderActivities
from paykeel.connectors.client import CallFailed
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.payments import Source
from paykeel.domain.progress import AttemptResult
from paykeel.provider_billing import invoices, subscribe, sync


class ProviderBillingActivities(ProviderActivities):
    @activity.defn
    async def subscribe_at_provider(self, subscription_id: str) -> AttemptResult:
        """Look for the subscription at the provider. If it is absent, claim a send and create it, if safe."""
        step = await self._transact(subscribe.begin, subscription_id)
        if isinstance(step, AttemptResult):
            return step
        provider, connector, claim = step.provider, step.connector, None
        try:
            found = await self._gateway.ask(
                provider, partial(connector.find_subscriptions, step.subscription)
            )
            reference = next((each for each in found if each not in step.known_references), None)
            if reference is None:
                await self._gateway.ask(provider, partial(connector.prepare_subscription, step.subscription))
                claim = await self._transact(subscribe.claim, step)
                if claim is None:
                    raise CallFailed(Outcome(Result.NOT_FOUND))
                reference = await self._gateway.ask(
                    provider, partial(connector.subscribe, claim.request), claim.send_by, is_new=True
                )
        except CallFailed as failure:
            return await self._record(subscribe.record_failure, subscription_id, failure.outcome, claim)
        return await self._record(subscribe.confirm, subscription_id=subscription_id, reference=reference)

    @activity.defn
    async def mirror_subscription(self, subscription_id: str) -> AttemptResult:
        """Send any pending cancel, and then sync the subscription and its invoices from the provider."""
        step = await self._transact(sync.begin, subscription_id)
        if isinstance(step, AttemptResult):
            return step
        cancel_failure, failure = await self._send_cancel(step), None
        try:
            await self._sync(subscription_id, step)
        except CallFailed as error:
            failure = error.outcome
        return await self._transact(sync.finish, subscription_id, failure, cancel_failure)

    async def _send_cancel(self, step: sync.SubscriptionToSync) -> Outcome | None:
        """Return any failure. Only the sync confirms a cancel, since a repeated cancel is rejected."""
        try:
            if step.must_cancel:
                await self._gateway.ask(
                    step.provider, partial(step.connector.cancel_subscription, step.reference)
                )
            elif step.cancel_at_period_end is not None:
                change = partial(
                    step.connector.set_cancel_at_period_end, step.reference, step.cancel_at_period_end
                )
                await self._gateway.ask(step.provider, change)
        except CallFailed as failure:
            return failure.outcome
        return None

    async def _sync(self, subscription_id: str, step: sync.SubscriptionToSync) -> None:
        """Commit each invoice separately, so that at most one payment is locked at a time."""
        provider, connector = step.provider, step.connector
        snapshot = await self._gateway.ask(provider, partial(connector.read_subscription, step.reference))
        async with self._transaction() as unit:
            await sync.apply(unit, subscription_id, snapshot.subscription, step.as_of)
            changed = await invoices.changed_invoices(unit, subscription_id, snapshot.invoices)
        for invoice in changed:
            payment = None
            if invoice.payment:
                payment = await self._gateway.ask(provider, partial(connector.read_payment, invoice.payment))
            await self._transact(
                invoices.apply, provider.account_id, subscription_id, invoice, payment, Source.LOOK_UP
            )
