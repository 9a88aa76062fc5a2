import re

from fastapi import APIRouter, Request, Response

from api.http.auth import OPERATOR_NAME, actor_of, is_admin_key
from api.http.backend import BackendDep
from api.pages.console.context import COOKIE, HOME, ConsoleDep, ConsoleRoute, go_to, refuse_other_sites
from api.pages.rendering import read_form, render
from paykeel.operations.console import sessions

router = APIRouter(prefix=HOME, route_class=ConsoleRoute)

_LOOPBACK = ("127.0.0.1", "::1", "localhost")


@router.get("/sign_in")
async def show_sign_in() -> Response:
    return _form()


@router.post("/sign_in")
async def sign_in(request: Request, backend: BackendDep) -> Response:
    refuse_other_sites(request)
    form, settings = await read_form(request), backend.database.settings
    name = form.get("name", "")
    if settings.admin_key is None:
        return _form(name, "The console is closed, because PAYKEEL_ADMIN_KEY is not set.", 401)
    if not await is_admin_key(request, form.get("key", "").encode()):
        return _form(name, "That is not the admin key.", 401)
    if not re.fullmatch(OPERATOR_NAME, name):
        return _form(name, "Give a name of 1 to 64 ASCII characters.", 422)
    async with backend.database.transaction(actor_of(request, f"operator:{name}")) as unit:
        token = await sessions.open_session(unit, name)
    response = go_to("")
    # Except on loopback, the cookie is sent only over HTTPS.
    is_local = request.url.scheme == "http" and request.url.hostname in _LOOPBACK
    response.set_cookie(COOKIE, token, path=HOME, secure=not is_local, httponly=True, samesite="strict")
    return response


@router.post("/sign_out")
async def sign_out(console: ConsoleDep) -> Response:
    async with console.transaction() as unit:
        await sessions.close_session(unit, console.token)
    response = go_to("/sign_in")
    response.delete_cookie(COOKIE, path=HOME)
    return response


def _form(name: str = "", message: str | None = None, status: int = 200) -> Response:
    return render("console/sign_in.html", {"name": name, "message": message}, status=status)
