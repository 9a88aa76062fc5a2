"""Has the merchant's tax provider calculate a checkout's tax, while the checkout is being created.

No transaction may be open during the call. So `add_tax` first raises `TaxNeeded`, which rolls the creation
back. The caller passes its request to `calculate_tax`, and creates the checkout again with the answer.
"""

from dataclasses import dataclass

from paykeel.billing.tax.calculate import CalculatedTax, TaxRequest, tax_request
from paykeel.checkouts.buyers import customer_of
from paykeel.checkouts.create import store_order
from paykeel.checkouts.tables import Checkout
from paykeel.connectors.client import CallFailed
from paykeel.connectors.gateway import Gateway
from paykeel.connectors.tax import TaxRefused
from paykeel.customers.parties import parties_of
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput, RequestError, TryLater
from paykeel.domain.invoicing.calculator import Calculation
from paykeel.domain.outcomes import Result
from paykeel.domain.tax import TaxFailure
from paykeel.merchants.tables import Merchant


class TaxNeeded(Exception):
    def __init__(self, request: TaxRequest) -> None:
        super().__init__()
        self.request = request


@dataclass(frozen=True)
class TaxAnswer:
    request: TaxRequest
    tax: CalculatedTax


async def add_tax(unit: UnitOfWork, checkout: Checkout, answer: TaxAnswer | None) -> None:
    """Add the provider's tax to a new checkout. Call it last, once the buyer and the discounts are set."""
    order = checkout.order
    if order.automatic_tax is None or not (order.due_now or order.regular_amount):
        return
    customer = await customer_of(unit, checkout)
    if customer is None or not customer.address:
        # A trial needs the address too, or its first invoice would wait for one.
        message = "Automatic tax needs an address. Name a buyer or customer with one, or pass tax_rate_ids."
        raise InvalidInput("address_required", message, field="buyer.address")
    parties = parties_of(await unit.get(Merchant, checkout.merchant_id), customer)
    try:
        request = await tax_request(
            unit,
            Calculation(order.priced, awaiting_tax=order.awaiting_tax),
            currency=checkout.currency,
            livemode=checkout.livemode,
            address=parties.buyer.address,
            tax_ids=parties.buyer.tax_ids,
            tax_status=parties.tax_status,
        )
    except TaxRefused as refusal:
        raise _error_for(refusal) from None
    if request is None:
        return
    if answer is None:
        raise TaxNeeded(request)
    if not request.is_same_as(answer.request):
        message = "The customer or the tax settings changed while tax was being calculated. Try again."
        raise TryLater("tax_unavailable", message)
    taxed = {"priced": answer.tax.calculation.lines, "tax_quote": answer.tax.quote}
    await store_order(unit, checkout, order.model_copy(update=taxed))


async def calculate_tax(gateway: Gateway, request: TaxRequest) -> TaxAnswer:
    try:
        return TaxAnswer(request, await request.send(gateway))
    except CallFailed as failure:
        raise _error_for(failure) from None


def _error_for(failure: CallFailed) -> RequestError:
    match failure.failure if isinstance(failure, TaxRefused) else None:
        case TaxFailure.ADDRESS_INVALID:
            message = "The tax provider cannot locate the customer's address. Correct it."
            return InvalidInput("address_invalid", message, field="buyer.address")
        case TaxFailure.TAX_ID_INVALID:
            message = "The tax provider refused the customer's tax id. Correct the customer."
            return InvalidInput("tax_id_invalid", message, field="customer_id")
        case TaxFailure.LIVEMODE_MISMATCH:
            return Conflict("livemode_mismatch", "A test account cannot calculate a live checkout's tax.")
    if failure.outcome.result is Result.REJECTED:
        cause = failure.outcome.error.message if failure.outcome.error else failure.cause
        return Conflict("tax_refused", f"The tax provider refused to calculate the tax: {cause}")
    return TryLater("tax_unavailable", "The tax provider did not answer, so nothing was created. Try again.")
