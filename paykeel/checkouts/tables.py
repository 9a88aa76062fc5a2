from datetime import datetime

from sqlalchemy import ARRAY, DateTime
from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import BelongsToMerchant, HasLivemode, Id, Json, MerchantEntity, Row, starts_as
from paykeel.domain.checkouts import CheckoutState, Order
from paykeel.domain.ids import IdKind
from paykeel.domain.payments import FailureCode


class Checkout(HasLivemode, MerchantEntity):
    __tablename__ = "checkouts"
    id_kind = IdKind.CHECKOUT
    noun = "checkout"
    audited = ("status", "amount", "currency", "customer_id", "payment_id", "subscription_id", "upsell_of")

    status: Mapped[CheckoutState]
    amount: Mapped[int]
    currency: Mapped[str]
    sold: Mapped[Json]
    # Set if the checkout sells exactly one price.
    price_id: Mapped[str | None] = mapped_column(Id(IdKind.PRICE))
    upsell_price_id: Mapped[str | None] = mapped_column(Id(IdKind.PRICE))
    upsell_of: Mapped[str | None] = mapped_column(Id(IdKind.CHECKOUT))
    customer_id: Mapped[str | None] = mapped_column(Id(IdKind.CUSTOMER))
    # True if the merchant named the customer by id, and so vouches for whoever has the URL.
    shows_saved_methods: Mapped[bool]
    connector_account_id: Mapped[str | None] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    locale: Mapped[str]
    token_hash: Mapped[bytes]
    sealed_token: Mapped[bytes]
    sealed_return_url: Mapped[bytes | None]
    tries: Mapped[int] = starts_as(int)
    # The payment that paid it, or else the latest. A trial has none, and only saves a method.
    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    payment_method_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT_METHOD))
    subscription_id: Mapped[str | None] = mapped_column(Id(IdKind.SUBSCRIPTION))
    # Why its last provider-billed subscription ended unpaid.
    failure_code: Mapped[FailureCode | None]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    last_event_sequence: Mapped[int] = starts_as(int)
    expires_at: Mapped[datetime]
    ended_at: Mapped[datetime | None]

    @property
    def order(self) -> Order:
        return Order(**self.sold)

    @order.setter
    def order(self, order: Order) -> None:
        self.sold = order.model_dump(mode="json", exclude_defaults=True)

    @property
    def is_open(self) -> bool:
        return self.status is CheckoutState.OPEN

    @property
    def takes_code(self) -> bool:
        order = self.order
        return self.is_open and self.tries == 0 and order.code_attempts_left > 0 and not order.discounts

    @property
    def awaits_provider_billing(self) -> bool:
        """Whether the billing provider has yet to confirm the subscription's trial or first charge."""
        return self.is_open and self.subscription_id is not None


class CardTries(BelongsToMerchant, Row):
    """The recent card attempts of one buyer, checkout or IP address."""

    __tablename__ = "card_tries"

    merchant_id: Mapped[str] = mapped_column(Id(IdKind.MERCHANT), primary_key=True)
    key_hash: Mapped[bytes] = mapped_column(primary_key=True)
    times: Mapped[list[datetime]] = mapped_column(ARRAY(DateTime(timezone=True)))
    strikes: Mapped[int]
    blocked_until: Mapped[datetime | None]
    forget_at: Mapped[datetime]
