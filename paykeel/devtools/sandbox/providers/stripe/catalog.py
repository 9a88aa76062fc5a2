"""`/v1/products` and `/v1/prices`"""

from typing import Annotated, Literal

from pydantic import Field

from paykeel.devtools.sandbox.provider import Reply, Visit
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


def create_product(visit: Visit) -> Reply:
    asked = parse(CreateProduct, visit.call)
    product_id = asked.id or new_id("prod")
    if visit.books.notes.first(**visit.account, kind="product", key=product_id):
        raise errors.impossible("Product already exists.", "resource_already_exists", param="id")
    return Reply(200, _keep(visit, "product", {**asked.model_dump(), "id": product_id}))


def update_product(visit: Visit) -> Reply:
    return _update(visit, "product", parse(UpdateProduct, visit.call))


def retrieve_product(visit: Visit) -> Reply:
    parse(Form, visit.call)
    return Reply(200, find(visit, "product", visit.call.object_id, status=404).data)


def create_price(visit: Visit) -> Reply:
    asked = parse(CreatePrice, visit.call)
    if asked.lookup_key and any(each["lookup_key"] == asked.lookup_key for each in _prices(visit)):
        raise errors.impossible("A price already uses that lookup key.", None, param="lookup_key")
    return Reply(200, _keep(visit, "price", new_price(visit, asked)))


def update_price(visit: Visit) -> Reply:
    return _update(visit, "price", parse(UpdatePrice, visit.call))


def list_prices(visit: Visit) -> Reply:
    asked = parse(ListPrices, visit.call)
    found = [
        price
        for price in reversed(_prices(visit))
        if price["active"] == asked.active
        and asked.product in (None, price["product"])
        and (asked.lookup_keys is None or price["lookup_key"] in asked.lookup_keys)
    ]
    page = {"has_more": len(found) > asked.limit, "data": found[: asked.limit]}
    return Reply(200, {"object": "list", "url": visit.call.route, **page})


def new_price(visit: Visit, asked: PriceData) -> Json:
    find(visit, "product", asked.product)
    if asked.currency.upper() not in currencies.KNOWN:
        raise errors.invalid(f"Invalid currency: {asked.currency}", param="currency")
    currencies.check_step(asked.unit_amount, asked.currency.upper(), "unit_amount")
    if asked.recurring and asked.recurring.interval_count > MOST_INTERVALS[asked.recurring.interval]:
        raise errors.invalid("An interval is three years at most.", param="recurring[interval_count]")
    kind = "recurring" if asked.recurring else "one_time"
    return {**asked.model_dump(), "id": new_id("price"), "object": "price", "type": kind}


def find(visit: Visit, kind: str, object_id: str, *, status: int = 400) -> Note:
    note = visit.books.notes.first(**visit.account, kind=kind, key=object_id)
    if note is None:
        raise errors.missing(kind, object_id, "id" if status == 404 else kind, status=status)
    return note


def _prices(visit: Visit) -> list[Json]:
    return [note.data for note in visit.books.notes.where(**visit.account, kind="price")]


def _keep(visit: Visit, kind: str, fields: Json) -> Json:
    """Store the object under a new note id, since two accounts can use the same product id."""
    data = {**fields, "object": kind, "created": unix_now()}
    visit.books.notes.save(Note(id=new_id(kind), **visit.account, kind=kind, key=data["id"], data=data))
    return data


def _update(visit: Visit, kind: str, asked: Form) -> Reply:
    """An empty value unsets a field."""
    note = find(visit, kind, visit.call.object_id, status=404)
    changes = asked.model_dump(exclude_unset=True)
    note.data |= {name: None if value == "" else value for name, value in changes.items()}
    visit.books.notes.save(note)
    return Reply(200, note.data)
