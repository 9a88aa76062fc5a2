"""Maps an order's status to an outcome. The order is the only source at Appmax that Paykeel trusts."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any

from paykeel.connectors import (
    DisputeStatus,
    DisputeUpdate,
    FailureCode,
    Fault,
    MethodType,
    Operation,
    Outcome,
    ProviderDetails,
    Result,
    Unreadable,
    scrub,
)
from paykeel.connectors.appmax.replies import at, id_at, required, text_at

CURRENCY = "BRL"
# Keys in `notes`: when a Pix or boleto stops being payable, and how Appmax refused the payment call.
PAYABLE_UNTIL = "payable_until"
REFUSED_AS = "refused_as"

REFUNDED = "estornado"
DISPUTES = {
    "chargeback_em_tratativa": DisputeStatus.NEW,
    "chargeback_em_disputa": DisputeStatus.PENDING,
    "chargeback_perdido": DisputeStatus.LOST,
    # "Vencido" means "won" here, not "expired".
    "chargeback_vencido": DisputeStatus.WON,
}
_PAID = ("aprovado", "integrado", "pendente_integracao", "pendente_integracao_em_analise")
_UNPAID = ("pendente", "aguardando_pagamento")

_KEPT_FIELDS = (
    *("order.id", "order.status", "order.total_paid", "order.amounts.installment_fee"),
    *("payment.method", "payment.installments", "payment.card.brand", "payment.paid_at"),
    "refund.refunded_at",
)


@dataclass(frozen=True)
class Order:
    id: str
    status: str
    total_paid: int | None
    method: str | None
    refunded_at: str | None
    last_four: str | None
    snapshot: dict[str, Any]

    @classmethod
    def read(cls, body: dict[str, Any], order_id: str) -> "Order":
        data = body.get("data")
        if id_at(data, "order.id") != order_id:
            raise Unreadable
        paid = at(data, "order.total_paid")
        return cls(
            order_id,
            required(text_at(data, "order.status"))[:100],
            paid if type(paid) is int and 0 <= paid < 10**15 else None,
            text_at(data, "payment.method"),
            text_at(data, "refund.refunded_at", "order.refund.refunded_at"),
            (text_at(data, "payment.card.number") or "")[-4:] or None,
            scrub(data, _KEPT_FIELDS),
        )


def outcome_of(order: Order, operation: Operation) -> Outcome:
    details = ProviderDetails(order.status, card_brand=text_at(order.snapshot, "payment.card.brand"))
    return replace(_meaning(order, operation), reference=order.id, details=details, snapshot=order.snapshot)


def _meaning(order: Order, operation: Operation) -> Outcome:
    match order.status:
        case status if status in _PAID and order.total_paid is not None:
            return Outcome(Result.SUCCEEDED, amount=order.total_paid, currency=CURRENCY)
        case status if status in (REFUNDED, *DISPUTES):
            # After a refund or chargeback, `total_paid` may no longer be the amount captured.
            amount = operation.captured or order.total_paid or None
            return Outcome(Result.SUCCEEDED, amount=amount, currency=CURRENCY, dispute=_dispute(order))
        case "autorizado":
            return Outcome(Result.PENDING)
        case "recusado_por_risco":
            return Outcome(Result.DECLINED, failure_code=FailureCode.SUSPECTED_FRAUD, hard_decline=True)
        case "cancelado" if operation.method_type is MethodType.CARD:
            return _card_declined()
        case "cancelado" if not _may_be_settling(operation):
            return Outcome(Result.DECLINED, failure_code=FailureCode.EXPIRED, hard_decline=True)
        case status if status in (*_UNPAID, "cancelado"):
            return _unpaid(order, operation)
    return Outcome(Result.UNKNOWN, fault=Fault.UNREADABLE)


def _dispute(order: Order) -> DisputeUpdate | None:
    """Builds a dispute from the order's status, which is all that Appmax reports about it."""
    if order.status not in DISPUTES:
        return None
    return DisputeUpdate(
        case_number=order.id,
        status=DISPUTES[order.status],
        provider_status=order.status,
        original=order.snapshot,
    )


def _unpaid(order: Order, operation: Operation) -> Outcome:
    """An order is also unpaid before the payment call arrives, so only a recorded refusal is a decline."""
    if operation.notes.get(REFUSED_AS) == Result.DECLINED:
        return _card_declined()
    if operation.notes.get(REFUSED_AS) == Result.NOT_SENT:
        return Outcome(Result.DECLINED, failure_code=FailureCode.PROVIDER_UNAVAILABLE)
    if REFUSED_AS in operation.notes:
        return Outcome(Result.DECLINED, failure_code=FailureCode.PROVIDER_REJECTED)
    if operation.method_type is not MethodType.CARD and (order.method or PAYABLE_UNTIL in operation.notes):
        return Outcome(Result.NEEDS_ACTION, expires_at=expiry_of(operation, _payable_until(operation)))
    return Outcome(Result.NOT_FOUND)


def expiry_of(operation: Operation, payable_until: datetime | None) -> datetime | None:
    """The earlier of Appmax's expiry and the merchant's. Appmax accepts none, so Paykeel enforces it."""
    if payable_until and operation.expires_at and operation.is_expiry_chosen:
        return min(payable_until, operation.expires_at)
    return payable_until or operation.expires_at


def _payable_until(operation: Operation) -> datetime | None:
    noted = operation.notes.get(PAYABLE_UNTIL)
    return datetime.fromisoformat(noted) if noted else None


def _may_be_settling(operation: Operation) -> bool:
    """Appmax can cancel a boleto on its due day, while a payment is still on its way through the banks."""
    due = _payable_until(operation)
    is_due = due is not None and datetime.now(UTC) > due - timedelta(days=1)
    return operation.method_type is MethodType.BOLETO and is_due


def _card_declined() -> Outcome:
    """A hard decline, since Appmax gives no reason that would show a retry to be allowed."""
    return Outcome(Result.DECLINED, failure_code=FailureCode.CARD_DECLINED, hard_decline=True)
