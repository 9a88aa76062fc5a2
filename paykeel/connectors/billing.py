"""Mixins for a `Connector` whose provider bills subscriptions itself, or keeps a copy of the catalog.

A call that is refused or gets no answer raises CallFailed.
"""

from abc import ABC, abstractmethod
from datetime import timedelta
from typing import Any, ClassVar

from paykeel.connectors.client import ProviderClient, ProviderRequest
from paykeel.connectors.contract import ProviderEvent
from paykeel.domain.billing import Plan
from paykeel.domain.outcomes import Outcome
from paykeel.domain.provider_billing import (
    ListedProduct,
    NewSubscription,
    Sale,
    SubscriptionNotification,
    SubscriptionSnapshot,
)


class SubscriptionProvider(ABC):
    """A provider that accepts a subscription from Paykeel, and then charges and retries it by itself."""

    # How long the request that creates a subscription can safely be resent. None means never.
    subscription_key_lifetime: ClassVar[timedelta | None] = None
    cancels_at_period_end: ClassVar[bool] = False
    splits_subscriptions: ClassVar[bool] = False

    def check_plan(self, plan: Plan) -> None:  # noqa: B027
        """Raises InvalidInput for a plan that the provider cannot bill."""

    @abstractmethod
    async def find_subscriptions(self, subscription: NewSubscription, line: ProviderClient[Any]) -> list[str]:
        """Returns the provider's ids of all subscriptions created with this `code`, including ended ones."""

    async def prepare_subscription(self, subscription: NewSubscription, line: ProviderClient[Any]) -> None:  # noqa: B027
        """Makes the calls needed before `subscribe`. They must move no money, and may be repeated."""

    @abstractmethod
    def describe_subscription(self, subscription: NewSubscription) -> ProviderRequest:
        """Builds the request that creates the subscription. Paykeel stores it, and resends the same bytes."""

    @abstractmethod
    async def subscribe(self, request: ProviderRequest, line: ProviderClient[Any]) -> str:
        """Sends the request once, and returns the provider's id. `rejected` must mean nothing was created."""

    @abstractmethod
    async def cancel_subscription(self, reference: str, line: ProviderClient[Any]) -> None:
        """Cancels the subscription. Paykeel repeats the call until `read_subscription` shows it canceled."""

    async def set_cancel_at_period_end(
        self, reference: str, cancels: bool, line: ProviderClient[Any]
    ) -> None:
        raise NotImplementedError

    @abstractmethod
    async def read_subscription(self, reference: str, line: ProviderClient[Any]) -> SubscriptionSnapshot:
        """Reads the subscription and its invoices, except drafts."""

    @abstractmethod
    async def read_payment(self, payment: str, line: ProviderClient[Any]) -> Outcome:
        """Reads an invoice's payment. Its `reference` must be the id that events, look-ups and lists use."""

    async def has_live_subscriptions(self, customer: str, line: ProviderClient[Any]) -> bool:
        """Whether the provider's customer has a subscription that has not ended, whoever created it. If so,
        Paykeel does not erase that customer. Return True if the provider cannot tell."""
        return True

    @abstractmethod
    def notification_in(self, event: ProviderEvent) -> SubscriptionNotification | None:
        """Returns the subscription that an event is about, directly or through an invoice, or else None."""


class MerchantOfRecord(ABC):
    """A provider that sells on the merchant's behalf. Paykeel only records the sales that it reports."""

    @abstractmethod
    def sale_in(self, event: ProviderEvent) -> Sale | None:
        """Returns an event's sale, or None if it has none. Raises Unreadable for a malformed event."""


class CatalogSync(ABC):
    """A provider that keeps a copy of the merchant's products and prices."""

    @property
    @abstractmethod
    def syncs_catalog(self) -> bool:
        """Whether this account has catalog sync turned on."""

    @abstractmethod
    async def sync_product(self, product: ListedProduct, line: ProviderClient[Any]) -> list[str]:
        """Makes the provider's copy match `product`. Returns the ids of prices that it cannot represent."""
