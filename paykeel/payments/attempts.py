"""Builds the operation that a connector is given, and records each provider call as an attempt."""

from datetime import timedelta
from urllib.parse import urlsplit

from sqlalchemy import bindparam, select

from paykeel.connectors.client import ProviderRequest
from paykeel.connectors.gateway import Call
from paykeel.customers import customers
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.callbacks import callback_path
from paykeel.domain.outcomes import Operation, ProviderError, Result
from paykeel.domain.payments import AttemptKind, AttemptStatus, MethodType, Stage
from paykeel.domain.text import one_line
from paykeel.payments.locked import LockedPayment
from paykeel.payments.payable import payables_of
from paykeel.payments.state.records import total
from paykeel.payments.tables import Attempt, Transaction
from paykeel.runtime.settings import DAY, HOUR

_LIFETIMES = {MethodType.PIX: HOUR, MethodType.BOLETO: 3 * DAY}
_STATUSES = {
    Result.DECLINED: AttemptStatus.FAILED,
    Result.REJECTED: AttemptStatus.FAILED,
    Result.NOT_SENT: AttemptStatus.FAILED,
    Result.UNKNOWN: AttemptStatus.UNKNOWN,
}

_SENDS = (
    select(Attempt).filter_by(transaction_id=bindparam("id"), kind=AttemptKind.SEND).order_by(Attempt.number)
)


async def operation_of(aggregate: LockedPayment, transaction: Transaction, attempt: int) -> Operation:
    unit, payment, terms = aggregate.unit, aggregate.payment, aggregate.terms
    root = aggregate.root_of(transaction)
    token, return_url, buyer_ip = (
        unit.keys.decrypt(sealed) if sealed else None
        for sealed in (payment.sealed_token, payment.sealed_return_url, payment.sealed_buyer_ip)
    )
    customer = await unit.get(Customer, payment.customer_id) if payment.customer_id else None
    method_type = payment.method_type or MethodType.CARD
    base_url = str(unit.settings.public_url or "").rstrip("/")
    lifetime = terms.expires_in or _LIFETIMES.get(method_type)
    is_unsent = transaction.type.opens_payment and transaction.stage is Stage.UNSENT
    wants_items = is_unsent and aggregate.connector_of(transaction).capabilities.line_items
    payables = payables_of(aggregate) if wants_items else []
    return Operation(
        type=transaction.type,
        transaction_id=transaction.id,
        payment_id=payment.id,
        amount=transaction.amount,
        currency=transaction.currency,
        created_at=transaction.created_at,
        attempt=attempt,
        number=transaction.number or 0,
        method_type=method_type,
        # A token belongs to one account, and the payment may have failed over to another.
        token=token if root is aggregate.primary else None,
        is_saved_method=terms.is_saved_method,
        save_method=terms.save_method and not terms.is_saved_method,
        off_session=terms.off_session,
        installments=terms.installments,
        account_type=terms.account_type,
        expires_at=root.created_at + timedelta(seconds=lifetime) if lifetime else None,
        is_expiry_chosen=terms.expires_in is not None,
        split=terms.split,
        items=await payables[0].line_items(aggregate) if payables else (),
        card_expiry=await _card_expiry(aggregate, transaction) if is_unsent else None,
        upsell_of=await _notes_of_payment(unit, terms.upsell_of) if terms.upsell_of else None,
        buyer=customers.as_buyer(customer) if customer else None,
        buyer_ip=buyer_ip,
        return_url=return_url,
        callback_url=base_url + callback_path(payment.id, return_url) if base_url else None,
        payment_reference=root.provider_reference,
        refund_reference=transaction.provider_reference if transaction.is_refund else None,
        notes=aggregate.notes_of(root),
        captured=total(aggregate.money(root), root.currency),
        refunded=total(aggregate.refunds(root), root.currency),
        request_id=transaction.request_id,
        description=payment.description and one_line(payment.description),
        statement_descriptor=payment.statement_descriptor,
        merchant_reference=payment.reference and one_line(payment.reference),
    )


async def note_customer(aggregate: LockedPayment, primary: Transaction) -> None:
    """Links the customer to this account, and shares the provider's customer id with the payment."""
    unit, payment = aggregate.unit, aggregate.payment
    if payment.customer_id is None:
        return
    notes = aggregate.notes_of(primary)
    if payment.payment_method_id and aggregate.terms.is_saved_method:
        saved = await unit.get(PaymentMethod, payment.payment_method_id)
        notes = unit.keys.decrypt_json(saved.sealed_notes) | notes
    customer = await unit.get(Customer, payment.customer_id)
    known_as = await customers.link(unit, customer, primary.connector_account_id, notes.get("customer"))
    aggregate.keep_notes(primary, ({"customer": known_as} if known_as else {}) | notes)


async def _card_expiry(aggregate: LockedPayment, primary: Transaction) -> tuple[int, int] | None:
    method_id = aggregate.payment.payment_method_id
    if not (method_id and aggregate.support_for(primary).takes_expiry):
        return None
    return (await aggregate.unit.get(PaymentMethod, method_id)).expiry


async def _notes_of_payment(unit: UnitOfWork, payment_id: str) -> dict[str, str]:
    paid = select(Transaction).filter_by(payment_id=payment_id, parent_id=None, observed=False)
    latest = await unit.session.scalar(paid.order_by(Transaction.id.desc()).limit(1))
    return unit.keys.decrypt_json(latest.sealed_notes if latest else None)


def begin(
    aggregate: LockedPayment, transaction: Transaction, kind: AttemptKind, request: ProviderRequest | None
) -> Attempt:
    attempt = Attempt(
        merchant_id=transaction.merchant_id,
        transaction_id=transaction.id,
        kind=kind,
        status=AttemptStatus.STARTED,
        provider_key=request and request.key,
        request_line=request and f"{request.method} {urlsplit(request.path).path or '/'}",
    )
    aggregate.payment.latest_attempt_id = attempt.id
    return aggregate.unit.add(attempt)


def finish(aggregate: LockedPayment, attempt: Attempt, call: Call) -> None:
    outcome = call.outcome
    attempt.status = _STATUSES.get(outcome.result, AttemptStatus.SUCCEEDED)
    attempt.result, attempt.error = outcome.result, outcome.fault or outcome.failure_code
    error = outcome.error or ProviderError()
    attempt.error_message, attempt.error_parameter = error.message, error.parameter
    attempt.http_status = call.http_status
    attempt.request_id = error.request_id or (call.request_id and call.request_id[:255])
    attempt.reply, attempt.finished_at = outcome.snapshot, call.finished_at
    if outcome.result is Result.SUCCEEDED and aggregate[attempt.transaction_id].type.takes_money:
        aggregate.payment.succeeded_attempt_id = aggregate.payment.succeeded_attempt_id or attempt.id


def record(aggregate: LockedPayment, transaction: Transaction, kind: AttemptKind, call: Call) -> None:
    """Records a finished call that moves no money, and so needed no claim."""
    attempt = begin(aggregate, transaction, kind, call.request)
    attempt.created_at = call.started_at
    finish(aggregate, attempt, call)


async def sends_of(aggregate: LockedPayment, transaction: Transaction) -> list[Attempt]:
    return list(await aggregate.unit.session.scalars(_SENDS, {"id": transaction.id}))
