"""A merchant's commands on a payment. Each is only recorded here; a workflow carries it out."""

from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.ids import IdKind
from paykeel.domain.journal import Instruction
from paykeel.domain.payments import (
    CaptureMethod,
    FailureCode,
    PaymentStatus,
    Reason,
    Source,
    Stage,
    TransactionType,
)
from paykeel.domain.terms import PaymentOptions
from paykeel.runtime.clock import after, now
from paykeel.store import orders, support
from paykeel.store.database import UnitOfWork
from paykeel.store.door import PaymentAggregate, lock_payment, new_payment
from paykeel.store.journal.recording import journal
from paykeel.store.orders import PaymentMethodInput
from paykeel.store.tables.payments import Payment, Transaction
from paykeel.store.vault import customers, methods


async def create_payment(
    unit: UnitOfWork,
    merchant_id: str,
    *,
    amount: int,
    currency: str,
    method_input: PaymentMethodInput,
    confirm: bool,
    terms: PaymentOptions,
    capture_method: CaptureMethod = CaptureMethod.AUTOMATIC,
    customer_id: str | None = None,
    connector_account_id: str | None = None,
    metadata: dict[str, str] | None = None,
    routing_reason: str | None = None,
    fingerprint: str | None = None,
    livemode: bool | None = None,
) -> Payment:
    """`livemode` is that of the invoice or checkout that it pays. With neither, its account decides."""
    if customer_id:
        await customers.get_customer(unit, merchant_id, customer_id, field="customer_id")
    terms = terms.model_copy(update={"is_account_fixed": connector_account_id is not None})
    payment = Payment(
        id=IdKind.PAYMENT.new(fingerprint or unit.fingerprint),
        merchant_id=merchant_id,
        customer_id=customer_id,
        amount=amount,
        currency=currency,
        status=PaymentStatus.CREATED,
        capture_method=capture_method,
        terms=terms.model_dump(mode="json", exclude_defaults=True),
        routing_reason=routing_reason,
        merchant_metadata=metadata or {},
        deadline_at=after(unit.settings.confirmation_deadline),
    )
    account, route = await orders.route_payment(unit, payment, method_input, connector_account_id, livemode)
    if terms.items and payment.customer_id is None:
        raise InvalidInput("missing_field", "A product is bought for a customer.", field="customer_id")
    async with new_payment(unit, payment, account) as aggregate:
        aggregate.move_to(account, route.reason)
        payment.fallbacks = list(route.fallbacks)
        if confirm:
            await _confirm(aggregate)
    return payment


async def get_payment(unit: UnitOfWork, merchant_id: str, payment_id: str) -> Payment:
    payment = await unit.get(Payment, payment_id, merchant_id=merchant_id)
    if payment.deleted_at:
        raise NotFound(Payment.noun)
    return payment


async def confirm_payment(
    unit: UnitOfWork, merchant_id: str, payment_id: str, method_input: PaymentMethodInput
) -> Payment:
    async with lock_payment(unit, payment_id, merchant_id=merchant_id, is_command=True) as aggregate:
        payment = aggregate.payment
        _require_status(aggregate, "confirmed", PaymentStatus.CREATED)
        # A bare token was made for the account that the payment showed. Other new methods are routed afresh.
        may_move = (
            method_input.method is not None
            and method_input.method.token is None
            and not aggregate.terms.is_account_fixed
        )
        fixed_id = None if may_move else aggregate.account.id
        account, route = await orders.route_payment(unit, payment, method_input, fixed_id, payment.livemode)
        aggregate.move_to(account, route.reason)
        if method_input.method or method_input.payment_method_id or method_input.upsell_of:
            payment.fallbacks = list(route.fallbacks)
        await _confirm(aggregate)
    return payment


async def capture_payment(unit: UnitOfWork, merchant_id: str, payment_id: str, amount: int | None) -> Payment:
    async with lock_payment(unit, payment_id, merchant_id=merchant_id, is_command=True) as aggregate:
        payment, connector = aggregate.payment, aggregate.provider.connector
        _require_status(aggregate, "captured", PaymentStatus.AUTHORIZED)
        capturable = min(payment.amount, payment.amount_authorized)
        amount = amount or capturable
        if not 0 < amount <= capturable:
            raise InvalidInput("amount_too_large", f"At most {capturable} can be captured.", field="amount")
        if amount < capturable and not connector.capabilities.partial_capture:
            raise InvalidInput("not_supported", f"{connector.name} captures only in full.", field="amount")
        connector.check_amount(amount, payment.currency)
        aggregate.start(
            TransactionType.CAPTURE, amount, Reason.REQUESTED, require_reference(aggregate.primary)
        )
    return payment


async def cancel_payment(unit: UnitOfWork, merchant_id: str, payment_id: str) -> Payment:
    async with lock_payment(unit, payment_id, merchant_id=merchant_id, is_command=True) as aggregate:
        primary, connector = aggregate.primary, aggregate.provider.connector
        _require_status(aggregate, "canceled", *(status for status in PaymentStatus if not status.is_final))
        if primary is None or is_unsent(aggregate):
            cancel_unsent(aggregate)
        elif primary.stage is Stage.UNKNOWN or aggregate.open_capture_or_void or aggregate.money(primary):
            message = (
                "The payment cannot be canceled while the outcome of its last step is open. Wait for it."
            )
            raise Conflict("outcome_pending", message, field="status")
        elif aggregate.can_void(primary):
            aggregate.start(
                TransactionType.VOID, primary.amount, Reason.REQUESTED, require_reference(primary)
            )
        elif primary.is_pending:
            message = f"{connector.name} cannot stop the buyer from paying this. Wait for it to expire."
            raise InvalidInput("not_supported", message)
        else:
            support.require_operation(connector, aggregate.payment.method_type, TransactionType.VOID)
    return aggregate.payment


def is_unsent(aggregate: PaymentAggregate) -> bool:
    return aggregate.primary is None or aggregate.primary.stage is Stage.UNSENT


def cancel_unsent(aggregate: PaymentAggregate) -> None:
    """No provider hears of this cancel, so after a restore only the journal knows of it."""
    if aggregate.primary:
        aggregate.fail(aggregate.primary, FailureCode.CANCELED, Source.PAYKEEL)
    aggregate.finalize(PaymentStatus.CANCELED)
    journal(aggregate.unit, Instruction.PAYMENT_CANCEL, aggregate.payment)


def require_reference(root: Transaction | None) -> Transaction:
    if root is None or root.provider_reference is None:
        message = (
            "An operator settled this payment without the provider's reference. Act on it at the provider."
        )
        raise Conflict("provider_reference_missing", message)
    return root


def _require_status(aggregate: PaymentAggregate, done: str, *allowed: PaymentStatus) -> None:
    if aggregate.payment.status not in allowed:
        message = f"The payment's status is {aggregate.payment.status}, so it cannot be {done}."
        raise Conflict("wrong_status", message, field="status")


async def _confirm(aggregate: PaymentAggregate) -> None:
    payment = aggregate.payment
    if payment.method_type is None:
        raise InvalidInput(
            "missing_field", "A payment needs a method to be confirmed.", field="payment_method"
        )
    if payment.payment_method_id:
        saved = await methods.lock_method(aggregate.unit, payment.payment_method_id)
        methods.require_usable(saved, field="payment_method_id")
        saved.last_used_at = now()
    aggregate.start(orders.primary_type(payment), payment.amount, Reason.REQUESTED, None)
