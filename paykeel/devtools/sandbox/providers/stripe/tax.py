"""Stripe Tax, for a seller in the United States who is registered in a few places."""

import re
from fractions import Fraction
from typing import Annotated, Literal

from aiohttp import web
from pydantic import Field

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import CallContext, Reply
from paykeel.devtools.sandbox.providers.stripe import catalog, currencies, errors
from paykeel.devtools.sandbox.providers.stripe.forms import Array, Form, Integer, parse
from paykeel.devtools.sandbox.records import Json, new_id, unix_now

# By country, or by country and state: each tax's jurisdiction, name and percentage.
REGISTRATIONS = {
    "DE": [("Germany", "VAT", "19.0")],
    "FR": [("France", "VAT", "20.0")],
    "GB": [("United Kingdom", "VAT", "20.0")],
    "IS": [("Iceland", "VAT", "24.0")],
    "CA-QC": [("Canada", "GST", "5.0"), ("Quebec", "QST", "9.975")],
    "US-WA": [("Washington", "Sales Tax", "6.5"), ("Seattle", "Local Sales Tax", "3.85")],
}
NONTAXABLE = "txcd_00000000"
MOST_PARTIAL_REVERSALS = 30
EXPANDED_LINES = 10
CALCULATION, TRANSACTION = "tax.calculation", "tax.transaction"

Reference = Annotated[str, Field(min_length=1, max_length=500)]
NotPositive = Annotated[Integer, Field(le=0)]


class Address(Form):
    country: str
    state: str | None = None
    postal_code: str | None = None
    city: str | None = None
    line1: str | None = None
    line2: str | None = None


class TaxId(Form):
    type: Literal["eu_vat", "gb_vat", "in_gst"]
    value: str


class Buyer(Form):
    address: Address
    address_source: Literal["billing", "shipping"]
    tax_ids: Array[TaxId] = Field(default_factory=list)
    taxability_override: Literal["none", "customer_exempt", "reverse_charge"] = "none"


class Item(Form):
    reference: Reference
    amount: Annotated[Integer, Field(ge=0, lt=10**12)]
    quantity: Annotated[Integer, Field(ge=1)] = 1
    tax_code: Annotated[str, Field(pattern=r"^txcd_[0-9]{8}$")] = "txcd_10000000"
    tax_behavior: Literal["exclusive", "inclusive"] = "exclusive"


class Calculate(Form):
    currency: str
    customer_details: Buyer
    line_items: Annotated[Array[Item], Field(max_length=100)]
    expand: Array[Literal["line_items", "line_items.data.tax_breakdown"]] = Field(default_factory=list)


class ListItems(Form):
    limit: Annotated[Integer, Field(ge=1, le=100)] = 10
    expand: Array[Literal["data.tax_breakdown"]] = Field(default_factory=list)


class Record(Form):
    calculation: str
    reference: Reference


class ReversedItem(Form):
    original_line_item: str
    reference: Reference
    amount: NotPositive
    amount_tax: NotPositive


class Reverse(Form):
    original_transaction: str
    reference: Reference
    mode: Literal["partial"]
    line_items: Annotated[Array[ReversedItem], Field(max_length=100)]


def calculate(ctx: CallContext) -> Reply:
    asked = parse(Calculate, ctx.call)
    if asked.currency.upper() not in currencies.KNOWN:
        raise errors.invalid(f"Invalid currency: {asked.currency}", param="currency")
    if len({each.reference for each in asked.line_items}) < len(asked.line_items):
        raise errors.invalid("Each line item needs a reference of its own.", param="line_items")
    _check_buyer(asked.customer_details)
    items = [_taxed(each, asked.customer_details) for each in asked.line_items]
    exclusive, inclusive = (
        sum(each["amount_tax"] for each in items if each["tax_behavior"] == behavior)
        for behavior in ("exclusive", "inclusive")
    )
    totals = {
        "currency": asked.currency,
        "amount_total": sum(each["amount"] for each in items) + exclusive,
        "tax_amount_exclusive": exclusive,
        "tax_amount_inclusive": inclusive,
    }
    shown = _save(ctx, CALCULATION, new_id("taxcalc"), totals, items)
    if asked.expand:
        has_breakdown = "line_items.data.tax_breakdown" in asked.expand
        shown["line_items"] = _page(items, EXPANDED_LINES, has_breakdown=has_breakdown)
    return Reply(200, shown)


def list_items(ctx: CallContext) -> Reply:
    asked, kind = (
        parse(ListItems, ctx.call),
        CALCULATION if "/calculations/" in ctx.call.path else TRANSACTION,
    )
    items = catalog.find(ctx, kind, ctx.call.object_id, status=404).data["line_items"]
    return Reply(200, _page(items, asked.limit, has_breakdown=bool(asked.expand)))


def retrieve_transaction(ctx: CallContext) -> Reply:
    parse(Form, ctx.call)
    return Reply(
        200, catalog.find(ctx, TRANSACTION, ctx.call.object_id, status=404).data | {"line_items": None}
    )


def record(ctx: CallContext) -> Reply:
    asked = parse(Record, ctx.call)
    _require_new(ctx, asked.reference)
    calculation = catalog.find(ctx, CALCULATION, asked.calculation).data
    items = [each | {"id": new_id("tax_li"), "tax_breakdown": None} for each in calculation["line_items"]]
    fields = {"type": "transaction", "reference": asked.reference, "currency": calculation["currency"]}
    return Reply(200, _save(ctx, TRANSACTION, new_id("tax"), fields | {"reversal": None}, items))


