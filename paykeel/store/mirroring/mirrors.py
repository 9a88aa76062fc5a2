"""What the steps of a provider-billed subscription share: its row, its due time and its review cases."""

from datetime import datetime

from sqlalchemy import Select, select

from paykeel.connectors.billing import Biller
from paykeel.connectors.gateway import Provider
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.errors import InvalidInput
from paykeel.domain.progress import Tried
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.runtime.clock import after, now, seconds_until
from paykeel.runtime.settings import HOUR
from paykeel.store.accounts import provider_of
from paykeel.store.billing.ledger import Ledger
from paykeel.store.database import Unit
from paykeel.store.restore_guard import RESTORE_RECHECK
from paykeel.store.tables.billing import Subscription
from paykeel.store.tables.merchants import ConnectorAccount
from paykeel.store.tables.mirrors import Mirror
from paykeel.store.tables.payments import ReviewCase
from paykeel.store.work import subscription_work


def add_mirror(unit: Unit, subscription: Subscription) -> Mirror:
    mirror = Mirror(
        merchant_id=subscription.merchant_id,
        subscription_id=subscription.id,
        sends=0,
        has_ended=False,
        is_cued=False,
        failures=0,
    )
    unit.session.add(mirror)
    return mirror


async def mirror_of(ledger: Ledger) -> Mirror:
    return await ledger.unit.session.get_one(
        Mirror, (ledger.subscription.merchant_id, ledger.subscription.id)
    )


async def biller_of(
    ledger: Ledger, action: str = "bill it", field: str | None = None
) -> tuple[Provider, Biller]:
    unit, account_id = ledger.unit, ledger.subscription.connector_account_id or ""
    provider = provider_of(unit, await unit.get(ConnectorAccount, account_id, merchant_id=None))
    if not isinstance(provider.connector, Biller):
        message = f"Paykeel cannot have {provider.connector.name} {action}."
        raise InvalidInput("not_supported", message, field=field)
    return provider, provider.connector


def make_due(ledger: Ledger, mirror: Mirror) -> None:
    mirror.is_cued, ledger.subscription.due_at = True, now()
    ledger.unit.start_after_commit(subscription_work(ledger.subscription))


def begin_step(ledger: Ledger, mirror: Mirror) -> Tried | None:
    """None if the step may go ahead. It stays due meanwhile, so that a crash loses nothing."""
    due_at = ledger.subscription.due_at
    if due_at is None or due_at > now():
        return standing(ledger, mirror)
    if ledger.is_restoring:
        return Tried(ledger.subscription.status, mirror.failures, RESTORE_RECHECK, "restoring")
    mirror.is_cued = False
    return None


def rest_until(ledger: Ledger, mirror: Mirror, due_at: datetime | None) -> None:
    mirror.failures, mirror.last_error = 0, None
    ledger.subscription.due_at = now() if mirror.is_cued else due_at


def try_later(ledger: Ledger, mirror: Mirror, error: str, retry_after: float | None = None) -> None:
    settings = ledger.unit.settings
    waits = (*settings.look_up_schedule, *settings.slow_look_up_schedule[-3:])
    wait = max(nth_or_last_wait(waits, mirror.failures), min(retry_after or 0, HOUR))
    mirror.failures, mirror.last_error = mirror.failures + 1, error
    ledger.subscription.due_at = now() if mirror.is_cued else after(wait)


def standing(ledger: Ledger, mirror: Mirror) -> Tried:
    """The workflow waits only to try again. For a reading that is planned, the relay starts another."""
    due_at = ledger.subscription.due_at if mirror.failures or mirror.is_cued else None
    due_in = seconds_until(due_at) if due_at else None
    return Tried(ledger.subscription.status, mirror.failures, due_in, mirror.last_error)


def is_past_deadline(ledger: Ledger, since: datetime) -> bool:
    return since <= after(-ledger.unit.settings.processing_deadline)


async def open_case(ledger: Ledger, kind: CaseKind, since: datetime, **evidence: object) -> None:
    """Once for a trouble that began at `since`, whatever an operator has said of it."""
    subscription = ledger.subscription
    case = await ledger.unit.session.scalar(_case_of(subscription, kind))
    if case and not (case.resolved_at and case.resolved_at < since):
        return
    case = case or ledger.unit.add(
        ReviewCase(
            merchant_id=subscription.merchant_id,
            connector_account_id=subscription.connector_account_id,
            # The provider keeps it in the subscription's metadata.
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


async def close_case(ledger: Ledger, kind: CaseKind, verdict: Verdict, reason: str) -> None:
    case = await ledger.unit.session.scalar(_case_of(ledger.subscription, kind))
    if case and case.status is CaseStatus.OPEN:
        case.resolve(verdict, reason, ledger.unit.actor.name)


def _case_of(subscription: Subscription, kind: CaseKind) -> Select[ReviewCase]:
    own = select(ReviewCase).filter_by(connector_account_id=subscription.connector_account_id, kind=kind)
    return own.filter_by(provider_reference=subscription.id).with_for_update(key_share=True)
