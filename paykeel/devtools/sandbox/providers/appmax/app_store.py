"""Installing an app: the approval page, the exchange of its hash for credentials, and the health check."""

import secrets
from contextlib import suppress
from dataclasses import replace
from html import escape
from typing import Literal
from uuid import UUID, uuid4

import aiohttp
from aiohttp import web
from yarl import URL

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.fields import LoopbackAddress, StrictJson, Text, WebAddress
from paykeel.devtools.sandbox.provider import CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.appmax.access import Client, Limits, bearer_of, issue_client
from paykeel.devtools.sandbox.providers.appmax.wire import (
    NAME,
    Body,
    failure,
    invalid,
    next_number,
    parse,
    refused,
)
from paykeel.devtools.sandbox.records import Json, Note, Owner, new_id, unix_now

_HASH_SECONDS = 3600
_HEALTH_CHECK_TIMEOUT = aiohttp.ClientTimeout(total=5)
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Install an app (sandbox)</title>
<p>Install the app in the sandbox store {store}?</p>
<form method="post"><button>Approve</button></form>
</html>
"""


class NewApp(StrictJson):
    validation_url: LoopbackAddress
    webhook_url: LoopbackAddress | None = None
    # When the health check is sent: on approval, during the token exchange, or only on request.
    health_check: Literal["before", "during", "after"] = "during"
    # If true, the health check carries only the app's id.
    bare_health_check: bool = False
    # The number of token exchanges that answer 504 before one succeeds.
    exchange_timeouts: int = 0


class Authorization(Body):
    app_id: UUID
    external_key: Text
    url_callback: WebAddress


class Exchange(Body):
    token: Text


def authorize(ctx: CallContext) -> Reply:
    asked = parse(Authorization, ctx.call.body)
    if str(asked.app_id) != ctx.call.api_key:
        raise invalid("app_id", "is not this app's")
    # The external key is the API key of the store's sandbox account.
    client = Client(secrets.token_hex(16), secrets.token_hex(24), asked.external_key)
    data = {"callback": asked.url_callback, "client": vars(client), "expires_at": unix_now() + _HASH_SECONDS}
    request = ctx.save_note(new_id("hash"), "install", data | {"state": "asked"})
    return Reply(201, {"data": {"token": request.id}})


class AppStore:
    """Async routes, since they wait for the app's server and an ordinary route handler cannot."""

    def __init__(self, books: Books, limits: Limits) -> None:
        self._books = books
        self._limits = limits

    async def create_app(self, request: web.Request) -> web.Response:
        asked = parse(NewApp, await request.read())
        app_id, number = str(uuid4()), next_number(self._books, "app")
        client = Client(secrets.token_hex(16), secrets.token_hex(24), app_id, is_app=True)
        issue_client(self._books, client)
        data = {"number": number, **asked.model_dump()}
        self._books.notes.save(Note(id=app_id, connector=NAME, api_key=app_id, kind="app", data=data))
        app = {"app_id": app_id, "app_number": number, "client_id": client.id, "client_secret": client.secret}
        return web.json_response(app, status=201)

    async def show_approval(self, request: web.Request) -> web.Response:
        store = self._install(request.match_info["id"], "asked", "approved").data["client"]["api_key"]
        return web.Response(text=_PAGE.format(store=escape(store)), content_type="text/html")

    async def approve(self, request: web.Request) -> web.Response:
        install = self._install(request.match_info["id"], "asked", "approved")
        self._move(install, "approved")
        if self._app_of(install).data["health_check"] == "before":
            await self._check_health(install)
        raise web.HTTPSeeOther(URL(install.data["callback"]).update_query(token=install.id))

    async def generate(self, request: web.Request) -> web.Response:
        body = (await request.read()).decode(errors="replace")
        caller = bearer_of(self._books, request.headers.get("Authorization", ""))
        if caller is None or not caller.is_app:
            raise CallError(failure(401))
        self._limits.count(caller, "/app/client/generate")
        install = self._install(parse(Exchange, body).token, "approved", app_id=caller.api_key)
        app = self._app_of(install)
        if app.data["exchange_timeouts"] > 0:
            app.data["exchange_timeouts"] -= 1
            self._books.notes.save(app)
            raise CallError(failure(504))
        self._move(install, "spent")
        if app.data["health_check"] == "during" and await self._check_health(install) != 200:
            raise CallError(failure(500))
        client = Client(**install.data["client"])
        issue_client(self._books, client)
        account = self._books.account(NAME, client.api_key)
        self._books.accounts.save(replace(account, webhook_url=app.data["webhook_url"]))
        credentials = {"client_id": client.id, "client_secret": client.secret}
        return web.json_response({"data": {"client": credentials}})

    async def send_health_check(self, request: web.Request) -> web.Response:
        install = self._install(request.match_info["id"], "approved", "spent")
        return web.json_response({"status": await self._check_health(install)})

    async def _check_health(self, install: Note) -> int | None:
        """Send the health check. Return the app's HTTP status, or None if it gave no usable answer."""
        app, client = self._app_of(install).data, Client(**install.data["client"])
        check: Json = {"app_id": app["number"]}
        if not app["bare_health_check"]:
            check = {"app_id": str(app["number"]), "client_id": client.id, "client_secret": client.secret}
            check |= {"client_key": client.api_key, "external_key": client.api_key}
        with suppress(aiohttp.ClientError, TimeoutError, ValueError, LookupError, TypeError):
            async with (
                aiohttp.ClientSession(timeout=_HEALTH_CHECK_TIMEOUT) as http,
                http.post(app["validation_url"], json=check, allow_redirects=False) as response,
            ):
                if response.status == 200:
                    self._keep_external_id(client, UUID(str((await response.json())["external_id"])))
                return response.status
        return None

    def _keep_external_id(self, client: Client, external_id: UUID) -> None:
        """Store the external id. A repeated one is silently replaced, which breaks browser tokenization."""
        notes, owner = self._books.notes, Owner(connector=NAME, api_key=client.api_key)
        seen = f"{NAME} seen {external_id}"
        key = client.id if notes.first(id=seen) else str(external_id)
        notes.save(Note(id=seen, **owner, kind="seen_external_id"))
        notes.save(Note(id=f"{NAME} external id {client.api_key}", **owner, kind="external_id", key=key))

    def _install(self, token: str, *states: str, app_id: str | None = None) -> Note:
        install = self._books.notes.first(id=token, kind="install", api_key=app_id)
        if not (install and install.data["state"] in states and unix_now() < install.data["expires_at"]):
            raise refused(400, "Invalid token")
        return install

    def _app_of(self, install: Note) -> Note:
        (app,) = self._books.notes.where(id=install.api_key)
        return app

    def _move(self, install: Note, state: str) -> None:
        install.data["state"] = state
        self._books.notes.save(install)