def reverse(ctx: CallContext) -> Reply:
    asked = parse(Reverse, ctx.call)
    _require_new(ctx, asked.reference)
    sale = catalog.find(ctx, TRANSACTION, asked.original_transaction).data
    link = {"original_transaction": sale["id"]}
    earlier = [each for each in _transactions(ctx) if each["reversal"] == link]
    if len(earlier) >= MOST_PARTIAL_REVERSALS:
        raise errors.impossible(f"A sale can have {MOST_PARTIAL_REVERSALS} partial reversals.", None)
    sold = {each["id"]: each for each in sale["line_items"]}
    items: list[Json] = [each.model_dump() | {"id": new_id("tax_li")} for each in asked.line_items]
    reversed_items = [*items, *(item for each in earlier for item in each["line_items"])]
    for item in items:
        item_id = item["original_line_item"]
        if item_id not in sold:
            raise errors.missing("line item", item_id, "line_items")
        for name in ("amount", "amount_tax"):
            taken = sum(each[name] for each in reversed_items if each["original_line_item"] == item_id)
            if sold[item_id][name] + taken < 0:
                raise errors.impossible("This reverses more than is left.", None, param="line_items")
    fields = {"type": "reversal", "reference": asked.reference, "currency": sale["currency"]}
    return Reply(200, _save(ctx, TRANSACTION, new_id("tax"), fields | {"reversal": link}, items))


def transactions_route(books: Books) -> web.RouteDef:
    """A control route that lists an account's tax transactions, for which Stripe has no call."""

    async def list_transactions(request: web.Request) -> web.Response:
        notes = books.notes.where(connector="stripe", api_key=request.match_info["key"], kind=TRANSACTION)
        return web.json_response({"data": [each.data for each in notes]})

    return web.get("/stripe/_accounts/{key}/tax_transactions", list_transactions)


def _check_buyer(buyer: Buyer) -> None:
    address = buyer.address
    is_located = {
        "US": bool(re.fullmatch(r"[0-9]{5}(-[0-9]{4})?", address.postal_code or "")),
        "CA": bool(address.postal_code or address.state),
    }
    if not is_located.get(address.country, True):
        message = "We could not determine the customer's tax location from the address."
        raise errors.invalid(message, param="customer_details[address]", code="customer_tax_location_invalid")
    for each in buyer.tax_ids:
        if not re.fullmatch(r"[A-Z0-9+*]{4,15}", each.value):
            raise errors.invalid("Invalid tax id.", param="customer_details[tax_ids]", code="tax_id_invalid")


def _taxed(item: Item, buyer: Buyer) -> Json:
    country = buyer.address.country
    rates = REGISTRATIONS.get(f"{country}-{buyer.address.state}") or REGISTRATIONS.get(country, [])
    reason = _zero_tax_reason(item, buyer) if rates else "not_collecting"
    if reason:
        breakdown = [_breakdown(country, 0, None, reason)]
    else:
        included = sum(Fraction(each) for _, _, each in rates if item.tax_behavior == "inclusive")
        breakdown = [
            _breakdown(
                place,
                int(item.amount * Fraction(percentage) / (100 + included) + Fraction(1, 2)),
                {"display_name": name, "percentage_decimal": percentage},
                "standard_rated",
            )
            for place, name, percentage in rates
        ]
    taxes = {"amount_tax": sum(each["amount"] for each in breakdown), "tax_breakdown": breakdown}
    return {"id": new_id("tax_li"), **item.model_dump(), **taxes}


def _zero_tax_reason(item: Item, buyer: Buyer) -> str | None:
    if buyer.taxability_override != "none":
        return buyer.taxability_override
    if buyer.tax_ids and buyer.address.country in ("DE", "FR", "GB"):
        return "reverse_charge"
    return "product_exempt" if item.tax_code == NONTAXABLE else None


def _breakdown(place: str, amount: int, rate: Json | None, reason: str) -> Json:
    return {
        "amount": amount,
        "jurisdiction": {"display_name": place},
        "tax_rate_details": rate,
        "taxability_reason": reason,
    }


def _page(items: list[Json], limit: int, *, has_breakdown: bool) -> Json:
    data = [each if has_breakdown else each | {"tax_breakdown": None} for each in items[:limit]]
    return {"object": "list", "has_more": len(items) > limit, "data": data}


def _transactions(ctx: CallContext) -> list[Json]:
    return [each.data for each in ctx.books.notes.where(**ctx.account, kind=TRANSACTION)]


def _require_new(ctx: CallContext, reference: str) -> None:
    if any(each["reference"] == reference for each in _transactions(ctx)):
        raise errors.impossible("A transaction has this reference already.", None, param="reference")


def _save(ctx: CallContext, kind: str, object_id: str, fields: Json, items: list[Json]) -> Json:
    """Stores the object with its lines, and returns it without them, as Stripe does unless asked."""
    shown = {"id": object_id, "object": kind, "created": unix_now(), **fields}
    ctx.save_note(object_id, kind, shown | {"line_items": items}, key=object_id)
    return shown
