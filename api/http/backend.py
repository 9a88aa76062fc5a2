"""The shared resources of one API process, and the dependency that gives them to routes."""

from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, Request

from api.http.admission import Admission, RateLimiter
from api.http.key_guesses import KeyGuesses
from paykeel.connectors.gateway import Gateway
from paykeel.db.database import Database
from paykeel.runtime.dispatcher import Dispatcher


@dataclass(frozen=True)
class Backend:
    database: Database
    dispatcher: Dispatcher
    # Only for read-only calls that an operator waits for. Workflows make all calls that move money.
    gateway: Gateway
    webhook_rates: RateLimiter
    admission: Admission
    # A separate limit, so that slow uploads cannot block payments.
    uploads: Admission
    # The same for PDFs, which wait their turn to be rendered.
    downloads: Admission
    key_guesses: KeyGuesses
    # The merchant id for each API key hash. It only picks whose admission share is used, and grants nothing.
    key_owners: dict[bytes, str] = field(default_factory=dict)


async def backend_of(request: Request) -> Backend:
    backend: Backend = request.app.state.backend
    return backend


BackendDep = Annotated[Backend, Depends(backend_of)]
