"""The parts of an invoice or credit note. They are stored as they are, and shown to merchants as they are."""

from datetime import datetime, timedelta
from enum import StrEnum
from typing import Self

from pydantic import BaseModel, ConfigDict

MOST_LINES = 250


class Frozen(BaseModel):
    model_config = ConfigDict(
        frozen=True, use_attribute_docstrings=True, json_schema_serialization_defaults_required=True
    )


class Discount(Frozen):
    """A coupon's terms, as they were when it was redeemed."""

    coupon_id: str
    name: str
    percent_off: str | None = None
    amount_off: int | None = None
    product_ids: tuple[str, ...] = ()
    """The products that it applies to. Empty means all."""
    periods_left: int | None = None
    """How many more billed periods it applies to. Null means until it is removed."""

    @property
    def is_total(self) -> bool:
        return self.percent_off == "100" and not self.product_ids


class Rate(Frozen):
    tax_rate_id: str | None = None
    """Null if a tax provider calculated the tax."""
    name: str
    percentage: str
    inclusive: bool = False


class LineTax(Rate):
    amount: int


class LineDiscount(Frozen):
    coupon_id: str
    amount: int


class ProrationKind(StrEnum):
    CREDIT = "credit"
    CHARGE = "charge"


class UsageKind(StrEnum):
    USAGE = "usage"
    LATE = "late"
    MINIMUM = "minimum"


class LineTerms(Frozen):
    """What a line is for, apart from its discounts and tax."""

    id: str
    description: str
    amount: int
    """Before discounts, and before exclusive tax. It is negative for a credit."""
    quantity: int | str = 1
    """An integer, or else a decimal string."""
    unit_amount_decimal: str | None = None
    """Null if the units do not all cost the same, or the line is a proration."""
    price_id: str | None = None
    product_id: str | None = None
    period_start: datetime | None = None
    period_end: datetime | None = None
    proration: ProrationKind | None = None
    """`credit` is for unused time on the old plan, and `charge` for the remaining time on the new one."""
    meter_id: str | None = None
    usage: UsageKind | None = None
    """`late` is for events that came after their period was invoiced. `minimum` makes up a minimum spend."""
    credited_invoice_id: str | None = None
    credited_line_id: str | None = None
    """The line that this one reverses."""

    @property
    def period_length(self) -> timedelta:
        return self.period_end - self.period_start if self.period_start and self.period_end else timedelta()


class InvoiceLine(LineTerms):
    discounts: tuple[LineDiscount, ...] = ()
    discount: int = 0
    net: int
    """The taxable amount: after discounts, and without any tax."""
    taxes: tuple[LineTax, ...] = ()
    tax: int = 0
    total: int
    """`net` plus `tax`."""

    @property
    def parts(self) -> list[int]:
        """The net amount, followed by each tax."""
        return [self.net, *(each.amount for each in self.taxes)]

    def with_parts(self, parts: list[int], **changes: object) -> Self:
        """Returns a copy with this net amount and these taxes, and with no discount."""
        net, *amounts = parts
        taxes = tuple(
            tax.model_copy(update={"amount": amount}) for tax, amount in zip(self.taxes, amounts, strict=True)
        )
        figures = {
            "amount": net + sum(each.amount for each in taxes if each.inclusive),
            "unit_amount_decimal": None,
            "discounts": (),
            "discount": 0,
            "net": net,
            "taxes": taxes,
            "tax": sum(amounts),
            "total": sum(parts),
        }
        return self.model_copy(update=figures | changes)
