"""Derives a payment's totals, status and due time from its transactions."""

from paykeel.domain.payments import PaymentStatus, Stage
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.follow_ups import run_follow_ups
from paykeel.payments.state.records import total
from paykeel.runtime.clock import after, now


def derive_state(aggregate: PaymentAggregate) -> None:
    run_follow_ups(aggregate)
    _derive_totals(aggregate)
    _derive_status(aggregate)


def _derive_totals(aggregate: PaymentAggregate) -> None:
    payment, primary = aggregate.payment, aggregate.primary
    taken = (each for root in aggregate.roots for each in aggregate.money(root))
    money = [each for each in taken if each.currency == payment.currency]
    refunds = [each for each in aggregate.transactions if each.is_refund]
    refunded = total(refunds, payment.currency)
    if refunded > payment.amount_refunded:
        payment.refunded_at = now()
    payment.amount_refunded = refunded
    payment.amount_captured = sum(each.amount for each in money)
    lost = sum(aggregate.lost(root, payment.currency) for root in aggregate.roots)
    payment.amount_reversed = payment.amount_captured - total(money, payment.currency) + lost
    undecided = (each for each in aggregate.disputes if not each.status.is_closed)
    payment.amount_disputed = sum(each.amount for each in undecided if each.currency == payment.currency)
    payment.amount_refundable = sum(aggregate.refundable(root) for root in aggregate.roots)
    for each in aggregate.transactions:
        each.customer_id, each.payment_method_id = payment.customer_id, payment.payment_method_id
    if primary:
        # A transaction proves that it was confirmed, even if a restore lost that and it then expired.
        payment.deleted_at = None
        payment.provider_reference = primary.provider_reference
        payment.provider_charge_reference = primary.charge_reference
        is_hold = aggregate.hold(primary) is primary
        payment.amount_authorized = total([primary], payment.currency) if is_hold else 0


def _derive_status(aggregate: PaymentAggregate) -> None:
    payment, active_transaction = aggregate.payment, aggregate.active_transaction
    if not payment.status.is_final:
        payment.status = _open_status(aggregate)
    if payment.status.is_final or (active_transaction and active_transaction.type.opens_payment):
        payment.deadline_at = None

    if (watched := aggregate.watched) and aggregate.money(watched):
        watched.due_at = watched.deadline_at = None
    if awaited := active_transaction or aggregate.watched:
        payment.due_at = awaited.due_at
    elif payment.status is PaymentStatus.MANUAL_REVIEW:
        payment.due_at = after(aggregate.settings.slow_look_up_schedule[-1])
    else:
        payment.due_at = payment.deadline_at


def _open_status(aggregate: PaymentAggregate) -> PaymentStatus:
    if active_transaction := aggregate.active_transaction:
        if active_transaction.escalated_at:
            return PaymentStatus.MANUAL_REVIEW
        awaits_buyer = active_transaction.stage is Stage.AWAITING_BUYER
        return PaymentStatus.REQUIRES_ACTION if awaits_buyer else PaymentStatus.PROCESSING
    if aggregate.primary is None:
        return PaymentStatus.CREATED
    # If money was taken and the payment has not succeeded, the amount or currency was wrong.
    return PaymentStatus.MANUAL_REVIEW if aggregate.money(aggregate.primary) else PaymentStatus.AUTHORIZED
