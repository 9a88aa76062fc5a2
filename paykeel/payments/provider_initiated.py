"""Records a provider-initiated charge as a payment, through the payment state machine."""

from datetime import datetime

from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.outcomes import Outcome, ProviderReport, Subject
from paykeel.domain.payments import CaptureMethod, PaymentStatus, Reason, Source, Stage, TransactionType
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.lock import lock_payment, new_payment
from paykeel.payments.queries import lock_reference
from paykeel.payments.state.apply import apply_report
from paykeel.payments.tables import Payment
from paykeel.payments.unmatched_events import retry_events_awaiting
from paykeel.review.tables import ReviewCase


async def update_payment(unit: UnitOfWork, account_id: str, paid: Outcome, source: Source) -> str | None:
    """Apply the outcome to the payment with this reference, and return its id. If there is none, the
    reference stays locked until commit, so that nobody else can create it."""
    if payment_id := await lock_reference(unit, account_id, paid.reference or ""):
        async with lock_payment(unit, payment_id) as aggregate:
            apply_report(aggregate, ProviderReport(Subject.PAYMENT, paid), source, account_id)
    return payment_id


async def record_payment(
    unit: UnitOfWork, account_id: str, paid: Outcome, source: Source, created_at: datetime, **columns: object
) -> str:
    """Create the payment that `update_payment` did not find. `created_at` must be the provider's time,
    because the provider's lists are filtered by it."""
    account = await unit.get(ConnectorAccount, account_id)
    payment = Payment(
        merchant_id=account.merchant_id,
        connector=account.connector,
        amount=paid.amount,
        currency=paid.currency,
        status=PaymentStatus.CREATED,
        capture_method=CaptureMethod.AUTOMATIC,
        **columns,
    )
    await unit.session.flush()
    async with new_payment(unit, payment, account) as opened:
        charge = opened.start(TransactionType.CHARGE, payment.amount, Reason.REPORTED, None)
        charge.stage, charge.created_at = Stage.UNKNOWN, created_at
        apply_report(opened, ProviderReport(Subject.PAYMENT, paid), source, account.id)
    # The payment is final from the start, so it needs no workflow.
    unit.unschedule(payment.id)
    await retry_events_awaiting(unit, account.id, paid.reference or "")
    missed = select(ReviewCase).filter_by(
        connector_account_id=account.id,
        kind=CaseKind.MISSING_HERE,
        provider_reference=paid.reference,
        status=CaseStatus.OPEN,
    )
    if case := await unit.session.scalar(missed.with_for_update(key_share=True)):
        case.resolve(Verdict.DISMISSED, "books_agree", unit.actor.name)
    return payment.id
