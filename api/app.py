import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

import uvicorn
from fastapi import Depends, FastAPI
from fastapi.responses import RedirectResponse

from api.events.feed import webhooks
from api.http.admission import Admission, RateLimiter
from api.http.backend import Backend
from api.http.connections import protocol_with
from api.http.description import corrected
from api.http.key_guesses import KeyGuesses
from api.http.problems import handle_errors
from api.http.queries import check_query
from api.http.read_keys import ReadKeyRedaction
from api.http.tracing import Tracing
from api.routes import KEYED_ROUTERS, OPEN_ROUTERS
from paykeel.connectors.gateway import Gateway
from paykeel.merchants.quotas import count_call
from paykeel.runtime import temporal
from paykeel.runtime.dispatcher import Dispatcher
from paykeel.runtime.http import HttpClient
from paykeel.runtime.settings import Settings
from paykeel.wiring import open_database

_DESCRIPTION = """Money moves at most once, and nothing accepted is left hanging.

Amounts are integers in ISO 4217 minor units. Send an `Idempotency-Key` with every POST, and repeat the
request under the same key whenever you get no answer, or a 5xx."""

# Longer than a load balancer's idle timeout, so that we never close a connection that it is about to use.
_KEEP_ALIVE = 75


class Api(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is None:
            self.openapi_schema = corrected(super().openapi())
        return self.openapi_schema


def create_app(settings: Settings) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        # Connect lazily, because the API accepts requests while Temporal is down.
        dispatcher = Dispatcher(await temporal.connect(lazy=True))
        database = open_database(settings, dispatcher)
        http, counter = HttpClient(), partial(count_call, database)
        gateway = Gateway(http, settings.provider_timeout, settings.provider_concurrency, counter)
        admission, uploads, downloads = (Admission(settings.api_concurrency) for _ in range(3))
        app.state.backend = Backend(
            database, dispatcher, gateway, RateLimiter(), admission, uploads, downloads, KeyGuesses(database)
        )
        yield
        await dispatcher.drain()
        await http.close()
        await database.close()

    app = Api(
        title="Paykeel",
        version=version("paykeel"),
        description=_DESCRIPTION,
        lifespan=lifespan,
        webhooks=webhooks,
        redoc_url=None,
        redirect_slashes=False,
        strict_content_type=False,
        generate_unique_id_function=lambda route: route.name,
    )
    for router in KEYED_ROUTERS:
        app.include_router(router, dependencies=[Depends(check_query)])
    for router in OPEN_ROUTERS:
        app.include_router(router)
    app.get("/", include_in_schema=False)(lambda: RedirectResponse("/docs"))
    app.add_middleware(ReadKeyRedaction)
    app.add_middleware(Tracing)
    handle_errors(app)
    return app


def run(settings: Settings, listener: socket.socket) -> None:
    serve(create_app(settings), settings, listener)


def serve(app: FastAPI, settings: Settings, listener: socket.socket) -> None:
    config = uvicorn.Config(
        app,
        http=protocol_with(settings.header_timeout),
        ws="none",
        log_config=None,
        access_log=False,
        server_header=False,
        proxy_headers=bool(settings.trusted_proxies),
        forwarded_allow_ips=[str(network) for network in settings.trusted_proxies],
        timeout_keep_alive=_KEEP_ALIVE,
        timeout_graceful_shutdown=round(settings.first_outcome_wait + 2 * settings.database_timeout),
    )
    uvicorn.Server(config).run([listener])
