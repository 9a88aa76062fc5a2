"""The parts of the contract for providers that bill by themselves, for a `Connector` to inherit as well.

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
    """It takes a subscription from Paykeel, and then charges and retries it alone."""

    # For how long the request that makes a subscription may be sent again. None: never.
    subscription_key_lifetime: ClassVar[timedelta | None] = None
    cancels_at_period_end: ClassVar[bool] = False
    splits_subscriptions: ClassVar[bool] = False

    def check_plan(self, plan: Plan) -> None:  # noqa: B027
        """Raises InvalidInput for a plan that the provider cannot bill."""

    @abstractmethod
    async def find_subscriptions(self, wanted: NewSubscription, line: ProviderClient[Any]) -> list[str]:
        """The references of those that were made with its `code`, ended ones too."""

    async def prepare_subscription(self, wanted: NewSubscription, line: ProviderClient[Any]) -> None:  # noqa: B027
        """Makes the calls that must come first. They move no money, and may be repeated."""

    @abstractmethod
    def describe_subscription(self, wanted: NewSubscription) -> ProviderRequest:
        """It is frozen, and every send is these same bytes."""

    @abstractmethod
    async def subscribe(self, request: ProviderRequest, line: ProviderClient[Any]) -> str:
        """Sends it once, and returns the reference. A `rejected` failure must mean that nothing was made."""

    @abstractmethod
    async def cancel_subscription(self, reference: str, line: ProviderClient[Any]) -> None:
        """It is called again until a reading shows the subscription canceled."""

    async def set_cancel_at_period_end(
        self, reference: str, cancels: bool, line: ProviderClient[Any]
    ) -> None:
        raise NotImplementedError

    @abstractmethod
    async def read_subscription(self, reference: str, line: ProviderClient[Any]) -> SubscriptionSnapshot:
        """With its invoices, but not the drafts."""

    @abstractmethod
    async def read_payment(self, payment: str, line: ProviderClient[Any]) -> Outcome:
        """An invoice's payment, under the reference that events, look-ups and lists give it."""

    async def has_live_subscriptions(self, customer: str, line: ProviderClient[Any]) -> bool:
        """Whether the provider's customer has any that has not ended, whoever made it. If so, Paykeel does
        not erase that customer. A connector that cannot tell says True."""
        return True

    @abstractmethod
    def notification_in(self, event: ProviderEvent) -> SubscriptionNotification | None:
        """None for an event that is not about a subscription or its invoice."""


class MerchantOfRecord(ABC):
    """It sells without Paykeel, which only hears of that."""

    @abstractmethod
    def sale_in(self, event: ProviderEvent) -> Sale | None:
        """None for an event of no interest. Raises Unreadable for one that cannot be understood."""


class CatalogSync(ABC):
    """It keeps a copy of the merchant's products and prices."""

    @property
    @abstractmethod
    def syncs_catalog(self) -> bool:
        """Whether this account wants it."""

    @abstractmethod
    async def sync_product(self, product: ListedProduct, line: ProviderClient[Any]) -> list[str]:
        """Brings the copy to this state from any other. Returns the ids of prices that it cannot hold."""
