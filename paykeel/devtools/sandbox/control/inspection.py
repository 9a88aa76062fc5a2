"""Control routes that list the books, the requests received and the events sent."""

from typing import get_args

from aiohttp import web

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.control.messages import book_entry, check_choice, filters, pick
from paykeel.devtools.sandbox.providers import PROVIDERS
from paykeel.devtools.sandbox.records import Operation

REQUEST_FIELDS = ("operation", "method", "path", "idempotency_key", "body")
EVENT_FIELDS = ("id", "type", "object_id", "delivered", "tries")


class Inspection:
    def __init__(self, books: Books) -> None:
        self._books = books

    async def list_entries(self, request: web.Request) -> web.Response:
        criteria = filters(request, "connector", "api_key", "order")
        check_choice("connector", criteria.get("connector"), [provider.name for provider in PROVIDERS])
        return web.json_response(
            {
                "charges": [book_entry(charge) for charge in self._books.charges.where(**criteria)],
                "refunds": [book_entry(refund) for refund in self._books.refunds.where(**criteria)],
                "disputes": [book_entry(dispute) for dispute in self._books.disputes.where(**criteria)],
            }
        )

    async def list_requests(self, request: web.Request) -> web.Response:
        criteria = filters(request, "api_key", "operation")
        check_choice("operation", criteria.get("operation"), get_args(Operation))
        logged = self._books.requests.where(**criteria)
        return web.json_response({"data": [pick(each, *REQUEST_FIELDS) for each in logged]})

    async def list_events(self, request: web.Request) -> web.Response:
        events = self._books.events.where(**filters(request, "api_key", "order"))
        return web.json_response({"data": [pick(event, *EVENT_FIELDS) for event in events]})
