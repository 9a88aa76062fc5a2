"""Refuses a request that the connector has not declared support for, and names the field at fault."""

from collections.abc import Set

from paykeel.connectors.capabilities import MethodSupport
from paykeel.connectors.registry import AnyConnector
from paykeel.domain.customers import Buyer
from paykeel.domain.errors import InvalidInput
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import MethodType, TransactionType


def method_support(
    connector: AnyConnector, method: MethodType | None, *, field: str | None = None
) -> MethodSupport:
    """What the connector supports for a method. A recovered payment with no known method counts as a card."""
    if support := connector.capabilities.methods.get(method or MethodType.CARD):
        return support
    raise _unsupported(connector, f"take {method}", field)


def require_operation(
    connector: AnyConnector,
    method: MethodType | None,
    operation: TransactionType,
    *,
    field: str | None = None,
) -> None:
    if not connector.capabilities.methods:
        raise InvalidInput("not_supported", f"Paykeel cannot {operation} at {connector.name}.", field=field)
    if operation not in method_support(connector, method).operations:
        raise _unsupported(connector, f"{operation} a {method or MethodType.CARD} payment", field)


def require_method(connector: AnyConnector, method: MethodType, currency: str) -> MethodSupport:
    support = method_support(connector, method, field="payment_method.type")
    if support.currencies and currency not in support.currencies:
        raise _unsupported(
            connector, f"take {method} but in {', '.join(sorted(support.currencies))}", "currency"
        )
    return support


def require_amount(connector: AnyConnector, support: MethodSupport, amount: int, currency: str) -> None:
    connector.check_amount(amount, currency)
    if amount < (least := support.minimums.get(currency, 0)):
        message = f"{connector.name} takes at least {least} in minor units of {currency}."
        raise InvalidInput("amount_not_supported", message, field="amount")


def require_saving(connector: AnyConnector, method: MethodType) -> MethodSupport:
    """Refuses a method that the connector cannot save without a payment."""
    support = method_support(connector, method, field="type")
    if not support.saves:
        raise _unsupported(connector, "save this kind of method", "type")
    return support


def require_recurring(connector: AnyConnector, method: MethodType | None, field: str) -> None:
    """Refuses a method that only a payment can save, since it cannot pay a subscription's renewals."""
    support = method_support(connector, method)
    if support.saves_on_payment and not support.saves:
        raise _unsupported(connector, "renew a subscription with this kind of method", field)


def require_terms(
    connector: AnyConnector, support: MethodSupport, terms: PaymentOptions, *, has_token: bool
) -> None:
    capabilities = connector.capabilities
    if terms.upsell_of and not capabilities.upsell:
        raise _unsupported(connector, "charge an earlier payment's card; save the card instead", "upsell_of")
    if support.token == "required" and not (has_token or terms.upsell_of):
        message = f"{connector.name} needs a token from its browser script."
        raise InvalidInput("missing_field", message, field="payment_method.token")
    if support.token == "none" and has_token:
        raise _unsupported(connector, "take a token for this method", "payment_method.token")
    if terms.installments > support.max_installments:
        raise _unsupported(
            connector, f"take more than {support.max_installments} of these", "payment_method.installments"
        )
    if terms.save_method and not (support.saves or support.saves_on_payment):
        raise _unsupported(connector, "save this kind of method", "save_payment_method")
    if terms.save_method and terms.off_session and not (terms.is_saved_method or support.saves_off_session):
        raise _unsupported(
            connector, "save a card by a payment with no buyer; save it first", "save_payment_method"
        )
    if terms.split and not capabilities.split:
        raise _unsupported(connector, "split a payment", "split")


def require_buyer(connector: AnyConnector, needs: Set[str], buyer: Buyer | None, ip: str | None) -> None:
    if "ip" in needs and ip is None:
        raise InvalidInput(
            "missing_field", f"{connector.name} needs the buyer's IP address.", field="buyer_ip"
        )
    if lacking := sorted(each for each in needs - {"ip"} if buyer is None or not getattr(buyer, each)):
        message = f"{connector.name} needs a customer with these details: {', '.join(lacking)}."
        raise InvalidInput("customer_details_missing", message, field="customer_id")


def _unsupported(connector: AnyConnector, action: str, field: str | None) -> InvalidInput:
    return InvalidInput("not_supported", f"{connector.name} cannot {action}.", field=field)
