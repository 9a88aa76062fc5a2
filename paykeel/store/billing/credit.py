"""Credit is money that we hold for the customer. It goes with that money, and comes back with it."""

from paykeel.domain.events import EventType
from paykeel.store.billing.ledger import Ledger
from paykeel.store.tables.billing import Invoice


async def still_held(ledger: Ledger) -> int:
    """What the present period cost, less the money that has gone back and used up no credit."""
    paid = await ledger.paid_in_period()
    gone = sum(payment.amount_undone - invoice.credit_used for invoice, payment in paid)
    return max(0, ledger.subscription.cost_of_period - gone)


async def withhold(ledger: Ledger, amount: int) -> None:
    """Notes credit that was not given because its money had gone back."""
    for invoice, payment in await ledger.paid_in_period():
        share = min(amount, payment.amount_undone - invoice.credit_used)
        invoice.credit_used += share
        amount -= share


def follow_money(ledger: Ledger, invoice: Invoice, gone_before: int, gone: int) -> None:
    """Of money that comes back, that which used up no credit comes first."""
    credit = max(0, -ledger.subscription.balance)
    newly_used = min(max(0, gone - gone_before), credit)
    used = min(invoice.credit_used + newly_used, gone)
    if used != invoice.credit_used:
        ledger.subscription.balance += used - invoice.credit_used
        invoice.credit_used = used
        ledger.announce(EventType.SUBSCRIPTION_UPDATED)
