"""Control routes that set up cards, accounts and faults, and list the books, requests and events."""

from dataclasses import replace
from typing import Annotated, Literal, get_args

from aiohttp import web
from pydantic import Field

from paykeel.devtools.sandbox.control.messages import book_entry, check_choice, filters, invalid, parse, pick
from paykeel.devtools.sandbox.faults import OPERATIONS_BY_FAULT, Fault
from paykeel.devtools.sandbox.fields import Amount, AnyCaseCurrency, LoopbackAddress, StrictJson, Text
from paykeel.devtools.sandbox.records import Card, Operation, Scenario, new_id
from paykeel.devtools.sandbox.world import World

REQUEST_FIELDS = ("operation", "method", "path", "idempotency_key", "body")
EVENT_FIELDS = ("id", "type", "object_id", "delivered", "tries")


class NewToken(StrictJson):
    connector: str
    scenario: Scenario
    method: Literal["card", "ach"] = "card"
    exp_month: Annotated[int, Field(ge=1, le=12)] = 12
    exp_year: Annotated[int, Field(ge=2000, le=2099)] = 2099


class AccountSettings(StrictJson):
    """A field that is left out keeps its present value."""

    connector: str
    api_key: Text
    webhook_url: LoopbackAddress | None = None
    webhook_secret: Text = ""
    idempotency: bool = True


class NewFault(StrictJson):
    connector: str | None = None
    api_key: Text | None = None
    operation: str
    fault: str
    times: Annotated[int, Field(gt=0, lt=2**63)] | None = 1
    seconds: Annotated[float, Field(ge=0, le=86_400)] | None = None
    status: Annotated[int, Field(ge=400, le=599)] | None = None
    amount: Amount | None = None
    currency: AnyCaseCurrency | None = None


class State:
    def __init__(self, world: World) -> None:
        self._world = world

    async def create_token(self, request: web.Request) -> web.Response:
        asked = parse(NewToken, await request.read())
        check_choice("connector", asked.connector, self._world.providers)
        token = self._world.providers[asked.connector].new_token()
        self._world.books.cards.save(Card(id=token, **asked.model_dump()))
        return web.json_response({"token": token}, status=201)

    async def put_account(self, request: web.Request) -> web.Response:
        asked = parse(AccountSettings, await request.read())
        check_choice("connector", asked.connector, self._world.providers)
        account = self._world.books.account(asked.connector, asked.api_key)
        account = replace(account, **asked.model_dump(exclude_unset=True))
        self._world.books.accounts.save(account)
        self._world.webhooks.resume(account.api_key)
        return web.json_response(pick(account, *AccountSettings.model_fields))

    async def add_fault(self, request: web.Request) -> web.Response:
        asked = parse(NewFault, await request.read())
        check_choice("connector", asked.connector, self._world.providers)
        check_choice("fault", asked.fault, OPERATIONS_BY_FAULT)
        check_choice(f"operation of {asked.fault}", asked.operation, OPERATIONS_BY_FAULT[asked.fault])
        if asked.fault == "misreport" and asked.amount is None and asked.currency is None:
            raise invalid("misreport: needs an amount, a currency or both")
        fault = Fault(
            id=new_id("fault"),
            connector=asked.connector,
            api_key=asked.api_key,
            operation=asked.operation,
            kind=asked.fault,
            times=asked.times,
            seconds=asked.seconds,
            status=asked.status or 500,
            amount=asked.amount,
            currency=asked.currency and asked.currency.upper(),
        )
        self._world.faults.add(fault)
        return web.json_response(asked.model_dump(), status=201)

    async def clear_faults(self, request: web.Request) -> web.Response:
        self._world.faults.clear(filters(request, "api_key").get("api_key"))
        return web.json_response({})

    async def list_entries(self, request: web.Request) -> web.Response:
        criteria = filters(request, "connector", "api_key", "order")
        check_choice("connector", criteria.get("connector"), self._world.providers)
        books = self._world.books
        entries = {
            "charges": [book_entry(charge) for charge in books.charges.where(**criteria)],
            "refunds": [book_entry(refund) for refund in books.refunds.where(**criteria)],
            "disputes": [book_entry(dispute) for dispute in books.disputes.where(**criteria)],
        }
        return web.json_response(entries)

    async def list_requests(self, request: web.Request) -> web.Response:
        criteria = filters(request, "api_key", "operation")
        check_choice("operation", criteria.get("operation"), get_args(Operation))
        logged = self._world.books.requests.where(**criteria)
        return web.json_response({"data": [pick(each, *REQUEST_FIELDS) for each in logged]})

    async def list_events(self, request: web.Request) -> web.Response:
        events = self._world.books.events.where(**filters(request, "api_key", "order"))
        return web.json_response({"data": [pick(event, *EVENT_FIELDS) for event in events]})
