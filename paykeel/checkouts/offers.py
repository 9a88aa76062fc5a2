"""The payment methods that the hosted page offers, each with the account that routing chose for it."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib.resources import files

from sqlalchemy import select

from paykeel.billing.provider_port import require_subscription_provider
from paykeel.checkouts.tables import Checkout
from paykeel.connectors.capabilities import MethodSupport
from paykeel.connectors.contract import CardEntry
from paykeel.customers.payment_methods import require_usable, time_for
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy
from paykeel.domain.checkouts import Order
from paykeel.domain.customers import MethodStatus
from paykeel.domain.errors import InvalidInput, RequestError
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import MethodType
from paykeel.domain.routing import Facts, Route
from paykeel.merchants import capabilities
from paykeel.merchants.accounts import require_active
from paykeel.merchants.livemode import require_same_mode
from paykeel.merchants.routing import choose_route
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.runtime.settings import Settings

# A bank account is typed only into the merchant's own form. Once saved, it is offered like a card.
_ON_THE_PAGE = (MethodType.CARD, MethodType.PIX, MethodType.BOLETO)
_MOST_SAVED = 5


@dataclass(frozen=True)
class Offer:
    type: MethodType
    account: ConnectorAccount
    route: Route
    support: MethodSupport
    saved: PaymentMethod | None = None

    @property
    def key(self) -> str:
        return self.saved.id if self.saved else self.type


async def offers_for(unit: UnitOfWork, checkout: Checkout, customer: Customer | None) -> list[Offer]:
    if not checkout.order.needs_method:
        return []
    offers = await _saved_method_offers(unit, checkout) if checkout.shows_saved_methods else []
    country = customer.address.get("country") if customer and customer.address else None
    for kind in _ON_THE_PAGE:
        with suppress(RequestError):
            offers.append(await _new_method_offer(unit, checkout, kind, country))
    return offers


def require_billing_account(order: Order, kind: MethodType, account: ConnectorAccount) -> None:
    """Require a card and a provider that supports subscriptions, if the provider is to bill the order."""
    if order.billed_by is BilledBy.PROVIDER:
        require_subscription_provider(account, has_split=bool(order.split))
        if kind is not MethodType.CARD:
            raise InvalidInput("not_supported", "A provider bills only a card.", field="payment_method.type")


def card_entry_of(account: ConnectorAccount, settings: Settings) -> CardEntry | None:
    """Return the account's card form. A sandbox account gets the sandbox's, unless set up for another."""
    connector = connector_of(account)
    entry = connector.card_entry
    origin = str(settings.sandbox_url).rstrip("/")
    if is_at_sandbox(account, settings) and not (entry and (entry.gives_token or origin in entry.origins)):
        script = files("paykeel.connectors.mock") / "card.js"
        return CardEntry(script, (origin,), {"origin": origin, "connector": connector.name})
    return entry


def is_at_sandbox(account: ConnectorAccount, settings: Settings) -> bool:
    base_url = str(account.config.get("base_url"))
    return settings.sandbox_url is not None and base_url.startswith(str(settings.sandbox_url))


async def _new_method_offer(
    unit: UnitOfWork, checkout: Checkout, kind: MethodType, country: str | None
) -> Offer:
    check = partial(_check, unit, checkout, kind, is_saved=False)
    if checkout.connector_account_id:
        account = await unit.get(ConnectorAccount, checkout.connector_account_id)
        check(account)
        route = Route(account.id, "Named by the merchant")
    else:
        facts = Facts(kind, checkout.currency, checkout.amount or checkout.order.renewal_amount, country)
        account, route = await choose_route(unit, facts, check, has_bare_token=kind is MethodType.CARD)
    return Offer(kind, account, route, capabilities.method_support(connector_of(account), kind))


async def _saved_method_offers(unit: UnitOfWork, checkout: Checkout) -> list[Offer]:
    own = select(PaymentMethod).filter_by(
        customer_id=checkout.customer_id, status=MethodStatus.READY, active=True, deleted_at=None
    )
    own = own.order_by(PaymentMethod.is_default.desc(), PaymentMethod.id.desc())
    offers = []
    for method in await unit.all(own.limit(_MOST_SAVED)):
        account = await unit.get(ConnectorAccount, method.connector_account_id)
        with suppress(RequestError):
            require_usable(method, field="payment_method_id", at=await time_for(unit, method))
            _check(unit, checkout, method.type, account, is_saved=True)
            support = capabilities.method_support(connector_of(account), method.type)
            offers.append(Offer(method.type, account, Route(account.id, ""), support, method))
    return [offer for offer in offers if checkout.connector_account_id in (None, offer.account.id)]


def _check(
    unit: UnitOfWork, checkout: Checkout, kind: MethodType, account: ConnectorAccount, *, is_saved: bool
) -> None:
    connector, order = connector_of(account), checkout.order
    require_active(account)
    require_same_mode(checkout.livemode, account, Checkout.noun, field="connector_account_id")
    support = capabilities.require_method(connector, kind, checkout.currency)
    if order.due_now:
        capabilities.require_amount(connector, support, checkout.amount, checkout.currency)
    entry = card_entry_of(account, unit.settings) if kind is MethodType.CARD else None
    has_token = is_saved or bool(entry and entry.gives_token)
    terms = PaymentOptions(split=order.split, save_method=bool(order.interval))
    capabilities.require_terms(connector, support, terms, has_token=has_token)
    if order.interval:
        capabilities.require_recurring(connector, kind, "save_payment_method")
    require_billing_account(order, kind, account)
    has_no_form = kind is MethodType.CARD and not (has_token or (entry and not order.only_saves_method))
    if has_no_form or (order.methods and kind not in order.methods):
        raise InvalidInput("not_supported", f"The page cannot take {kind} at {connector.name}.")
