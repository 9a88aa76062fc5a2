"""Records what a checkout has sold. Nothing is validated, since the buyer may have paid already."""

from paykeel.billing.aggregate import InvoiceAggregate
from paykeel.billing.invoices import periods, status
from paykeel.billing.invoices.finalize import issue
from paykeel.billing.lock import lock_invoice, new_subscription
from paykeel.billing.pricing.lines import lines_of_plan
from paykeel.billing.provider_port import provider_billing
from paykeel.billing.subscriptions import Start, begin
from paykeel.billing.tables import Invoice, Subscription
from paykeel.billing.tax.records import queue_sale
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceReason, InvoiceStatus, Plan
from paykeel.domain.checkouts import Order
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.calculator import Calculation, Charge, calculate
from paykeel.domain.payment_options import PaymentOptions
from paykeel.payments.tables import Payment


async def start_subscription(
    unit: UnitOfWork,
    *,
    fingerprint: str,
    customer: Customer,
    livemode: bool,
    plan: Plan,
    order: Order,
    method_id: str | None,
    first_payment: Payment | None,
    metadata: dict[str, str],
) -> Subscription:
    """If no method was saved, the first renewal goes to dunning."""
    subscription = Subscription(
        id=IdKind.SUBSCRIPTION.new(fingerprint),
        merchant_id=unit.merchant_id,
        customer_id=customer.id,
        livemode=livemode,
        payment_method_id=method_id,
        test_clock_id=customer.test_clock_id,
        billed_by=order.billed_by,
        terms=PaymentOptions(split=order.split).model_dump(mode="json", exclude_defaults=True),
        stored_discounts=[each.model_dump(mode="json") for each in order.discounts] or None,
        tax_rate_ids=None if order.tax_rate_ids is None else list(order.tax_rate_ids),
        merchant_metadata=metadata,
    )
    subscription.take_plan(plan)
    async with new_subscription(unit, subscription, refuse_in_restore_mode=False) as aggregate:
        begin(aggregate, Start(order.trial_days))
        if not aggregate.is_billed_by_paykeel:
            await provider_billing(unit).subscribe(aggregate)
        if first_payment:
            period = periods.next_period(subscription)
            calculation = await _first_period(unit, order, period)
            await _record_payment(
                aggregate, periods.start_period(aggregate, period, calculation), order, first_payment
            )
    return subscription


async def add_paid_invoice(unit: UnitOfWork, customer: Customer, order: Order, payment: Payment) -> None:
    """Add a one-off invoice for a purchase with a discount or tax, or for the set-up fee of a trial."""
    invoice = Invoice(
        merchant_id=customer.merchant_id,
        customer_id=customer.id,
        livemode=payment.livemode,
        status=InvoiceStatus.DRAFT,
        reason=InvoiceReason.ONE_OFF,
        currency=payment.currency,
        period_start=payment.created_at,
        period_end=payment.created_at,
        starts_a_period=False,
        stored_discounts=[each.model_dump(mode="json") for each in order.discounts if not order.trial_days]
        or None,
    )
    invoice.take_calculation(Calculation(order.priced))
    unit.add(invoice)
    await unit.session.flush()
    async with lock_invoice(unit, invoice.id) as (aggregate, invoice):
        await _record_payment(aggregate, invoice, order, payment)


async def _first_period(unit: UnitOfWork, order: Order, period: periods.Period) -> Calculation:
    if not order.priced:
        # The checkout is from release 0.1, and charged its plain price.
        return calculate(list(map(Charge, await lines_of_plan(unit, period.plan, period.start, period.end))))
    dates = {"period_start": period.start, "period_end": period.end}
    return Calculation(
        tuple(line.model_copy(update=dates) if order.recurs(line.price_id) else line for line in order.priced)
    )


async def _record_payment(
    aggregate: InvoiceAggregate, invoice: Invoice, order: Order, payment: Payment
) -> None:
    """The buyer has paid the whole total, so the customer's balance is not applied."""
    if order.tax_quote:
        # It is named for the checkout, since an invoice that is made again after a restore has a new id.
        queue_sale(aggregate, invoice, order.tax_quote, payment.checkout_id)
    await issue(aggregate, invoice)
    invoice.tries, invoice.reissued = 1, invoice.reissued or aggregate.is_restoring
    payment.assign_to_invoice(invoice.id, invoice.customer_id, None)
    await status.mark_paid(aggregate, invoice, payment.id)
