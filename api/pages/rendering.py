"""Renders templates with escaping and security headers, and serves static assets."""

from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from api.http.bodies import read_bytes
from paykeel.domain.errors import NotFound
from paykeel.domain.text import storable

router = APIRouter()

PRIVATE = {"Cache-Control": "no-store", "Referrer-Policy": "no-referrer", "X-Content-Type-Options": "nosniff"}

_MEDIA_TYPES = {"css": "text/css", "js": "text/javascript"}
_ASSETS = {each.name: each for each in (files("api.pages") / "assets").iterdir()}
_TEMPLATES = Environment(
    loader=PackageLoader("api.pages"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_MAX_FIELDS = 50


@router.get("/assets/{name}")
async def get_asset(name: str) -> Response:
    if name not in _ASSETS:
        raise NotFound("file")
    headers = {"Cache-Control": "max-age=300", "X-Content-Type-Options": "nosniff"}
    return Response(
        _ASSETS[name].read_bytes(), headers=headers, media_type=_MEDIA_TYPES[name.rpartition(".")[2]]
    )


def render(
    template: str,
    values: Mapping[str, Any],
    *,
    status: int = 200,
    origins: Sequence[str] = (),
    inline_styles: bool = False,
) -> HTMLResponse:
    """Render a page whose CSP forbids inline scripts, and allows only this origin and `origins`."""
    sources = " ".join(["'self'", *origins])
    policy = [
        "default-src 'none'",
        *(f"{kind} {sources}" for kind in ("script-src", "connect-src", "frame-src", "form-action")),
        f"style-src {sources}" + (" 'unsafe-inline'" if inline_styles else ""),
        f"img-src {sources} data:",
        "frame-ancestors 'none'",
        "base-uri 'none'",
    ]
    headers = {**PRIVATE, "Content-Security-Policy": "; ".join(policy), "X-Robots-Tag": "noindex"}
    return HTMLResponse(_TEMPLATES.get_template(template).render(values), status, headers)


async def read_form(request: Request) -> dict[str, str]:
    """Return the form's fields, trimmed, without the empty ones."""
    pairs = (await read_bytes(request)).decode(errors="replace").split("&", _MAX_FIELDS)[:_MAX_FIELDS]
    return {name: storable(value).strip() for name, value in parse_qsl("&".join(pairs)) if value.strip()}
