"""What one API process holds, and how a route gets at it."""

from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, Request

from api.http.admission import Admission
from api.http.key_guesses import KeyGuesses
from api.http.rate_limits import RateLimiter
from paykeel.connectors.gateway import Gateway
from paykeel.db.database import Database
from paykeel.runtime.dispatcher import Dispatcher


@dataclass(frozen=True)
class Backend:
    database: Database
    dispatcher: Dispatcher
    # For the read-only calls that an operator waits for. Calls that move money are a workflow's.
    gateway: Gateway
    webhook_rates: RateLimiter
    admission: Admission
    # Apart, so that slow senders bar no payment.
    uploads: Admission
    key_guesses: KeyGuesses
    # By an API key's hash: its merchant, as last looked up. It only says whose share a request comes out of.
    key_owners: dict[bytes, str] = field(default_factory=dict)


async def backend_of(request: Request) -> Backend:
    backend: Backend = request.app.state.backend
    return backend


BackendDep = Annotated[Backend, Depends(backend_of)]
