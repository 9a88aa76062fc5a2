"""Erases a customer at providers and at Nextcloud.

The passes collect the customer's provider ids before blanking them. The calls are made once no record is
open, so that saved methods are detached and no payment or dispute still needs the provider's customer.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import select

from paykeel.connectors.billing import SubscriptionProvider
from paykeel.connectors.client import ProviderClient
from paykeel.connectors.gateway import Provider
from paykeel.connectors.nextcloud.connector import NextcloudConnector
from paykeel.customers.tables import CustomerProvider
from paykeel.db.rows import Json
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.backoff import nth_wait
from paykeel.domain.erasure import ProviderErasureStatus as Status
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.tables import ConnectorAccount
from paykeel.retention.tables import Erasure
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import after, now

Answer = tuple[Status, str | None]


@dataclass(frozen=True, repr=False)
class ProviderCall:
    key: str
    provider: Provider
    # The customer's id at the provider.
    customer: str
    deletes_files: bool

    async def make(self, line: ProviderClient[Any]) -> Answer:
        connector = self.provider.connector
        if isinstance(connector, NextcloudConnector) and not self.deletes_files:
            await connector.anonymize_user(self.customer, line)
            return Status.ANONYMIZED, None
        # Paykeel's subscriptions have ended, so these were made elsewhere. Erasing would break them.
        if isinstance(connector, SubscriptionProvider) and await connector.has_live_subscriptions(
            self.customer, line
        ):
            return Status.KEPT, "has_subscriptions"
        is_erased = await connector.erase_customer(self.customer, line)
        return (Status.ERASED, None) if is_erased else (Status.KEPT, "not_supported")


async def collect(unit: UnitOfWork, erasure_id: str, found: set[tuple[str, str | None]]) -> None:
    """Add (account id, provider's customer id) pairs. The second is None if the provider gave no id."""
    if not found:
        return
    erasure = await unit.get(Erasure, erasure_id, lock=True)
    ids, results = unit.keys.decrypt_json(erasure.sealed_provider_customers), dict(erasure.provider_results)
    for account_id, customer in sorted(found, key=lambda pair: pair[1] is None):
        known = [ids.get(key) for key, each in results.items() if each["connector_account_id"] == account_id]
        if customer in known or (known and customer is None):
            continue
        key = str(len(results))
        if customer:
            ids[key], results[key] = customer, _pending(account_id)
        else:
            results[key] = {
                "connector_account_id": account_id,
                "status": Status.KEPT,
                "reason": "not_supported",
            }
    erasure.provider_results, erasure.sealed_provider_customers = results, unit.keys.encrypt_json(ids)


async def nextcloud_users(
    unit: UnitOfWork, merchant_id: str, customer_id: str
) -> set[tuple[str, str | None]]:
    """Return a pair for each Nextcloud account. A Nextcloud user's id is the customer's id."""
    servers = select(ConnectorAccount.id).filter_by(
        merchant_id=merchant_id, connector=NextcloudConnector.name, deleted_at=None
    )
    return {(account_id, customer_id) for account_id in await unit.session.scalars(servers)}


def reset_to_pending(unit: UnitOfWork, erasure: Erasure) -> None:
    """Reset every provider that is not yet erased to pending, when an erasure is requested again."""
    ids = unit.keys.decrypt_json(erasure.sealed_provider_customers)
    erasure.provider_results = {
        key: _pending(each["connector_account_id"])
        if key in ids and each["status"] != Status.ERASED
        else each
        for key, each in erasure.provider_results.items()
    }


async def next_call(unit: UnitOfWork, erasure: Erasure) -> ProviderCall | None:
    """Return the next due call. Customers that must be kept are marked so, and skipped."""
    ids = unit.keys.decrypt_json(erasure.sealed_provider_customers)
    for key, result in _still_pending(erasure).items():
        if _due_at(result) > now():
            continue
        account = await unit.get(ConnectorAccount, result["connector_account_id"])
        if reason := await _reason_to_keep(unit, erasure, account, ids[key]):
            _update(erasure, key, status=Status.KEPT, reason=reason)
        else:
            return ProviderCall(key, provider_of(unit, account), ids[key], erasure.delete_nextcloud_files)
    return None


async def record(unit: UnitOfWork, erasure_id: str, call: ProviderCall, answer: Answer) -> None:
    """Record a call's result. A failure is retried on the webhook schedule, and then opens a review case."""
    erasure = await unit.get(Erasure, erasure_id, lock=True)
    result, (status, reason) = _still_pending(erasure).get(call.key), answer
    # The erasure may have been requested again meanwhile, with another choice about files.
    if result is None or call.deletes_files != erasure.delete_nextcloud_files:
        return
    wait = (
        nth_wait(unit.settings.webhook_retry_schedule, result["tries"]) if status is Status.FAILED else None
    )
    _update(
        erasure,
        call.key,
        status=Status.PENDING if wait else status,
        reason=reason,
        tries=result["tries"] + 1,
        due_at=after(wait or 0).isoformat(),
    )
    if not wait:
        await _update_case(unit, erasure, call.provider.account_id)


def waiting(erasure: Erasure) -> tuple[list[str], datetime | None]:
    """Return the accounts that are still to be called, and the time of the next call."""
    pending = _still_pending(erasure).values()
    accounts = sorted({each["connector_account_id"] for each in pending})
    return accounts, min(map(_due_at, pending), default=None)


def drop_erased_ids(unit: UnitOfWork, erasure: Erasure) -> None:
    """Drop the provider ids of erased customers. The others are kept, so that the erasure can be repeated."""
    ids, results = unit.keys.decrypt_json(erasure.sealed_provider_customers), erasure.provider_results
    left = {
        key: customer
        for key, customer in ids.items()
        if results[key]["status"] != Status.ERASED or customer in erasure.customer_ids
    }
    erasure.sealed_provider_customers = unit.keys.encrypt_json(left)


async def _reason_to_keep(
    unit: UnitOfWork, erasure: Erasure, account: ConnectorAccount, customer: str
) -> str | None:
    if not erasure.at_providers:
        return "not_requested"
    if account.purged_at:
        return "account_deleted"
    # This erasure's own links are deleted by now. Some providers share one customer per e-mail address.
    others = select(CustomerProvider).filter_by(
        connector_account_id=account.id, provider_customer_id=customer
    )
    return "shared" if await unit.session.scalar(select(others.exists())) else None


async def _update_case(unit: UnitOfWork, erasure: Erasure, account_id: str) -> None:
    """Keep a review case open for the account while a call to it has failed permanently."""
    own = {
        "connector_account_id": account_id,
        "kind": CaseKind.CUSTOMER_NOT_ERASED,
        "provider_reference": erasure.id,
    }
    case = await unit.session.scalar(select(ReviewCase).filter_by(**own).with_for_update(key_share=True))
    at_account = (each for each in erasure.providers if each.connector_account_id == account_id)
    failed = [each for each in at_account if each.status == Status.FAILED]
    if failed:
        case = case or unit.add(ReviewCase(merchant_id=erasure.merchant_id, **own))
        case.status = CaseStatus.OPEN
        case.verdict = case.reason = case.resolved_by = case.resolved_at = None
        case.evidence = {"customer_id": erasure.customer_id, "error": failed[0].reason}
    elif case and case.status is CaseStatus.OPEN:
        case.resolve(Verdict.DISMISSED, "provider_answered", unit.actor.name)


def _pending(account_id: str) -> Json:
    return {
        "connector_account_id": account_id,
        "status": Status.PENDING,
        "tries": 0,
        "due_at": now().isoformat(),
    }


def _still_pending(erasure: Erasure) -> dict[str, Json]:
    return {key: each for key, each in erasure.provider_results.items() if each["status"] == Status.PENDING}


def _due_at(result: Json) -> datetime:
    return datetime.fromisoformat(result["due_at"])


def _update(erasure: Erasure, key: str, **changes: object) -> None:
    erasure.provider_results = erasure.provider_results | {key: erasure.provider_results[key] | changes}
