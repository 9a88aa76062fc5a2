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
from paykeel.domain.terms import Terms
from paykeel.runtime.clock import after, now
from paykeel.store import orders, support
from paykeel.store.database import Unit
from paykeel.store.door import Book, new_book, open_book
from paykeel.store.journal.recording import journal
from paykeel.store.orders import HowToPay
from paykeel.store.tables.payments import Payment, Transaction
from paykeel.store.vault import customers, methods


async def create_payment(
    unit: Unit,
    merchant_id: str,
    *,
    amount: int,
    currency: str,
    how: HowToPay,
    confirm: bool,
    terms: Terms,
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
    account, route = await orders.place(unit, payment, how, connector_account_id, livemode)
    if terms.items and payment.customer_id is None:
        raise InvalidInput("missing_field", "A product is bought for a customer.", field="customer_id")
    async with new_book(unit, payment, account) as book:
        book.move_to(account, route.reason)
        payment.fallbacks = list(route.fallbacks)
        if confirm:
            await _confirm(book)
    return payment


async def get_payment(unit: Unit, merchant_id: str, payment_id: str) -> Payment:
    payment = await unit.get(Payment, payment_id, merchant_id=merchant_id)
    if payment.deleted_at:
        raise NotFound(Payment.noun)
    return payment


async def confirm_payment(unit: Unit, merchant_id: str, payment_id: str, how: HowToPay) -> Payment:
    async with open_book(unit, payment_id, merchant_id=merchant_id, is_command=True) as book:
        payment = book.payment
        _require_status(book, "confirmed", PaymentStatus.CREATED)
        # A bare token was made for the account that the payment showed. Other new methods are routed afresh.
        may_move = how.method is not None and how.method.token is None and not book.terms.is_account_fixed
        fixed_id = None if may_move else book.account.id
        account, route = await orders.place(unit, payment, how, fixed_id, payment.livemode)
        book.move_to(account, route.reason)
        if how.method or how.payment_method_id or how.upsell_of:
            payment.fallbacks = list(route.fallbacks)
        await _confirm(book)
    return payment


async def capture_payment(unit: Unit, merchant_id: str, payment_id: str, amount: int | None) -> Payment:
    async with open_book(unit, payment_id, merchant_id=merchant_id, is_command=True) as book:
        payment, connector = book.payment, book.provider.connector
        _require_status(book, "captured", PaymentStatus.AUTHORIZED)
        capturable = min(payment.amount, payment.amount_authorized)
        amount = amount or capturable
        if not 0 < amount <= capturable:
            raise InvalidInput("amount_too_large", f"At most {capturable} can be captured.", field="amount")
        if amount < capturable and not connector.capabilities.partial_capture:
            raise InvalidInput("not_supported", f"{connector.name} captures only in full.", field="amount")
        connector.check_amount(amount, payment.currency)
        book.start(TransactionType.CAPTURE, amount, Reason.REQUESTED, require_reference(book.opening))
    return payment


async def cancel_payment(unit: Unit, merchant_id: str, payment_id: str) -> Payment:
    async with open_book(unit, payment_id, merchant_id=merchant_id, is_command=True) as book:
        opening, connector = book.opening, book.provider.connector
        _require_status(book, "canceled", *(status for status in PaymentStatus if not status.is_final))
        if opening is None or is_unsent(book):
            cancel_unsent(book)
        elif opening.stage is Stage.UNKNOWN or book.open_capture_or_void or book.money(opening):
            message = (
                "The payment cannot be canceled while the outcome of its last step is open. Wait for it."
            )
            raise Conflict("outcome_pending", message, field="status")
        elif book.can_void(opening):
            book.start(TransactionType.VOID, opening.amount, Reason.REQUESTED, require_reference(opening))
        elif opening.is_pending:
            message = f"{connector.name} cannot stop the buyer from paying this. Wait for it to expire."
            raise InvalidInput("not_supported", message)
        else:
            support.require_operation(connector, book.payment.method_type, TransactionType.VOID)
    return book.payment


def is_unsent(book: Book) -> bool:
    return book.opening is None or book.opening.stage is Stage.UNSENT


def cancel_unsent(book: Book) -> None:
    """No provider hears of this cancel, so after a restore only the journal knows of it."""
    if book.opening:
        book.fail(book.opening, FailureCode.CANCELED, Source.PAYKEEL)
    book.finalize(PaymentStatus.CANCELED)
    journal(book.unit, Instruction.PAYMENT_CANCEL, book.payment)


def require_reference(root: Transaction | None) -> Transaction:
    if root is None or root.provider_reference is None:
        message = (
            "An operator settled this payment without the provider's reference. Act on it at the provider."
        )
        raise Conflict("provider_reference_missing", message)
    return root


def _require_status(book: Book, done: str, *allowed: PaymentStatus) -> None:
    if book.payment.status not in allowed:
        message = f"The payment's status is {book.payment.status}, so it cannot be {done}."
        raise Conflict("wrong_status", message, field="status")


async def _confirm(book: Book) -> None:
    payment = book.payment
    if payment.method_type is None:
        raise InvalidInput(
            "missing_field", "A payment needs a method to be confirmed.", field="payment_method"
        )
    if payment.payment_method_id:
        saved = await methods.lock_method(book.unit, payment.payment_method_id)
        methods.require_usable(saved, field="payment_method_id")
        saved.last_used_at = now()
    book.start(orders.opening_type(payment), payment.amount, Reason.REQUESTED, None)
