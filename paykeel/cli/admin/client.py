"""Finds the API and the admin key, and calls it."""

import getpass
import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from paykeel.cli.local import DEFAULT_DATA_DIR
from paykeel.domain.errors import Failure

_PAGE = 100


def path_of(*segments: str) -> str:
    """Ids are typed by people, so each stays one segment whatever it holds."""
    return "/admin/" + "/".join(quote(each, safe="").replace(".", "%2E") or "-" for each in segments)


def call(method: str, path: str, **fields: object) -> Any:
    """Fields that are None are left out. They are the query of a GET, and otherwise the body."""
    import httpx

    url, key = _find_api()
    given: dict[str, Any] = {name: value for name, value in fields.items() if value is not None}
    try:
        response = httpx.request(
            method,
            url.rstrip("/") + path,
            headers={"Authorization": f"Bearer {key}", "Paykeel-Operator": _operator_name()},
            params=given if method == "GET" else None,
            json=None if method == "GET" else given,
            timeout=60,
        )
        answer = response.json()
    except (httpx.HTTPError, httpx.InvalidURL, ValueError) as error:
        cause = f"No answer from Paykeel at {url} ({type(error).__name__})."
        raise Failure(f"{cause} Check that it is running, and PAYKEEL_API_URL.") from None
    if not response.is_success:
        field = f"{answer['field']}: " if "field" in answer else ""
        raise Failure(f"{field}{answer.get('detail')} ({answer.get('code', response.status_code)})")
    return answer


def items(path: str, limit: int, **filters: object) -> Iterator[dict[str, Any]]:
    cursor = None
    while limit > 0:
        page = call("GET", path, limit=min(limit, _PAGE), cursor=cursor, **filters)
        yield from page["data"]
        cursor = page["next_cursor"]
        limit = limit - len(page["data"]) if cursor else 0


def _find_api() -> tuple[str, str]:
    url, key = os.environ.get("PAYKEEL_API_URL"), os.environ.get("PAYKEEL_ADMIN_KEY")
    if key:
        return url or "http://127.0.0.1:8400", key
    dev_file = Path(os.environ.get("PAYKEEL_DATA_DIR") or DEFAULT_DATA_DIR) / "dev.json"
    if url or not dev_file.is_file():
        raise Failure(
            "Set PAYKEEL_ADMIN_KEY and PAYKEEL_API_URL, or PAYKEEL_DATA_DIR to a running dev's folder."
        )
    dev = json.loads(dev_file.read_bytes())
    return dev["api_url"], dev["admin_key"]


def _operator_name() -> str:
    try:
        name = os.environ.get("PAYKEEL_OPERATOR") or getpass.getuser()
    except (KeyError, OSError):
        name = "admin"
    return re.sub(r"[^!-~]", "_", name)[:64]
