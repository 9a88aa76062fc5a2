"""Chooses the fields of the hosted page's form, and parses the submitted form."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from api.customers.customers import Details
from api.payments.fields import NewPaymentMethod
from paykeel.checkouts import views
from paykeel.checkouts.buyers import customer_of, is_typed_by_buyer
from paykeel.checkouts.offers import Offer, offers_for
from paykeel.checkouts.pay import CheckoutAttempt
from paykeel.checkouts.tables import Checkout
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.domain.payments import MethodType
from paykeel.payments.route import PaymentMethodInput

DETAILS = ("email", "name", "document", "phone", "address")
ADDRESS_PARTS = ("postal_code", "line1", "number", "district", "city", "state")


def details_needed(offer: Offer | None, checkout: Checkout, customer: Customer | None) -> list[str]:
    """Return the details to ask for: those that the provider needs and the merchant has not given."""
    needed = [name for name in DETAILS if name == "email" or (offer and name in offer.support.buyer_needs)]
    if customer is None or is_typed_by_buyer(checkout, customer):
        return needed
    return [name for name in needed if not getattr(customer, name)]


def typed_before(checkout: Checkout, customer: Customer | None) -> dict[str, str]:
    if customer is None or not is_typed_by_buyer(checkout, customer):
        return {}
    known = {name: getattr(customer, name) for name in DETAILS[:-1]} | (customer.address or {})
    return {name: value for name, value in known.items() if value}


def tries_seen(form: Mapping[str, str]) -> int:
    return _number(form, "tries", -1)


async def read_attempt(
    unit: UnitOfWork, checkout: Checkout, form: Mapping[str, str], ip: str | None
) -> CheckoutAttempt:
    customer = await customer_of(unit, checkout)
    if not checkout.order.needs_method:
        return CheckoutAttempt(
            PaymentMethodInput(), typed=_details(form, ["email"] if "email" in form else [])
        )
    offer = next(
        (each for each in await offers_for(unit, checkout, customer) if each.key == form.get("method")), None
    )
    if offer is None:
        raise InvalidInput("not_supported", "The page does not offer this method.", field="method")
    count = _number(form, f"installments-{offer.key}", 1) if offer.type is MethodType.CARD else None
    # Read whatever was submitted, since routing may now choose an account with other requirements.
    typed = _details(
        form, [name for name in DETAILS if name in form or (name == "address" and "line1" in form)]
    )
    page = views.url_of(unit, checkout)
    if offer.saved:
        saved = PaymentMethodInput(
            payment_method_id=offer.saved.id, installments=count, return_url=page, buyer_ip=ip
        )
        return CheckoutAttempt(saved, typed=typed)
    is_card = offer.type is MethodType.CARD
    try:
        method = NewPaymentMethod(
            type=offer.type, token=form.get("token") if is_card else None, installments=count
        )
    except ValidationError:
        raise InvalidInput("invalid_field", "The card was not read.", field="token") from None
    method_input = PaymentMethodInput(method.as_method(), return_url=page, buyer_ip=ip)
    saves = is_card and "save" in form and (offer.support.saves or offer.support.saves_on_payment)
    return CheckoutAttempt(method_input, saves, typed, offer.route if is_card else None)


def _details(form: Mapping[str, str], names: list[str]) -> dict[str, Any]:
    given: dict[str, Any] = {name: form.get(name) for name in names}
    if "address" in given:
        # Only Brazilian providers need an address.
        given["address"] = {"country": "BR", **{part: form.get(part) for part in ADDRESS_PARTS}}
    try:
        return Details(**given).columns()
    except ValidationError as error:
        raise InvalidInput.from_validation(error.errors()[0]) from None


def _number(form: Mapping[str, str], name: str, otherwise: int) -> int:
    text = form.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 5 else otherwise
