"""How one account behaves where Appmax's sources disagree or say nothing."""

from typing import Annotated, Literal

from pydantic import Field

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.fields import StrictJson, Text
from paykeel.devtools.sandbox.providers.appmax.wire import NAME
from paykeel.devtools.sandbox.records import Note

Count = Annotated[int, Field(ge=1, le=10**9)]
WebhookShape = Literal["app", "minimal", "standard", "meta", "flat", "custom"]


class Settings(StrictJson):
    api_key: Text
    # Whether responses follow Appmax's example app or its documentation.
    replies: Literal["example", "docs"] = "example"
    webhooks: WebhookShape = "app"
    # Where a Pix's code is: under `payment`, or under `pix` as some integrators expect.
    pix_reply: Literal["payment", "pix"] = "payment"
    # What a partial refund changes in the order.
    partial_refund_shows: Literal["time", "status", "nothing"] = "time"
    token_seconds: Count = 3600
    pix_seconds: Count = 3600
    boleto_days: Annotated[int, Field(ge=0, le=365)] = 3
    # An unset limit defaults to the limit of the caller's credentials.
    per_second: Count | None = None
    burst: Count | None = None
    per_route_per_minute: Count | None = None
    per_month: Count | None = None


def settings_of(books: Books, api_key: str) -> Settings:
    note = books.notes.first(id=f"{NAME} settings {api_key}")
    return Settings(**note.data) if note else Settings.model_construct(api_key=api_key)


def change_settings(books: Books, asked: Settings) -> Settings:
    changed = settings_of(books, asked.api_key).model_copy(update=asked.model_dump(exclude_unset=True))
    name = f"{NAME} settings {asked.api_key}"
    books.notes.save(
        Note(id=name, connector=NAME, api_key=asked.api_key, kind="settings", data=changed.model_dump())
    )
    return changed
