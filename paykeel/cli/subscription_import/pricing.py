"""Reads what a row bills: its interval, unit price, quantity, other charges, discount and tax."""

import re
from decimal import Decimal
from typing import Any

from paykeel.cli.csv_amounts import read_amount
from paykeel.cli.csv_files import plain_word
from paykeel.cli.subscription_import.cells import Cells, is_nothing
from paykeel.domain.money import is_currency

Json = dict[str, Any]

HIDDEN_CHARGES = "Add-ons and tax"

_UNITS = {
    ("day", 1): "day days daily dia dias diario diaria",
    ("week", 1): "week weeks weekly semana semanas semanal",
    ("month", 1): "month months monthly mes meses mensal",
    ("month", 2): "bimestral",
    ("month", 3): "quarter quarterly trimestre trimestral",
    ("month", 6): "semiannual semestre semestral",
    ("year", 1): "year years yearly annual annually ano anos anual",
}
_INTERVALS = {word: interval for interval, words in _UNITS.items() for word in words.split()}
_PRICES = ("amount", "unit_price", "subtotal", "total")
# In these columns, zero is the same as an empty cell.
_ADJUSTMENTS = ("add_on_amount", "shipping", "amount_off", "tax_amount")
_EXTRA_ITEMS = {"add_on_amount": "Add-ons", "shipping": "Shipping"}


def interval_in(cells: Cells) -> Json | None:
    count = cells.whole_number("interval_count")
    if "interval" not in cells and count is None:
        return None
    found = re.fullmatch(r"(?:([0-9]{1,4})\s*)?(\D+)", cells.get("interval", ""))
    if found is None or plain_word(found[2]) not in _INTERVALS:
        raise cells.fault("interval", "must be such as month, 3 months, yearly or mensal")
    unit, length = _INTERVALS[plain_word(found[2])]
    length *= int(found[1] or 1)
    if length != 1 and count not in (None, length):
        raise cells.fault("interval", f"and {cells.heading('interval_count')} disagree")
    return {"unit": unit, "count": length if count is None else count}


def pricing_in(cells: Cells, decimal_mark: str | None, *, has_hidden_charges: bool) -> Json:
    """The API prices the row from these fields, and refuses it unless that comes to its `total`."""
    amounts = _amounts_in(cells, decimal_mark)
    adjustments = _discount_in(cells, amounts) | _tax_in(cells, amounts)
    quantity = cells.whole_number("quantity", digits=7)
    if quantity == 0:
        raise cells.fault("quantity", "must be 1 or more")
    unit_price, quantity = _unit_price_in(cells, amounts, quantity or 1, is_adjusted=bool(adjustments))
    extras = {
        description: amounts[column] for column, description in _EXTRA_ITEMS.items() if column in amounts
    }
    if has_hidden_charges and unit_price is not None and not adjustments:
        hidden = amounts.get("total", 0) - unit_price * quantity - sum(extras.values())
        extras |= {HIDDEN_CHARGES: hidden} if hidden > 0 else {}
    return {
        "amount": unit_price,
        "currency": cells.get("currency", "").upper() or None,
        "quantity": quantity if quantity != 1 else None,
        "extra_items": [{"description": name, "amount": amount} for name, amount in extras.items()] or None,
        "total": amounts.get("total"),
        **adjustments,
    }


def _amounts_in(cells: Cells, decimal_mark: str | None) -> dict[str, int]:
    currency = cells.get("currency", "").upper()
    columns = [
        *cells.picked(*_PRICES),
        *(each for each in _ADJUSTMENTS if not is_nothing(cells.get(each, ""))),
    ]
    if (currency or columns) and not is_currency(currency):
        raise cells.fault("currency", "must be an ISO 4217 code, such as USD")
    amounts = {}
    for column in columns:
        try:
            amounts[column] = read_amount(cells[column], currency, decimal_mark)
        except ValueError as error:
            advice = ". Pass --decimal-mark" if "ambiguous" in str(error) else ""
            raise cells.fault(column, f"{error}{advice}") from None
    for column in ("unit_price", "shipping"):
        cents = cells.whole_number(f"{column}_in_cents", digits=12)
        if cents is not None and (cents or column in _PRICES):
            if amounts.setdefault(column, cents) != cents:
                raise cells.fault(column, f"and {cells.heading(f'{column}_in_cents')} disagree")
            cells.headings.setdefault(column, cells.heading(f"{column}_in_cents"))
    return amounts


