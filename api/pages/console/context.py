"""A signed-in operator's request: authentication, form checks and rendering."""

import hmac
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import Depends, Request, Response
from fastapi.responses import RedirectResponse
from fastapi.routing import APIRoute

from api.http.auth import Caller, actor_of
from api.http.backend import BackendDep
from api.http.problems import HttpError, status_of
from api.pages.rendering import PRIVATE, read_form, render
from paykeel.db.pages import Rows, Window, read_page
from paykeel.db.rows import EntityT
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork
from paykeel.domain.errors import RequestError
from paykeel.domain.money import display
from paykeel.domain.text import storable
from paykeel.operations.console.search import is_id
from paykeel.operations.console.sessions import operator_of
from paykeel.runtime.clock import now
from paykeel.runtime.dispatcher import has_workflow

HOME = "/console"
COOKIE = "paykeel_console"
PAGE_SIZE = 50

_MAX_PARAMETER = 300


class SignedOut(Exception):
    pass


@dataclass(frozen=True)
class ConsoleRequest(Caller):
    request: Request
    token: str
    form: Mapping[str, str]
    # Ids of records that could not be read. The page lists them at the top.
    unreadable: list[str] = field(default_factory=list)

    @property
    def form_token(self) -> str:
        """The CSRF token. Only a page that was rendered for this session has it."""
        return hmac.digest(self.token.encode(), b"form", "sha256").hex()

    def parameter(self, name: str) -> str:
        return storable(self.request.query_params.get(name, ""))[:_MAX_PARAMETER].strip()

    async def read_page(
        self, unit: UnitOfWork, entity: type[EntityT], *conditions: Any, **equal: Any
    ) -> Rows[EntityT]:
        window = Window(PAGE_SIZE, self.parameter("cursor") or None)
        page = await read_page(unit, entity, window, *conditions, **equal)
        self.unreadable.extend(page.unreadable)
        return page

    def link_with(self, **parameters: object) -> str:
        return "?" + urlencode({**self.request.query_params, **parameters})

    def workflow_url(self, record_id: str) -> str | None:
        """Link to all runs with this id in the Temporal UI, since the relay can start more than one."""
        namespace = self.backend.database.settings.temporal_ui_url
        if namespace is None or not has_workflow(record_id):
            return None
        return f"{str(namespace).rstrip('/')}/workflows?" + urlencode({"query": f'WorkflowId="{record_id}"'})

    def show(self, template: str, **values: Any) -> Response:
        helpers = {"console": self, "money": display, "is_id": is_id, "now": now()}
        return render(f"console/{template}.html", helpers | values)


def go_to(path: str) -> Response:
    """Redirect after a form, so that a refresh does not resubmit it."""
    return RedirectResponse(f"{HOME}{path}", 303, PRIVATE)


def refuse_other_sites(request: Request) -> None:
    if request.headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
        raise _forged()


def _forged() -> RequestError:
    return HttpError(403, "forged_form", "This form is not from a page of this session. Load the page again.")


async def _console_request(request: Request, backend: BackendDep) -> ConsoleRequest:
    token = request.cookies.get(COOKIE, "")
    async with backend.database.transaction(actor_of(request, "anonymous")) as unit:
        operator = await operator_of(unit, token)
    if operator is None:
        raise SignedOut
    is_form = request.method == "POST"
    form = await read_form(request) if is_form else {}
    console = ConsoleRequest(
        backend, actor_of(request, f"operator:{operator}"), ALL_MERCHANTS, request, token, form
    )
    if is_form:
        refuse_other_sites(request)
        if not hmac.compare_digest(form.get("form_token", "").encode(), console.form_token.encode()):
            raise _forged()
    return console


ConsoleDep = Annotated[ConsoleRequest, Depends(_console_request)]


class ConsoleRoute(APIRoute):
    """Renders errors as HTML pages instead of problem documents."""

    def get_route_handler(self) -> Callable[[Request], Any]:
        handle: Callable[[Request], Awaitable[Response]] = super().get_route_handler()

        async def handle_for_a_browser(request: Request) -> Response:
            try:
                return await handle(request)
            except SignedOut:
                return go_to("/sign_in")
            except RequestError as error:
                message, status = error.message, status_of(error)
            except UNAVAILABLE:
                message, status = "The database is unavailable. Try again in a moment.", 503
            return render("console/refused.html", {"message": message}, status=status)

        return handle_for_a_browser
