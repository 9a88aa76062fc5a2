"""Matches a dispute to its payment, whether a webhook, a poll or reconciliation reported it."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, time, timedelta

from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute
from paykeel.domain.disputes import DisputedCharge
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import ProviderReport
from paykeel.domain.payments import Source, TransactionType
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.lock import lock_payment
from paykeel.payments.state.apply import apply_report
from paykeel.payments.tables import Transaction
from paykeel.review.tables import ReviewCase

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class DisputeMatch:
    payment_id: str | None
    is_new: bool = False
    # Set if the dispute matches no payment, or cannot be parsed.
    case: ReviewCase | None = None


async def match_dispute(
    unit: UnitOfWork, account_id: str, report: ProviderReport, source: Source
) -> DisputeMatch:
    account, case_number = await unit.get(ConnectorAccount, account_id), report.outcome.reference
    await lock_case_number(unit, account_id, case_number)
    known = await unit.session.scalar(
        select(Dispute).filter_by(connector_account_id=account_id, case_number=case_number)
    )
    root = await (
        unit.session.get(Transaction, known.transaction_id) if known else _root_of(unit, account_id, report)
    )
    case = await unit.session.scalar(
        select(ReviewCase).filter_by(
            connector_account_id=account_id, kind=CaseKind.DISPUTE, provider_reference=case_number
        )
    )
    payment_id = root.payment_id if root else None
    if root is None or report.outcome.dispute is None:
        return DisputeMatch(payment_id, case=case or await _open_case(unit, account, report, payment_id))
    async with lock_payment(unit, root.payment_id) as aggregate:
        apply_report(aggregate, replace(report, transaction_id=root.id), source, account_id)
    if case and case.status is CaseStatus.OPEN:
        case.resolve(Verdict.DISMISSED, "payment_found", unit.actor.name)
    return DisputeMatch(payment_id, is_new=known is None)


async def lock_case_number(unit: UnitOfWork, account_id: str, case_number: str | None) -> None:
    await unit.lock_name(f"disputes/{account_id}/{case_number}")


async def _root_of(unit: UnitOfWork, account_id: str, report: ProviderReport) -> Transaction | None:
    update = report.outcome.dispute
    if report.payment_reference:
        same = select(Transaction).filter_by(
            connector_account_id=account_id, provider_reference=report.payment_reference, parent_id=None
        )
        return await unit.session.scalar(same.limit(1))
    return await _root_by_number(unit, account_id, update.charge) if update and update.charge else None


async def _root_by_number(unit: UnitOfWork, account_id: str, charge: DisputedCharge) -> Transaction | None:
    """Search several days, since the provider's date is not in UTC and may be the settlement date."""
    if not 2000 < charge.day.year < 3000:
        return None
    day = datetime.combine(charge.day, time(), UTC)
    first, last = (IdKind.TRANSACTION.first_at(each) for each in (day - 4 * _DAY, day + 2 * _DAY))
    same = select(Transaction).filter_by(
        connector_account_id=account_id, number=charge.number, amount=charge.amount
    )
    kinds = (TransactionType.CHARGE, TransactionType.AUTHORIZE, TransactionType.CAPTURE)
    found = await unit.session.scalar(
        same.where(Transaction.id.between(first, last), Transaction.type.in_(kinds))
    )
    return await unit.session.get(Transaction, found.parent_id) if found and found.parent_id else found


async def _open_case(
    unit: UnitOfWork, account: ConnectorAccount, report: ProviderReport, payment_id: str | None
) -> ReviewCase:
    outcome = report.outcome
    update = outcome.dispute
    evidence = {
        "provider_reference": outcome.reference,
        "payment_reference": report.payment_reference,
        "provider_status": update.provider_status if update else "unreadable",
        "provider_amount": outcome.amount,
        "provider_currency": outcome.currency,
        "opened_at": update.opened_at.isoformat() if update and update.opened_at else None,
        "respond_by": update.respond_by.isoformat() if update and update.respond_by else None,
        "original": update.original if update else None,
    }
    case = ReviewCase(
        merchant_id=account.merchant_id,
        connector_account_id=account.id,
        payment_id=payment_id,
        provider_reference=outcome.reference,
        kind=CaseKind.DISPUTE,
        status=CaseStatus.OPEN,
        evidence=evidence,
    )
    return unit.add(case)
