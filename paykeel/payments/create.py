"""Creating and confirming a payment. These only record the request; a workflow sends it."""

from paykeel.customers import customers
from paykeel.customers.payment_methods import lock_method, require_usable, time_for
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.domain.ids import IdKind
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import CaptureMethod, PaymentStatus, Reason
from paykeel.payments.lock import lock_payment, new_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.route import PaymentMethodInput, primary_type, route_payment
from paykeel.payments.tables import Payment
from paykeel.runtime.clock import after, now


async def create_payment(
    unit: UnitOfWork,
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
    description: str | None = None,
    statement_descriptor: str | None = None,
    reference: str | None = None,
    routing_reason: str | None = None,
    fingerprint: str | None = None,
    livemode: bool | None = None,
) -> Payment:
    """Pass the `livemode` of the invoice or checkout being paid. Otherwise the account decides it."""
    if customer_id:
        await customers.get_customer(unit, customer_id, field="customer_id")
    terms = terms.model_copy(update={"is_account_fixed": connector_account_id is not None})
    payment = Payment(
        id=IdKind.PAYMENT.new(fingerprint or unit.fingerprint),
        merchant_id=unit.merchant_id,
        customer_id=customer_id,
        amount=amount,
        currency=currency,
        status=PaymentStatus.CREATED,
        capture_method=capture_method,
        terms=terms.model_dump(mode="json", exclude_defaults=True),
        routing_reason=routing_reason,
        merchant_metadata=metadata or {},
        description=description,
        statement_descriptor=statement_descriptor,
        reference=reference,
        deadline_at=after(unit.settings.confirmation_deadline),
    )
    account, route = await route_payment(unit, payment, method_input, connector_account_id, livemode)
    if terms.items and payment.customer_id is None:
        raise InvalidInput("missing_field", "A product is bought for a customer.", field="customer_id")
    async with new_payment(unit, payment, account) as aggregate:
        aggregate.move_to(account, route.reason)
        payment.fallbacks = list(route.fallbacks)
        if confirm:
            await _confirm(aggregate, method_input)
    return payment


async def confirm_payment(unit: UnitOfWork, payment_id: str, method_input: PaymentMethodInput) -> Payment:
    async with lock_payment(unit, payment_id, for_request=True) as aggregate:
        payment = aggregate.payment
        aggregate.require_status("confirmed", PaymentStatus.CREATED)
        # A single token was made for the payment's present account. Any other new method is routed again.
        has_no_single_token = method_input.method is not None and method_input.method.token is None
        may_move = has_no_single_token and not aggregate.terms.is_account_fixed
        fixed_id = None if may_move else aggregate.account.id
        account, route = await route_payment(unit, payment, method_input, fixed_id, payment.livemode)
        aggregate.move_to(account, route.reason)
        if method_input.method or method_input.payment_method_id or method_input.upsell_of:
            payment.fallbacks = list(route.fallbacks)
        await _confirm(aggregate, method_input)
    return payment


async def _confirm(aggregate: LockedPayment, method_input: PaymentMethodInput) -> None:
    payment = aggregate.payment
    if payment.method_type is None:
        message = "A payment needs a method to be confirmed."
        raise InvalidInput("missing_field", message, field="payment_method")
    if payment.payment_method_id:
        saved = await lock_method(aggregate.unit, payment.payment_method_id)
        moment = await time_for(aggregate.unit, saved)
        require_usable(saved, field="payment_method_id", at=moment, allow_expired=method_input.allow_expired)
        saved.last_used_at = now()
    aggregate.start(primary_type(payment), payment.amount, Reason.REQUESTED, None)
