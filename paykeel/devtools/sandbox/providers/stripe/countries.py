"""The country of each Stripe account. It is Brazil until `PUT /stripe/_accounts/{key}/country/{code}`."""

from aiohttp import web

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import CallContext
from paykeel.devtools.sandbox.records import Note


def route(books: Books) -> web.RouteDef:
    async def set_country(request: web.Request) -> web.Response:
        key, code = request.match_info["key"], request.match_info["code"]
        books.notes.save(Note(id=f"country {key}", connector="stripe", api_key=key, kind="country", key=code))
        return web.json_response({"country": code})

    return web.put("/stripe/_accounts/{key}/country/{code:[A-Z]{2}}", set_country)


def is_in_brazil(ctx: CallContext) -> bool:
    country = ctx.books.notes.first(kind="country", **ctx.account)
    return country is None or country.key == "BR"
