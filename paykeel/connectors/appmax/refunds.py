"""Works out how much of an order is refunded. Appmax reports no refund ids or amounts, only when a refund was
approved. So the order is read before each refund, and compared afterwards."""

import time
from dataclasses import replace

from pydantic import BaseModel

from paykeel.connectors import DisputeStatus, FailureCode, Fault, Operation, Outcome, ProviderDetails, Result
from paykeel.connectors.appmax.orders import DISPUTES, REFUNDED, Order

_BASELINE = "before_refund:"
# Set in `notes` once a partial refund has left the status unchanged, so "estornado" means a full refund.
_STATUS_MEANS_ALL = "status_means_all_refunded"
# `refunded_at` has a resolution of one second.
_RESOLUTION = 1.0


class _Baseline(BaseModel):
    """The order as it was before one refund."""

    read_at: float
    refunded_at: str | None
    had_refunded_status: bool
    total_afterwards: int
    is_partial: bool


def needs_baseline(refund: Operation) -> bool:
    return _BASELINE + refund.transaction_id not in refund.notes


def take_baseline(order: Order, refund: Operation) -> Outcome:
    if DISPUTES.get(order.status) not in (None, DisputeStatus.WON):
        # The buyer has the money back already.
        details = ProviderDetails(order.status, response_text="The order has a chargeback.")
        return Outcome(Result.REJECTED, failure_code=FailureCode.PAYMENT_DISPUTED, details=details)
    baseline = _Baseline(
        read_at=time.time(),
        refunded_at=order.refunded_at,
        had_refunded_status=order.status == REFUNDED,
        total_afterwards=refund.refunded + refund.amount,
        is_partial=refund.amount != refund.captured,
    )
    notes = {_BASELINE + refund.transaction_id: baseline.model_dump_json(), **_notes_from(order)}
    return Outcome(Result.PREPARED, notes=notes)


def pause_before(refund: Operation) -> Outcome | None:
    """Delays a refund, since one approved in the same second as the last would not change `refunded_at`."""
    baseline = _baselines(refund)[refund.transaction_id]
    wait = baseline.read_at + _RESOLUTION - time.time()
    if baseline.refunded_at is None or wait <= 0:
        return None
    return Outcome(Result.NOT_SENT, fault=Fault.BUSY, retry_after=min(wait, _RESOLUTION))


def with_refunded(outcome: Outcome, order: Order, operation: Operation) -> Outcome:
    """Adds the running total to a payment's outcome, where the order proves one."""
    if outcome.result is not Result.SUCCEEDED:
        return outcome
    total = _total(order, operation, outcome.amount or operation.captured or operation.amount)
    return replace(outcome, refunded=total, notes={**outcome.notes, **_notes_from(order)})


def _total(order: Order, operation: Operation, captured: int) -> int | None:
    baselines = _baselines(operation)
    could_be_partial = any(each.is_partial for each in baselines.values())
    if order.status == REFUNDED and (_STATUS_MEANS_ALL in operation.notes or not could_be_partial):
        return captured
    # A change in the order is attributed only to the latest refund, which has the highest id.
    if operation.transaction_id != max(baselines, default=None):
        return None
    before = baselines[operation.transaction_id]
    status_changed = order.status == REFUNDED and not before.had_refunded_status
    time_changed = order.refunded_at not in (None, before.refunded_at)
    return before.total_afterwards if status_changed or (time_changed and before.is_partial) else None


def _baselines(operation: Operation) -> dict[str, _Baseline]:
    return {
        name.removeprefix(_BASELINE): _Baseline.model_validate_json(noted)
        for name, noted in operation.notes.items()
        if name.startswith(_BASELINE)
    }


def _notes_from(order: Order) -> dict[str, str]:
    return {_STATUS_MEANS_ALL: "yes"} if order.refunded_at and order.status != REFUNDED else {}
