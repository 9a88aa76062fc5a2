"""The hosted page. Its URL is its only credential. A form chooses how to pay, but never the amount."""

from collections.abc import Awaitable, Callable, Mapping
from contextlib import AbstractAsyncContextManager, ExitStack, suppress
from typing import cast

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse
from sqlalchemy import select

from api.checkouts.last_attempt import wait_for, with_provider_check
from api.http.admission import Overloaded
from api.http.auth import Caller, buyer_of
from api.http.backend import Backend, BackendDep
from api.http.first_outcome import await_first_outcome
from api.pages import checkout_form
from api.pages.checkout_page import Page, render_gone
from api.pages.rendering import PRIVATE, read_form
from paykeel.checkouts.abandon import ProviderChecks, look_up_on_return, new_attempt
from paykeel.checkouts.create import token_hash
from paykeel.checkouts.discounts import try_code
from paykeel.checkouts.pay import pay_checkout
from paykeel.checkouts.tables import Checkout
from paykeel.checkouts.upsell import create_upsell
from paykeel.db.tenancy import TenantScope
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork
from paykeel.domain.errors import Conflict, NotFound, RequestError
from paykeel.runtime import requester

router = APIRouter(prefix="/pay/{token}")

# Errors from a form that was sent twice, or from a stale tab. The buyer just gets the current page.
_STALE_FORM_CODES = ("outcome_pending", "wrong_status")


@router.get("")
async def show_page(request: Request, backend: BackendDep, token: str) -> Response:
    # A buyer who is back from the bank must not depend on a webhook to see that they have paid.
    with suppress(NotFound, *UNAVAILABLE):
        async with _transaction(request, backend) as unit:
            checkout = await _find(unit, token)
            payment_id = checkout.payment_id if checkout.is_open else None
            look_up = await look_up_on_return(unit, payment_id) if payment_id else None
        if look_up:
            await wait_for(Caller(backend, buyer_of(request), TenantScope()), look_up)
    return await _show(request, backend, token)


@router.get("/state")
async def get_state(request: Request, backend: BackendDep, token: str) -> Response:
    async with _transaction(request, backend) as unit:
        page = await Page.of(unit, await _find(unit, token))
    return JSONResponse({"state": page.state}, headers=PRIVATE)


@router.get("/card.js")
async def get_card_module(request: Request, backend: BackendDep, token: str) -> Response:
    async with _transaction(request, backend) as unit:
        entry = await (await Page.of(unit, await _find(unit, token))).card_entry()
    if entry is None:
        raise NotFound("card form")
    return Response(entry.module.read_bytes(), headers=PRIVATE, media_type="text/javascript")


@router.post("")
async def submit(request: Request, backend: BackendDep, token: str) -> Response:
    form, address = await read_form(request), request.client.host if request.client else None

    async def pay(unit: UnitOfWork, checkout: Checkout, checks: ProviderChecks) -> Checkout:
        tries_seen = checkout_form.tries_seen(form)
        async with new_attempt(unit, checkout.id, checks, tries_seen=tries_seen):
            await pay_checkout(
                unit, checkout, await checkout_form.read_attempt(unit, checkout, form, address)
            )
        return checkout

    return await _carry_out(request, backend, token, pay, form)


@router.post("/code")
async def submit_code(request: Request, backend: BackendDep, token: str) -> Response:
    code = (await read_form(request)).get("code", "")[:100]

    async def apply(unit: UnitOfWork, checkout: Checkout, _: ProviderChecks) -> Checkout:
        await try_code(unit, checkout.id, code)
        return checkout

    return await _carry_out(request, backend, token, apply, {})


@router.post("/upsell")
async def accept_upsell(request: Request, backend: BackendDep, token: str) -> Response:
    async def buy(unit: UnitOfWork, checkout: Checkout, _: ProviderChecks) -> Checkout:
        return await create_upsell(unit, checkout.id, checkout.upsell_price_id or "")

    response = await _carry_out(request, backend, token, buy, {})
    return response if response.status_code in (303, 503) else _redirect(request, token)


async def _carry_out(
    request: Request,
    backend: Backend,
    token: str,
    command: Callable[[UnitOfWork, Checkout, ProviderChecks], Awaitable[Checkout]],
    form: Mapping[str, str],
) -> Response:
    """Run the command and redirect, so that a refresh does not resubmit the form."""
    buyer, admitted = Caller(backend, buyer_of(request), TenantScope()), ExitStack()

    async def run(checks: ProviderChecks) -> str:
        async with buyer.transaction() as unit:
            checkout = await _find(unit, token)
            if not checks:
                # Take the admission slot only on the first run. It counts against the merchant's share.
                requester.NAME.set(checkout.merchant_id)
                admitted.enter_context(backend.admission.slot())
            checkout = await command(unit, checkout, checks)
            work = unit.unschedule(unit.awaited or "")
        if work:
            await await_first_outcome(buyer, work, request.scope["received_at"])
        return unit.keys.decrypt(checkout.sealed_token)

    try:
        with admitted:
            next_token = await with_provider_check(buyer, run)
    except (Overloaded, *UNAVAILABLE):
        return _unavailable(request)
    except RequestError as error:
        if isinstance(error, Conflict) and error.code in _STALE_FORM_CODES and error.field == "status":
            return _redirect(request, token)
        return await _show(request, backend, token, error, form)
    return _redirect(request, next_token)


async def _show(
    request: Request,
    backend: Backend,
    token: str,
    error: RequestError | None = None,
    form: Mapping[str, str] | None = None,
) -> Response:
    try:
        async with _transaction(request, backend) as unit:
            return await (await Page.of(unit, await _find(unit, token))).render(error, form or {})
    except NotFound:
        return render_gone(_language_of(request), "not_found", 404)
    except UNAVAILABLE:
        return _unavailable(request)


def _unavailable(request: Request) -> Response:
    """Render a 503 page. Reloading it resubmits the form, which is safe."""
    page = render_gone(_language_of(request), "unavailable", 503)
    page.headers["Retry-After"] = "2"
    return page


def _language_of(request: Request) -> str:
    return "pt" if request.headers.get("accept-language", "").startswith("pt") else "en"


async def _find(unit: UnitOfWork, token: str) -> Checkout:
    if found := await unit.find(select(Checkout).filter_by(token_hash=token_hash(token))):
        return cast("Checkout", found[0])
    raise NotFound(Checkout.noun)


def _transaction(request: Request, backend: Backend) -> AbstractAsyncContextManager[UnitOfWork]:
    return backend.database.transaction(buyer_of(request))


def _redirect(request: Request, token: str) -> Response:
    """Redirect to a relative URL, since a proxy may serve Paykeel under a path prefix."""
    return RedirectResponse(
        f"../{token}" if request.url.path.endswith(("/upsell", "/code")) else f"./{token}", 303, PRIVATE
    )
