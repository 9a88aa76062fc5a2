"""A provider-billed subscription's sync state, due time and review cases, shared by its workflow's steps."""

from datetime import datetime

from sqlalchemy import Select, select

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.tables import Subscription, subscription_work
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.connectors.gateway import Provider
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.errors import InvalidInput
from paykeel.domain.progress import RESTORE_RECHECK, AttemptResult
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.tables import ConnectorAccount
from paykeel.provider_billing.tables import SyncState
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import after, now, seconds_until
from paykeel.runtime.settings import HOUR


def add_sync_state(unit: UnitOfWork, subscription: Subscription) -> SyncState:
    sync_state = SyncState(
        merchant_id=subscription.merchant_id,
        subscription_id=subscription.id,
        sends=0,
        has_ended=False,
        is_sync_requested=False,
        failures=0,
    )
    unit.session.add(sync_state)
    return sync_state


async def sync_state_of(aggregate: SubscriptionAggregate) -> SyncState:
    return await aggregate.unit.session.get_one(
        SyncState, (aggregate.subscription.merchant_id, aggregate.subscription.id)
    )


async def subscription_provider_of(
    aggregate: SubscriptionAggregate, action: str = "bill it", field: str | None = None
) -> tuple[Provider, SubscriptionProvider]:
    unit, account_id = aggregate.unit, aggregate.subscription.connector_account_id or ""
    provider = provider_of(unit, await unit.get(ConnectorAccount, account_id))
    if not isinstance(provider.connector, SubscriptionProvider):
        message = f"Paykeel cannot have {provider.connector.name} {action}."
        raise InvalidInput("not_supported", message, field=field)
    return provider, provider.connector


def make_due(aggregate: SubscriptionAggregate, sync_state: SyncState) -> None:
    sync_state.is_sync_requested, aggregate.subscription.due_at = True, now()
    aggregate.unit.start_after_commit(subscription_work(aggregate.subscription))


def begin_step(aggregate: SubscriptionAggregate, sync_state: SyncState) -> AttemptResult | None:
    """Return None if the step may run. The subscription stays due meanwhile, so a crash loses nothing."""
    due_at = aggregate.subscription.due_at
    if due_at is None or due_at > now():
        return result_of(aggregate, sync_state)
    if aggregate.is_restoring:
        return AttemptResult(aggregate.subscription.status, sync_state.failures, RESTORE_RECHECK, "restoring")
    sync_state.is_sync_requested = False
    return None


def wait_until(aggregate: SubscriptionAggregate, sync_state: SyncState, due_at: datetime | None) -> None:
    sync_state.failures, sync_state.last_error = 0, None
    aggregate.subscription.due_at = now() if sync_state.is_sync_requested else due_at


def retry_later(
    aggregate: SubscriptionAggregate, sync_state: SyncState, error: str, retry_after: float | None = None
) -> None:
    settings = aggregate.unit.settings
    waits = (*settings.look_up_schedule, *settings.slow_look_up_schedule[-3:])
    wait = max(nth_or_last_wait(waits, sync_state.failures), min(retry_after or 0, HOUR))
    sync_state.failures, sync_state.last_error = sync_state.failures + 1, error
    aggregate.subscription.due_at = now() if sync_state.is_sync_requested else after(wait)


def result_of(aggregate: SubscriptionAggregate, sync_state: SyncState) -> AttemptResult:
    """The workflow waits only for retries. The relay starts a new workflow for a scheduled sync."""
    due_at = aggregate.subscription.due_at if sync_state.failures or sync_state.is_sync_requested else None
    due_in = seconds_until(due_at) if due_at else None
    return AttemptResult(aggregate.subscription.status, sync_state.failures, due_in, sync_state.last_error)


def is_past_deadline(aggregate: SubscriptionAggregate, since: datetime) -> bool:
    return since <= after(-aggregate.unit.settings.processing_deadline)


async def open_case(
    aggregate: SubscriptionAggregate, kind: CaseKind, since: datetime, **evidence: object
) -> None:
    """Open or reopen a case, unless an operator has resolved it after the problem began at `since`."""
    subscription = aggregate.subscription
    case = await aggregate.unit.session.scalar(_case_of(subscription, kind))
    if case and not (case.resolved_at and case.resolved_at < since):
        return
    case = case or aggregate.unit.add(
        ReviewCase(
            merchant_id=subscription.merchant_id,
            connector_account_id=subscription.connector_account_id,
            # The provider stores our id in the subscription's metadata.
            provider_reference=subscription.id,
            kind=kind,
        )
    )
    case.status = CaseStatus.OPEN
    case.verdict = case.reason = case.resolved_by = case.resolved_at = None
    case.evidence = {
        "subscription_id": subscription.id,
        "provider_reference": subscription.provider_reference,
        "amount": subscription.amount,
        "currency": subscription.currency,
        **evidence,
    }


async def close_case(aggregate: SubscriptionAggregate, kind: CaseKind, verdict: Verdict, reason: str) -> None:
    case = await aggregate.unit.session.scalar(_case_of(aggregate.subscription, kind))
    if case and case.status is CaseStatus.OPEN:
        case.resolve(verdict, reason, aggregate.unit.actor.name)


def _case_of(subscription: Subscription, kind: CaseKind) -> Select[ReviewCase]:
    own = select(ReviewCase).filter_by(connector_account_id=subscription.connector_account_id, kind=kind)
    return own.filter_by(provider_reference=subscription.id).with_for_update(key_share=True)
