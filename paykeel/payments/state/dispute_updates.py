"""Applies updates to disputes.

A dispute can move back and forth, so order matters. The first update opens it. Later ones only make its
workflow read it from the provider again.
"""

from datetime import UTC, datetime

from paykeel.disputes.tables import Dispute
from paykeel.domain.disputes import DisputeStatus, DisputeUpdate, ResponseStatus, ResponseType
from paykeel.domain.payments import Source
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.records import PaymentRecords, total
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import now

_LONGEST_TEXT = 500


def apply_dispute_update(
    aggregate: PaymentAggregate, root: Transaction, update: DisputeUpdate, source: Source
) -> None:
    dispute = known_dispute(aggregate, root.connector_account_id, update)
    if dispute is None:
        _open(aggregate, root, update)
    elif source is Source.WEBHOOK or differs(dispute, update):
        dispute.read_requested_at = dispute.next_read_at = now()


def known_dispute(records: PaymentRecords, account_id: str, update: DisputeUpdate) -> Dispute | None:
    at_account = (each for each in records.disputes if each.connector_account_id == account_id)
    return next((each for each in at_account if each.case_number == update.case_number), None)


def differs(dispute: Dispute, update: DisputeUpdate) -> bool:
    reported = (_short(update.provider_status), _short(update.phase), update.amount, update.respond_by)
    stored = (dispute.provider_status, dispute.phase, dispute.amount, dispute.respond_by)
    return any(new not in (None, old) for new, old in zip(reported, stored, strict=True))


def apply_reading(dispute: Dispute, update: DisputeUpdate, began_at: datetime) -> None:
    """Applies what the workflow read, unless a later read has been applied, as after a worker stalled."""
    if dispute.read_at and began_at <= dispute.read_at:
        return
    dispute.read_at = began_at
    if _starts_new_round(dispute, update):
        if dispute.is_being_answered:
            # The response may have reached the previous round. Only the merchant can say if it still fits.
            dispute.response_status, dispute.response_error = ResponseStatus.FAILED, "new_round"
        else:
            dispute.response_type = dispute.response_status = dispute.response_error = None
        dispute.response_tried_at = dispute.responded_at = None
        dispute.recorded_outcome = dispute.reminded_at = None
    _copy_fields(dispute, update)
    if dispute.response_status in (ResponseStatus.SENDING, ResponseStatus.FAILED):
        _check_response(dispute)


def _open(aggregate: PaymentAggregate, root: Transaction, update: DisputeUpdate) -> None:
    currency = update.currency or root.currency
    left = max(0, aggregate.net_amount(root, currency)) or total(aggregate.money(root), currency)
    dispute = Dispute(
        merchant_id=root.merchant_id,
        payment_id=root.payment_id,
        transaction_id=root.id,
        connector_account_id=root.connector_account_id,
        livemode=root.livemode,
        case_number=update.case_number,
        status=DisputeStatus.NEW,
        reported_status=DisputeStatus.NEW,
        amount=left or root.amount,
        currency=currency,
        opened_at=update.opened_at or now(),
        next_read_at=now(),
        due_at=now(),
    )
    _copy_fields(dispute, update)
    aggregate.disputes.append(aggregate.add(dispute))
    aggregate.payment.disputed_at = aggregate.payment.disputed_at or now()


def _copy_fields(dispute: Dispute, update: DisputeUpdate) -> None:
    dispute.reported_status = update.status or dispute.reported_status
    dispute.provider_status, dispute.phase = update.provider_status[:_LONGEST_TEXT], _short(update.phase)
    dispute.reason_code, dispute.reason_text = _short(update.reason_code), _short(update.reason_text)
    dispute.amount = dispute.amount if update.amount is None else update.amount
    dispute.currency = update.currency or dispute.currency
    if not update.allows_refund:
        # An inquiry becomes a chargeback later than it was opened.
        began_at = now() if dispute.allows_refund else dispute.opened_at
        day = dispute.chargeback_date or began_at.astimezone(UTC).date()
        dispute.chargeback_date = update.chargeback_date or day
    dispute.allows_refund, dispute.original = update.allows_refund, update.original
    if update.respond_by not in (None, dispute.respond_by):
        dispute.respond_by, dispute.reminded_at = update.respond_by, None


def _starts_new_round(dispute: Dispute, update: DisputeUpdate) -> bool:
    """Whether the update begins an appeal or arbitration. A whole round can pass between two reads."""
    is_later = bool(update.respond_by and dispute.respond_by and update.respond_by > dispute.respond_by)
    is_new_round = (
        dispute.reported_status is not DisputeStatus.NEW or _short(update.phase) != dispute.phase or is_later
    )
    is_unsent = dispute.is_being_answered and dispute.response_tried_at is None
    return update.status is DisputeStatus.NEW and is_new_round and not is_unsent


def _check_response(dispute: Dispute) -> None:
    """Resolves our response once the provider stops waiting for one: either it arrived, or it is too late."""
    status = dispute.reported_status
    if status is DisputeStatus.NEW:
        return
    is_accepting = dispute.response_type is ResponseType.ACCEPT
    if dispute.response_tried_at and (status.costs_the_money if is_accepting else not status.is_closed):
        dispute.response_status, dispute.response_error = ResponseStatus.SENT, None
        dispute.responded_at = dispute.response_tried_at
    elif dispute.is_being_answered:
        dispute.response_status, dispute.response_error = ResponseStatus.FAILED, "too_late"


def _short(text: str | None) -> str | None:
    return text and text[:_LONGEST_TEXT]
