"""EPX: Server Post, Key Exchange, Browser Post, Custom Pay's reads and PostMaster. Nothing is idempotent."""

from collections.abc import Mapping, Sequence
from functools import partial
from http.client import responses
from typing import ClassVar

from aiohttp import web

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Notice, Provider, Reply, Route
from paykeel.devtools.sandbox.providers.epx import browser_post, custom_pay, issuer, north
from paykeel.devtools.sandbox.providers.epx.terminal import OPERATIONS, Terminal
from paykeel.devtools.sandbox.providers.epx.wire import (
    XML,
    custom_pay_key,
    form_of,
    four_part_key,
    new_bric,
    xml,
    xml_reply,
)
from paykeel.devtools.sandbox.records import Cause, Charge, Event, Json, Operation, Refund, Scenario, new_id
from paykeel.devtools.sandbox.world import World

_SERVER_POST, _KEY_EXCHANGE, _BROWSER_POST = "/", "/keyexchange", "/browserpost/"


class Epx(Provider):
    name = "epx"
    named_tokens: ClassVar[Mapping[str, Scenario]] = {issuer.TRIGGER_BRIC: "ok"}
    cancelable = ("authorized",)
    reverses_captures = True
    refuses_disputed_refunds = False
    key_lifetime = 0

    @classmethod
    def paykeel_account(cls, base_url: str, api_key: str, webhook_secret: str) -> tuple[Json, Json]:
        config = {
            "base_url": base_url,
            **{name.lower(): value for name, value in four_part_key(api_key).items()},
            "custom_pay_url": base_url + custom_pay.PREFIX,
            "key_exchange_url": base_url + _KEY_EXCHANGE,
            "browser_post_url": base_url + _BROWSER_POST,
            "north_url": base_url + north.PREFIX,
            "north_auth_url": base_url + north.TOKEN,
            "north_merchant_id": four_part_key(api_key)["MERCH_NBR"],
            "reversal_window": 30,
            "not_found_is_proof_after": 6,
        }
        for_north = {"north_client_id": "sandbox", "north_client_secret": api_key}
        return config, {"mac": api_key, "custom_pay_key": custom_pay_key(api_key), **for_north}

    def routes(self) -> Sequence[Route]:
        return (
            Route("POST", _SERVER_POST, "charge", _server_post),
            Route("POST", _KEY_EXCHANGE, "prepare", browser_post.exchange_key),
            Route("POST", _BROWSER_POST, "charge", browser_post.take_form),
            Route("GET", custom_pay.PREFIX + "/ping", "look_up", custom_pay.ping),
            Route("GET", custom_pay.PREFIX + "/sale", "look_up", custom_pay.list_transactions),
            Route("GET", custom_pay.PREFIX + "/sale/{id}", "look_up", custom_pay.get_transaction),
            Route("GET", custom_pay.PREFIX + "/refund/{id}", "look_up", custom_pay.get_transaction),
            Route("POST", north.TOKEN, "auth", north.issue_token),
            Route("GET", north.SEARCH, "look_up", north.search),
        )

    def new_token(self) -> str:
        return new_bric()

    def api_key(self, call: Call, books: Books) -> str:
        if call.route in (north.TOKEN, north.SEARCH):
            return north.caller_of(call)
        if call.method == "GET":
            return custom_pay.signer_of(call, books)
        if call.route == _BROWSER_POST:
            key = browser_post.key_of(call, books)
            return key.api_key if key else ""
        mac = form_of(call).get("MAC", "")
        # Create the account now, so that Custom Pay can find it by its four-part key.
        return mac and books.account(self.name, mac).api_key

    def idempotency_key(self, call: Call) -> None:
        return None

    def operation(self, call: Call, route: Route) -> Operation:
        if route.path != _SERVER_POST:
            return route.operation
        return OPERATIONS.get(form_of(call).get("TRAN_TYPE", ""), "prepare")

    def side_routes(self, world: World) -> list[web.RouteDef]:
        self._books = world.books
        return [web.put("/epx/_settings", partial(custom_pay.put_settings, world.books))]

    def admit(self, call: Call) -> None:
        is_custom_pay = (call.route or "").startswith(custom_pay.PREFIX)
        if is_custom_pay and (status := custom_pay.refusal_status(call, self._books)):
            raise CallError(self.failure(status))
        if call.api_key or call.route == _BROWSER_POST:
            return
        no_mac = xml_reply({"AUTH_RESP": "RR", "AUTH_RESP_TEXT": "Invalid MAC"})
        raise CallError(self.failure(401) if call.method == "GET" or call.route == north.TOKEN else no_mac)

    def failure(self, status: int) -> Reply:
        return Reply(status, f"<h1>{responses.get(status, 'Error')}</h1>", {"Content-Type": "text/html"})

    def charge_reply(self, call: Call, charge: Charge) -> Reply:
        return xml_reply(_result_of(charge), charge)

    def charge_notices(self, charge: Charge, cause: Cause) -> list[Notice]:
        # PostMaster reports only final results, and never an ACH return.
        if charge.status == "pending" or (charge.method == "ach" and charge.status == "reversed"):
            return []
        return [Notice(new_id("evt"), "postmaster", charge.id, xml(_result_of(charge)))]

    def refund_notices(self, refund: Refund, charge: Charge, cause: Cause, *, new: bool) -> list[Notice]:
        if refund.status != "succeeded" or "request" not in refund.details:
            return []
        result = refund.details["request"] | {"AUTH_RESP": "00"}
        return [Notice(new_id("evt"), "postmaster", refund.id, xml(result))]

    def signature_headers(self, event: Event, secret: str) -> dict[str, str]:
        return dict(XML)


def _server_post(ctx: CallContext) -> Reply:
    terminal = Terminal(ctx, form_of(ctx.call))
    answer = terminal.run()
    return xml_reply(answer, terminal.charge)


def _result_of(charge: Charge) -> dict[str, str]:
    return {**charge.details["request"], "AUTH_RESP": issuer.response_to(charge)}
