from typing import Annotated, Literal

from pydantic import Field

from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.stripe import currencies, errors
from paykeel.devtools.sandbox.providers.stripe.forms import Array, Boolean, Form, Integer, parse
from paykeel.devtools.sandbox.providers.stripe.parameters import Metadata, Positive
from paykeel.devtools.sandbox.records import Json, Note, new_id, unix_now

MOST_INTERVALS = {"day": 1095, "week": 156, "month": 36, "year": 3}

Filled = Annotated[str, Field(min_length=1, max_length=5000)]


class CreateProduct(Form):
    id: Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{1,255}$")] | None = None
    name: Filled
    description: Filled | None = None
    active: Boolean = True
    metadata: Metadata = Field(default_factory=dict)


class UpdateProduct(Form):
    name: Filled | None = None
    description: str | None = None
    active: Boolean | None = None


class Recurring(Form):
    interval: Literal["day", "week", "month", "year"]
    interval_count: Positive = 1


class PriceData(Form):
    product: str
    currency: str
    unit_amount: Annotated[Integer, Field(ge=0, lt=10**12)]
    recurring: Recurring | None = None


class CreatePrice(PriceData):
    lookup_key: Annotated[str, Field(min_length=1, max_length=200)] | None = None
    nickname: str | None = None
    active: Boolean = True


class UpdatePrice(Form):
    nickname: str | None = None
    active: Boolean | None = None


class ListPrices(Form):
    active: Boolean = True
    product: str | None = None
    lookup_keys: Annotated[Array[str], Field(max_length=10)] | None = None
    limit: Annotated[Integer, Field(ge=1, le=100)] = 10


def create_product(ctx: CallContext) -> Reply:
    asked = parse(CreateProduct, ctx.call)
    product_id = asked.id or new_id("prod")
    if ctx.books.notes.first(**ctx.account, kind="product", key=product_id):
        raise errors.impossible("Product already exists.", "resource_already_exists", param="id")
    return Reply(200, _save(ctx, "product", {**asked.model_dump(), "id": product_id}))


def update_product(ctx: CallContext) -> Reply:
    return _update(ctx, "product", parse(UpdateProduct, ctx.call))


def retrieve_product(ctx: CallContext) -> Reply:
    parse(Form, ctx.call)
    return Reply(200, find(ctx, "product", ctx.call.object_id, status=404).data)


def create_price(ctx: CallContext) -> Reply:
    asked = parse(CreatePrice, ctx.call)
    if asked.lookup_key and any(each["lookup_key"] == asked.lookup_key for each in _prices(ctx)):
        raise errors.impossible("A price already uses that lookup key.", None, param="lookup_key")
    return Reply(200, _save(ctx, "price", new_price(ctx, asked)))


def update_price(ctx: CallContext) -> Reply:
    return _update(ctx, "price", parse(UpdatePrice, ctx.call))


def list_prices(ctx: CallContext) -> Reply:
    asked = parse(ListPrices, ctx.call)
    found = [
        price
        for price in reversed(_prices(ctx))
        if price["active"] == asked.active
        and asked.product in (None, price["product"])
        and (asked.lookup_keys is None or price["lookup_key"] in asked.lookup_keys)
    ]
    page = {"has_more": len(found) > asked.limit, "data": found[: asked.limit]}
    return Reply(200, {"object": "list", "url": ctx.call.route, **page})


def new_price(ctx: CallContext, asked: PriceData) -> Json:
    find(ctx, "product", asked.product)
    if asked.currency.upper() not in currencies.KNOWN:
        raise errors.invalid(f"Invalid currency: {asked.currency}", param="currency")
    currencies.check_step(asked.unit_amount, asked.currency.upper(), "unit_amount")
    if asked.recurring and asked.recurring.interval_count > MOST_INTERVALS[asked.recurring.interval]:
        raise errors.invalid("An interval is three years at most.", param="recurring[interval_count]")
    kind = "recurring" if asked.recurring else "one_time"
    return {**asked.model_dump(), "id": new_id("price"), "object": "price", "type": kind}


def find(ctx: CallContext, kind: str, object_id: str, *, status: int = 400) -> Note:
    note = ctx.books.notes.first(**ctx.account, kind=kind, key=object_id)
    return required(note, errors.missing(kind, object_id, "id" if status == 404 else kind, status=status))


def _prices(ctx: CallContext) -> list[Json]:
    return [note.data for note in ctx.books.notes.where(**ctx.account, kind="price")]


def _save(ctx: CallContext, kind: str, fields: Json) -> Json:
    """Store the object under a new note id, since two accounts can use the same product id."""
    data = {**fields, "object": kind, "created": unix_now()}
    ctx.save_note(new_id(kind), kind, data, key=data["id"])
    return data


def _update(ctx: CallContext, kind: str, asked: Form) -> Reply:
    """An empty value unsets a field."""
    note = find(ctx, kind, ctx.call.object_id, status=404)
    changes = asked.model_dump(exclude_unset=True)
    note.data |= {name: None if value == "" else value for name, value in changes.items()}
    ctx.books.notes.save(note)
    return Reply(200, note.data)
