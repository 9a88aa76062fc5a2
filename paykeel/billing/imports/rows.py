import hashlib
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from paykeel.domain.calendar import Interval
from paykeel.domain.customers import SavedMethod
from paykeel.domain.errors import RequestError
from paykeel.domain.identities import email_key
from paykeel.domain.payments import MethodType

_BY_REFERENCE = "ref_"


@dataclass(frozen=True)
class DiscountTerms:
    # The id or code of one of the merchant's coupons.
    coupon: str | None
    percent_off: str | None
    amount_off: int | None
    discount_periods: int | Literal["forever"] | None


@dataclass(frozen=True)
class TaxTerms:
    tax_rate_id: str | None
    tax_percent: str | None
    tax_inclusive: bool | None
    tax_amount: int | None


@dataclass(frozen=True, repr=False)
class Row:
    email: str
    # The customer's other columns.
    details: dict[str, Any]
    type: MethodType
    method: SavedMethod
    provider_customer_id: str | None
    price_id: str | None
    # The product's slug.
    product: str | None
    amount: int | None
    currency: str | None
    interval: Interval | None
    quantity: int
    # Each is a description and an amount.
    extra_items: list[tuple[str, int]]
    discount: DiscountTerms
    tax: TaxTerms
    # What the other system would have invoiced next.
    total: int | None
    current_period_start: datetime | None
    trial_end: datetime | None
    next_billing_date: datetime
    anchor_day: int | None
    reference: str | None

    def key(self, merchant_id: str, product_id: str | None) -> str:
        """Return a key that is stable across exports, in which the date, card and amount can change."""
        # Spreadsheets drop leading zeros, and add decimals.
        reference = self.reference and re.sub(r"^0*([0-9]+)(?:[.,]0+)?$", r"\1", self.reference)
        identity = [merchant_id, email_key(self.email), reference, None if reference else product_id]
        return (_BY_REFERENCE if reference else "") + hashlib.sha256(
            json.dumps(identity).encode()
        ).hexdigest()


def has_reference(key: str) -> bool:
    return key.startswith(_BY_REFERENCE)


@contextmanager
def attributing_errors_to(position: int) -> Iterator[None]:
    try:
        yield
    except RequestError as error:
        # Checks shared with the API name request fields that a row does not have.
        is_ours = error.field and not error.field.startswith(("customer_id", "payment_method"))
        error.field = f"rows.{position}.{error.field}" if is_ours else f"rows.{position}"
        raise
