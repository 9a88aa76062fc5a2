"""A merchant's commands on a payment. Each is only recorded here; a workflow carries it out."""

from dataclasses import dataclass, field

from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.ids import IdKind
from paykeel.domain.payments import (
    CaptureMethod,
    FailureCode,
    MethodType,
    PaymentStatus,
    Reason,
    Source,
    Stage,
    TransactionType,
)
from paykeel.runtime.clock import after
from paykeel.store.accounts import choose_account, require_active
from paykeel.store.database import Unit
from paykeel.store.door import Book, new_book, open_book
from paykeel.store.tables.payments import Payment, Transaction


@dataclass(frozen=True)
class Method:
    type: MethodType
    token: str | None = field(repr=False)


async def create_payment(
    unit: Unit,
    merchant_id: str,
    *,
    amount: int,
    currency: str,
    method: Method | None,
    confirm: bool,
    capture_method: CaptureMethod = CaptureMethod.AUTOMATIC,
    connector_account_id: str | None = None,
    return_url: str | None = None,
    metadata: dict[str, str] | None = None,
) -> Payment:
    account = await choose_account(unit, merchant_id, connector_account_id, method.type if method else None)
    require_active(account)
    payment = Payment(
        id=IdKind.PAYMENT.new(unit.fingerprint),
        merchant_id=merchant_id,
        connector_account_id=account.id,
        connector=account.connector,
        amount=amount,
        currency=currency,
        status=PaymentStatus.CREATED,
        capture_method=capture_method,
        merchant_metadata=metadata or {},
        deadline_at=after(unit.settings.confirmation_deadline),
    )
    async with new_book(unit, payment) as book:
        book.provider.connector.check_amount(amount, currency)
        require_support(book, _opening_type(payment), field="capture_method")
        _set_method(book, method, return_url)
        if confirm:
            _confirm(book)
    return payment


async def confirm_payment(
    unit: Unit, merchant_id: str, payment_id: str, method: Method | None, return_url: str | None
) -> Payment:
    async with open_book(unit, payment_id, merchant_id=merchant_id, is_command=True) as book:
        _require_status(book, "confirmed", PaymentStatus.CREATED)
        require_active(book.account)
        _set_method(book, method, return_url)
        _confirm(book)
    return book.payment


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
        opening = book.opening
        _require_status(book, "canceled", *(status for status in PaymentStatus if not status.is_final))
        if opening is None or opening.stage is Stage.UNSENT:
            if opening:
                book.fail(opening, FailureCode.CANCELED, Source.PAYKEEL)
            book.finalize(PaymentStatus.CANCELED)
        elif opening.stage is Stage.UNKNOWN or book.open_capture_or_void or book.money(opening):
            message = (
                "The payment cannot be canceled while the outcome of its last step is open. Wait for it."
            )
            raise Conflict("outcome_pending", message, field="status")
        else:
            require_support(book, TransactionType.VOID)
            book.start(
                TransactionType.VOID, opening.amount, Reason.REQUESTED, require_reference(book.opening)
            )
    return book.payment


def require_support(book: Book, operation: TransactionType, *, field: str | None = None) -> None:
    connector = book.provider.connector
    if operation not in connector.capabilities.operations:
        raise InvalidInput("not_supported", f"{connector.name} cannot {operation}.", field=field)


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


def _opening_type(payment: Payment) -> TransactionType:
    return (
        TransactionType.AUTHORIZE
        if payment.capture_method is CaptureMethod.MANUAL
        else TransactionType.CHARGE
    )


def _set_method(book: Book, method: Method | None, return_url: str | None) -> None:
    payment, connector, keys = book.payment, book.provider.connector, book.unit.keys
    if return_url:
        payment.sealed_return_url = keys.seal(return_url)
    if method is None:
        return
    if method.type not in connector.capabilities.methods:
        message = f"{connector.name} does not take this kind of payment method."
        raise InvalidInput("not_supported", message, field="payment_method.type")
    if method.token is None and not connector.capabilities.client_confirmation:
        message = f"{connector.name} needs a token from its browser script."
        raise InvalidInput("missing_field", message, field="payment_method.token")
    payment.method_type = method.type
    payment.sealed_token = keys.seal(method.token) if method.token else None


def _confirm(book: Book) -> None:
    if book.payment.method_type is None:
        raise InvalidInput(
            "missing_field", "A payment needs a method to be confirmed.", field="payment_method"
        )
    book.start(_opening_type(book.payment), book.payment.amount, Reason.REQUESTED, None)
