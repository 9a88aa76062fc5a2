"""Checks a payment's method against what connectors support, and chooses the account for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from paykeel.customers import customers
from paykeel.customers.payment_methods import get_method, require_usable, time_for
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.customers import BankAccountType, Buyer
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import CaptureMethod, MethodType, PaymentStatus, TransactionType
from paykeel.domain.routing import Facts, Route
from paykeel.merchants.accounts import require_active
from paykeel.merchants.capabilities import (
    require_amount,
    require_buyer,
    require_method,
    require_operation,
    require_terms,
)
from paykeel.merchants.livemode import require_same_mode
from paykeel.merchants.routing import choose_route
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.payments.tables import Payment


@dataclass(frozen=True, repr=False)
class NewMethod:
    type: MethodType
    token: str | None = None
    # A token for each account, by account id, so that the payment can go to any of them.
    tokens: Mapping[str, str] = field(default_factory=dict)
    installments: int = 1
    account_type: BankAccountType | None = None
    expires_in: int | None = None


@dataclass(frozen=True, repr=False)
class PaymentMethodInput:
    """How to pay. Set at most one of the first three fields. Omitted fields keep their earlier values."""

    method: NewMethod | None = None
    payment_method_id: str | None = None
    upsell_of: str | None = None
    installments: int | None = None
    return_url: str | None = None
    buyer_ip: str | None = None
    # Try a saved card past its stored expiry. Issuers often renew the card behind the token.
    allow_expired: bool = False


def primary_type(payment: Payment) -> TransactionType:
    is_manual = payment.capture_method is CaptureMethod.MANUAL
    return TransactionType.AUTHORIZE if is_manual else TransactionType.CHARGE


async def route_payment(
    unit: UnitOfWork,
    payment: Payment,
    method_input: PaymentMethodInput,
    account_id: str | None,
    livemode: bool | None,
) -> tuple[ConnectorAccount, Route]:
    """Stores the method on the payment, and returns the account and route for it.

    If given, `account_id` and `livemode` are the account and the mode that the payment must keep.
    """
    keys = unit.keys
    if method_input.return_url:
        payment.sealed_return_url = keys.encrypt(method_input.return_url)
    if method_input.buyer_ip:
        payment.sealed_buyer_ip = keys.encrypt(method_input.buyer_ip)
    bound = await _set_method(unit, payment, method_input)
    terms = PaymentOptions(**payment.terms)
    if bound and account_id and terms.is_account_fixed and bound.account_id != account_id:
        message = "The method belongs to another account."
        raise Conflict("wrong_account", message, field="connector_account_id")

    customer = payment.customer_id and await unit.get(Customer, payment.customer_id)
    buyer = customers.as_buyer(customer) if customer else None
    tokens = keys.decrypt_json(payment.sealed_tokens)
    check = partial(_check, unit, payment, buyer, tokens)
    named = Route(account_id, payment.routing_reason or "Named by the merchant") if account_id else None
    if route := bound or named:
        account = await unit.get(ConnectorAccount, route.account_id, field="connector_account_id")
        require_active(account)
        check(account)
    else:
        country = terms.country or (buyer.address.country if buyer and buyer.address else None)
        facts = Facts(payment.method_type, payment.currency, payment.amount, country)
        has_bare_token = payment.sealed_token is not None
        account, route = await choose_route(unit, facts, check, has_bare_token=has_bare_token)
    if livemode is not None:
        field = "payment_method_id" if method_input.payment_method_id else "connector_account_id"
        require_same_mode(livemode, account, Payment.noun, field=field)
    if tokens:
        payment.sealed_token = keys.encrypt(tokens[account.id])
    return account, route


async def _set_method(unit: UnitOfWork, payment: Payment, method_input: PaymentMethodInput) -> Route | None:
    """Stores the method. Returns a route if the method belongs to one account."""
    if not (method_input.method or method_input.payment_method_id or method_input.upsell_of):
        return None
    method, route = method_input.method or NewMethod(MethodType.CARD), None
    payment.payment_method_id = None
    if method_input.payment_method_id:
        saved = await get_method(unit, method_input.payment_method_id, field="payment_method_id")
        moment = await time_for(unit, saved)
        require_usable(saved, field="payment_method_id", at=moment, allow_expired=method_input.allow_expired)
        _set_customer(payment, saved.customer_id)
        payment.payment_method_id = saved.id
        method = NewMethod(saved.type, unit.keys.decrypt(saved.sealed_token), account_type=saved.account_type)
        route = Route(saved.connector_account_id, "The saved method belongs to it")
    elif method_input.upsell_of:
        earlier = await unit.get(Payment, method_input.upsell_of, field="upsell_of")
        if earlier.status is not PaymentStatus.SUCCEEDED or earlier.method_type is not MethodType.CARD:
            message = "An upsell follows a card payment that succeeded."
            raise Conflict("wrong_status", message, field="upsell_of")
        _set_customer(payment, earlier.customer_id)
        route = Route(earlier.connector_account_id, "The earlier payment was made there")
    for account_id in method.tokens:
        await unit.get(ConnectorAccount, account_id, field="payment_method.tokens")

    payment.method_type = method.type
    payment.sealed_token = unit.keys.encrypt(method.token) if method.token else None
    payment.sealed_tokens = unit.keys.encrypt_json(method.tokens)
    changes = {
        "installments": method_input.installments or method.installments,
        "account_type": method.account_type,
        "expires_in": method.expires_in,
        "is_saved_method": method_input.payment_method_id is not None,
        "upsell_of": method_input.upsell_of,
    }
    payment.terms = PaymentOptions(**payment.terms | changes).model_dump(mode="json", exclude_defaults=True)
    return route


def _set_customer(payment: Payment, customer_id: str | None) -> None:
    if payment.customer_id not in (None, customer_id):
        raise Conflict("wrong_customer", "The method belongs to another customer.", field="customer_id")
    payment.customer_id = customer_id


def _check(
    unit: UnitOfWork,
    payment: Payment,
    buyer: Buyer | None,
    tokens: Mapping[str, str],
    account: ConnectorAccount,
) -> None:
    connector, terms = connector_of(account), PaymentOptions(**payment.terms)
    taken = require_method(connector, payment.method_type or MethodType.CARD, payment.currency)
    require_amount(connector, taken, payment.amount, payment.currency)
    require_operation(connector, payment.method_type, primary_type(payment), field="capture_method")
    if payment.method_type is None:
        return
    if tokens and account.id not in tokens:
        message = f"There is no token for {account.id}."
        raise InvalidInput("missing_field", message, field="payment_method.tokens")
    has_token = bool(tokens or payment.sealed_token)
    if terms.off_session and not (has_token or terms.upsell_of):
        message = "With no buyer there, a payment needs a saved method."
        raise InvalidInput("missing_field", message, field="off_session")
    if terms.save_method and buyer is None:
        raise InvalidInput("missing_field", "A method is saved for a customer.", field="customer_id")
    require_terms(connector, taken, terms, has_token=has_token)
    ip = unit.keys.decrypt(payment.sealed_buyer_ip) if payment.sealed_buyer_ip else None
    require_buyer(connector, frozenset() if terms.upsell_of else taken.buyer_needs, buyer, ip)
