"""Receives a provider's answer from the buyer's browser. It can be forged, so only a look-up follows."""

from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse, RedirectResponse

from api.http.auth import buyer_of
from api.http.backend import Backend, BackendDep
from api.http.bodies import read_bytes
from api.provider_events.webhooks import refusing_unverified, take_hint
from paykeel.db.tenancy import TenantScope
from paykeel.domain.callbacks import may_redirect
from paykeel.domain.errors import NotFound
from paykeel.domain.progress import Step
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments import look_ups
from paykeel.payments.tables import Payment
from paykeel.provider_events.receive import callback_event, primary_id_of

router = APIRouter(tags=["Provider webhooks"])

_MAX_FIELDS = 200


@router.post("/callbacks/{payment_id}", status_code=303, response_class=RedirectResponse)
async def receive_callback(request: Request, backend: BackendDep, payment_id: str) -> Response:
    """Receives the provider's form, triggers a look-up, and redirects the buyer to the `return_url`."""
    return await _receive(request, backend, payment_id, token="")


@router.post("/callbacks/{payment_id}/{token}", status_code=303, response_class=RedirectResponse)
async def receive_checkout_callback(
    request: Request, backend: BackendDep, payment_id: str, token: str
) -> Response:
    """The callback for a payment on the hosted page. Only the right token redirects back to the page."""
    return await _receive(request, backend, payment_id, token)


async def _receive(request: Request, backend: Backend, payment_id: str, token: str) -> Response:
    actor, scope = buyer_of(request), TenantScope()
    pairs = (await read_bytes(request)).decode(errors="replace").split("&", _MAX_FIELDS)[:_MAX_FIELDS]
    async with backend.database.transaction(actor, scope) as unit:
        payment = await unit.get(Payment, payment_id)
        account = await unit.get(ConnectorAccount, payment.connector_account_id)
        primary_id = await primary_id_of(unit, payment)
        look_up = primary_id and await look_ups.prepare_look_up(unit, Step(payment.id, primary_id))
    if not (primary_id and look_up):
        raise NotFound(Payment.noun)
    provider, operation = look_up.provider, look_up.operation
    with refusing_unverified(account):
        provider.connector.verify_callback(
            operation, dict(parse_qsl("&".join(pairs))), await provider.secret()
        )
    async with backend.database.transaction(actor, scope) as unit:
        await take_hint(backend, unit, account, callback_event(primary_id), payment.id)
    if operation.return_url and may_redirect(payment.id, operation.return_url, token):
        return RedirectResponse(operation.return_url, 303)
    return PlainTextResponse("Thank you. You can close this page.")
