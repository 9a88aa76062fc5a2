"""The routes that bypass faults: browser pages, and the control routes specific to Appmax."""

from collections.abc import Awaitable, Callable

from aiohttp import web

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.fields import StrictJson, Text
from paykeel.devtools.sandbox.provider import CallError
from paykeel.devtools.sandbox.providers.appmax.access import Limits, bearer_of
from paykeel.devtools.sandbox.providers.appmax.app_store import AppStore
from paykeel.devtools.sandbox.providers.appmax.settings import Settings, change_settings
from paykeel.devtools.sandbox.providers.appmax.wire import NAME, Body, parse, refused
from paykeel.devtools.sandbox.records import Card, Scenario, new_id

Handler = Callable[[web.Request], Awaitable[web.Response]]

TOKEN_PREFIX = "amx"
# Any other number is declined.
_TEST_CARDS: dict[str, Scenario] = {"4000000000000010": "ok", "4000000000009999": "never_answers"}


class CardNumber(Body):
    number: Text
    cvv: Text
    expiration_month: Text
    expiration_year: Text
    holder_name: Text


class CardNumberData(Body):
    credit_card: CardNumber


class Tokenization(Body):
    payment_data: CardNumberData


class ForcedStatus(StrictJson):
    status: Text | None


class SideRoutes:
    def __init__(self, books: Books, limits: Limits) -> None:
        self._books = books
        self._store = AppStore(books, limits)

    def all(self) -> list[web.RouteDef]:
        routes: tuple[tuple[str, str, Handler], ...] = (
            ("GET", "/appstore/integration/{id}", self._store.show_approval),
            ("POST", "/appstore/integration/{id}", self._store.approve),
            ("POST", "/app/client/generate", self._store.generate),
            ("POST", "/v1/payments/tokenize", self._tokenize),
            ("POST", "/_apps", self._store.create_app),
            ("POST", "/_health_checks/{id}", self._store.send_health_check),
            ("PUT", "/_settings", self._put_settings),
            ("PUT", "/_orders/{id}", self._force_status),
            ("DELETE", "/_access_tokens/{id}", self._revoke_tokens),
        )
        return [web.route(method, f"/{NAME}{path}", _answering(handler)) for method, path, handler in routes]

    async def _tokenize(self, request: web.Request) -> web.Response:
        body, headers = (await request.read()).decode(errors="replace"), request.headers
        external_id = headers.get("external-id", "")
        is_store = external_id.isascii() and self._books.notes.first(key=external_id, kind="external_id")
        if not (is_store or bearer_of(self._books, headers.get("Authorization", ""))):
            raise refused(404, "Merchant not found")
        number = parse(Tokenization, body).payment_data.credit_card.number
        card = Card(id=new_id(TOKEN_PREFIX), connector=NAME, scenario=_TEST_CARDS.get(number, "declined"))
        self._books.cards.save(card)
        return web.json_response({"data": {"token": card.id}}, status=201)

    async def _put_settings(self, request: web.Request) -> web.Response:
        asked = parse(Settings, await request.read())
        return web.json_response(change_settings(self._books, asked).model_dump())

    async def _force_status(self, request: web.Request) -> web.Response:
        asked = parse(ForcedStatus, await request.read())
        charge = self._books.charges.first(id=request.match_info["id"], connector=NAME)
        if charge is None:
            raise refused(404, "Order not found")
        charge.details["forced_status"] = asked.status
        self._books.charges.save(charge)
        return web.json_response(asked.model_dump())

    async def _revoke_tokens(self, request: web.Request) -> web.Response:
        api_key = request.match_info["id"]
        for token in self._books.notes.where(connector=NAME, api_key=api_key, kind="access_token"):
            self._books.notes.delete(token.id)
        return web.json_response({})


def _answering(handler: Handler) -> Handler:
    async def answer(request: web.Request) -> web.Response:
        try:
            return await handler(request)
        except CallError as refusal:
            reply = refusal.reply
            return web.json_response(reply.body, status=reply.status, headers=reply.headers)

    return answer
