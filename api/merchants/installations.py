"""The inbound requests of an installation: the merchant's browser, and the provider's health check."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request
from fastapi.responses import PlainTextResponse
from pydantic import ValidationError

from api.http.auth import actor_of
from api.http.backend import BackendDep
from api.http.bodies import read_bytes
from api.http.problems import HttpError
from paykeel.connectors import CallFailed, FailureCode, ProviderClient, Result, Unreadable
from paykeel.connectors.installing import Installable
from paykeel.db.database import Database
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.domain.errors import InvalidInput, NotFound, RequestError
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.merchants import installations
from paykeel.merchants.installations import INSTALLABLE, InstallRequest
from paykeel.merchants.tables import Installation, InstallationStatus
from paykeel.runtime.http import HttpClient

CALLBACK_PATH = "/installations/callback"

router = APIRouter(tags=["Installations"])


@router.get(CALLBACK_PATH, response_class=PlainTextResponse)
async def finish_installation(
    request: Request, backend: BackendDep, token: Annotated[str, Query(min_length=1, max_length=2000)]
) -> str:
    """The provider sends the merchant's browser here after approval. Reload the page to retry a failure."""
    database, actor = backend.database, actor_of(request, "provider:installation")
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        claimed = await installations.claim_exchange(unit, token)
    if claimed.status is not InstallationStatus.INSTALLED:
        try:
            async with calling_as_app(database, claimed) as (connector, client):
                credentials = await connector.collect_credentials(token, client)
        except RequestError as error:
            async with database.transaction(actor, ALL_MERCHANTS) as unit:
                await installations.fail_exchange(unit, claimed, error.message)
            message = "The installation did not finish. Reload this page, or ask for a new link."
            raise HttpError(502, "installation_failed", message) from None
        async with database.transaction(actor, ALL_MERCHANTS) as unit:
            await installations.finish(unit, claimed, credentials)
    return "The app is installed. You can close this page."


@router.post("/installations/{connector}/health_check")
async def answer_health_check(request: Request, backend: BackendDep, connector: str) -> dict[str, Any]:
    """Give this to the provider as the app's validation URL. Only an installation under way is answered."""
    if connector not in INSTALLABLE:
        raise NotFound("installable connector")
    try:
        check = INSTALLABLE[connector].read_health_check(await read_bytes(request))
    except Unreadable:
        raise HttpError(400, "unreadable_event", "The body is not a health check: it names no app.") from None
    actor = actor_of(request, "provider:installation")
    async with backend.database.transaction(actor, ALL_MERCHANTS) as unit:
        installation = await installations.accept_health_check(unit, connector, check)
    return INSTALLABLE[connector].answer_health_check(str(installation.external_id), installation.name)


@asynccontextmanager
async def calling_as_app(
    database: Database, subject: InstallRequest | Installation
) -> AsyncIterator[tuple[Installable, ProviderClient[Any]]]:
    """Yield a client with the app's credentials. A failed call is raised as a RequestError."""
    connector = INSTALLABLE[subject.connector](subject.config)
    try:
        app = connector.app_model.model_validate(await database.secrets.read(subject.app_secret_ref))
    except SecretUnavailable as error:
        raise InvalidInput("secret_unavailable", str(error), field="app_secret_ref") from None
    except ValidationError as error:
        names = ", ".join(sorted({str(fault["loc"][0]) for fault in error.errors()}))
        message = f"The secret lacks a usable {names}."
        raise InvalidInput("secret_unavailable", message, field="app_secret_ref") from None
    http = HttpClient()
    base_url, timeout = str(connector.config.base_url), database.settings.provider_timeout
    try:
        yield connector, ProviderClient(connector.name, http, base_url, app, timeout)
    except CallFailed as failure:
        raise _error_for(failure) from None
    finally:
        await http.close()


def _error_for(failure: CallFailed) -> RequestError:
    outcome = failure.outcome
    if outcome.failure_code is FailureCode.PROVIDER_CREDENTIALS:
        message = "The provider refused the app's credentials."
        return InvalidInput("provider_credentials", message, field="app_secret_ref")
    if outcome.result is Result.REJECTED:
        return HttpError(502, "provider_rejected", f"The provider refused: {outcome.details.response_text}")
    return HttpError(502, "provider_unavailable", f"The provider gave no usable answer ({outcome.fault}).")
