"""Counts a payment's change in the metrics, once it has committed."""

from functools import partial

from paykeel.connectors.registry import CONNECTORS
from paykeel.domain.payments import FailureCode, PaymentStatus
from paykeel.payments.locked import LockedPayment
from paykeel.runtime import metrics
from paykeel.runtime.clock import now

# An unpaid Pix code says nothing about its provider, so it is left out of success rates.
_EXPIRED = "expired"

# A series that first appears at 1 shows no increase, so each starts at 0.
for _name, _connector in CONNECTORS.items():
    for _method in _connector.declared.methods:
        for _outcome in (PaymentStatus.SUCCEEDED, PaymentStatus.FAILED):
            metrics.PAYMENTS.labels(_name, _method, _outcome)


def count_on_commit(aggregate: LockedPayment) -> None:
    payment, to_count = aggregate.payment, aggregate.unit.to_count
    labels = (payment.connector, payment.method_type or "none")
    if aggregate.was_unanswered and not aggregate.is_unanswered:
        seconds = (now() - aggregate.roots[0].created_at).total_seconds()
        to_count.append(partial(metrics.FIRST_ANSWER_SECONDS.labels(*labels).observe, seconds))
    if aggregate.has_just_ended:
        outcome = _EXPIRED if payment.failure_code is FailureCode.EXPIRED else payment.status
        to_count.append(metrics.PAYMENTS.labels(*labels, outcome).inc)
        if outcome is PaymentStatus.FAILED:
            to_count.append(metrics.PAYMENT_FAILURES.labels(payment.connector, payment.failure_code).inc)