def _unit_price_in(
    cells: Cells, amounts: dict[str, int], quantity: int, *, is_adjusted: bool
) -> tuple[int | None, int]:
    """Returns the price of one unit, and the quantity. The price is None if the catalog gives it."""
    is_in_catalog = "price_id" in cells or "product" in cells
    add_ons, shipping = amounts.get("add_on_amount", 0), amounts.get("shipping", 0)
    if "amount" in amounts:
        if "unit_price" in amounts:
            raise cells.fault(
                "amount", f"is unclear beside {cells.heading('unit_price')}. Rename it subtotal or total"
            )
        is_plain = quantity == 1 and not (is_adjusted or add_ons or shipping)
        if not (is_plain or is_in_catalog or "total" in amounts):
            cause = (
                "could be before or after the row's quantity, discount and tax. Rename it unit_price or total"
            )
            raise cells.fault("amount", cause)

    for column in ("unit_price", "amount"):
        if column in amounts:
            if amounts.get("subtotal") not in (None, amounts[column] * quantity + add_ons):
                raise cells.fault(
                    "subtotal", f"is not {cells.heading(column)} times the quantity, plus add-ons"
                )
            cells.headings["amount"] = cells.heading(column)
            return amounts[column], quantity

    if "subtotal" in amounts:
        column, all_units = "subtotal", amounts["subtotal"] - add_ons
    elif "total" in amounts and not is_in_catalog:
        tax = 0 if cells.flag("tax_inclusive") else amounts.get("tax_amount", 0)
        column, all_units = (
            "total",
            amounts["total"] - tax - shipping - add_ons + amounts.get("amount_off", 0),
        )
    else:
        return None, quantity
    if all_units < 0:
        raise cells.fault(column, "is less than the row's other amounts")
    cells.headings["amount"] = cells.heading(column)
    # If no price in whole minor units gives the amount, the units are billed together as one.
    return (all_units, 1) if all_units % quantity else (all_units // quantity, quantity)


def _discount_in(cells: Cells, amounts: dict[str, int]) -> Json:
    discount: Json = {
        "coupon": None if is_nothing(cells.get("coupon", "")) else cells["coupon"],
        "percent_off": _percentage_in(cells, "percent_off"),
        "amount_off": amounts.get("amount_off"),
    }
    if not any(discount.values()):
        return {}
    is_forever = plain_word(cells.get("discount_periods", "")) in ("forever", "sempre")
    return discount | {
        "discount_periods": "forever" if is_forever else cells.whole_number("discount_periods")
    }


def _tax_in(cells: Cells, amounts: dict[str, int]) -> Json:
    tax: Json = {
        "tax_rate_id": cells.get("tax_rate_id"),
        "tax_percent": _percentage_in(cells, "tax_percent"),
        "tax_amount": amounts.get("tax_amount"),
    }
    return tax | {"tax_inclusive": cells.flag("tax_inclusive")} if any(tax.values()) else {}


def _percentage_in(cells: Cells, column: str) -> str | None:
    if is_nothing(cells.get(column, "")):
        return None
    found = re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]{1,4}0*)?) ?(%?)", cells[column])
    if found is None:
        raise cells.fault(column, "must be a percentage, such as 19 or 8.25%")
    percentage = Decimal(found[1].replace(",", "."))
    if percentage < 1 and not found[2]:
        raise cells.fault(column, "could be a fraction or a percentage. Write it with a % sign")
    return f"{percentage.normalize():f}"
