"""Buyers and saved payment methods, as connectors see them. Keep these out of logs and workflow histories."""

from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum

_LONGEST_EMAIL = 64


class BankAccountType(StrEnum):
    CHECKING = "checking"
    SAVINGS = "savings"


class MethodStatus(StrEnum):
    PENDING = "pending"  # being saved at the provider
    VERIFYING = "verifying"  # a pre-note's waiting period is running
    READY = "ready"
    FAILED = "failed"
    # The method is deleted, and the provider is being asked to delete its token.
    DETACHING = "detaching"
    DETACHED = "detached"


@dataclass(frozen=True, repr=False)
class Address:
    # The street. Brazilian providers take the number and district as separate fields.
    line1: str
    city: str
    state: str
    postal_code: str
    # ISO 3166-1 alpha-2.
    country: str
    line2: str | None = None
    number: str | None = None
    district: str | None = None


@dataclass(frozen=True, repr=False)
class Buyer:
    id: str
    email: str
    name: str | None = None
    # E.164, with its plus sign.
    phone: str | None = None
    # A CPF of 11 digits, or a CNPJ of 14 upper-case characters.
    document: str | None = None
    address: Address | None = None
    # The buyer has not proved that the e-mail address is theirs.
    is_guest: bool = False

    @property
    def own_email(self) -> str:
        """An address that no other customer has, for providers that find or overwrite customers by e-mail."""
        if not self.is_guest:
            return self.email
        local, _, domain = self.email.rpartition("@")
        tagged = f"{local}+{self.id[-12:]}@{domain}"
        return tagged if len(tagged) <= _LONGEST_EMAIL else f"{self.id}@guest.invalid"


@dataclass(frozen=True)
class SavedMethod:
    """The provider's token for charging a card or bank account again, with details for display."""

    token: str = field(repr=False)
    brand: str | None = None
    last_four: str | None = field(default=None, repr=False)
    exp_month: int | None = None
    exp_year: int | None = None
    bank: str | None = None
    account_type: BankAccountType | None = None
    # The provider has verified the method with the issuer.
    verified: bool = False
    # The reference of an ACH pre-note. The account is verified if no return has come by `usable_at`.
    pre_note_reference: str | None = None
    usable_at: datetime | None = None


def has_expired(exp_month: int | None, exp_year: int | None, day: date) -> bool:
    """A card is valid through its expiry month. A card with no known expiry counts as valid."""
    return bool(exp_month and exp_year and (day.year, day.month) > (exp_year, exp_month))
