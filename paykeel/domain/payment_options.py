"""How the merchant asked for a payment to be made. Nothing here is secret or personal."""

from dataclasses import dataclass

from pydantic import BaseModel, ConfigDict

from paykeel.domain.customers import BankAccountType
from paykeel.domain.outcomes import SplitRule


@dataclass(frozen=True)
class Item:
    price_id: str
    quantity: int = 1
    # Set if the checkout chose the term. Otherwise the price's term applies.
    prepaid_months: int | None = None


class PaymentOptions(BaseModel):
    model_config = ConfigDict(frozen=True)

    # What the payment buys. The customer is granted entitlements to these.
    items: tuple[Item, ...] = ()
    installments: int = 1
    account_type: BankAccountType | None = None
    # For how many seconds a Pix or boleto can be paid.
    expires_in: int | None = None
    split: tuple[SplitRule, ...] = ()
    off_session: bool = False
    save_method: bool = False
    is_saved_method: bool = False
    upsell_of: str | None = None
    country: str | None = None
    # The merchant named the account, so routing must not change it.
    is_account_fixed: bool = False
