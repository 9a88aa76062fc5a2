"""Finds the API and the admin key, and calls it."""

import getpass
import json
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO
from urllib.parse import quote
from uuid import uuid4

from paykeel.cli.local import DEFAULT_DATA_DIR
from paykeel.domain.errors import Failure

if TYPE_CHECKING:
    import httpx

_PAGE = 100
_JSON, _PROBLEM = "application/json", "application/problem+json"
_LOOPBACK = ("127.0.0.1", "::1", "localhost")


@dataclass
class _Keys:
    """The Idempotency-Keys of one run of a command. A repeat with the same `base` sends the same keys."""

    base: str = field(default_factory=lambda: uuid4().hex)
    used: int = 0

    def next(self) -> str:
        self.used += 1
        return self.base if self.used == 1 else f"{self.base[:240]}/{self.used}"


_keys = _Keys()


def use_idempotency_key(key: str | None) -> None:
    """Starts a command's run, with the operator's idempotency key or a new one."""
    if key is not None and not re.fullmatch(r"[!-~]{1,255}", key):
        raise Failure("An idempotency key is 1 to 255 ASCII characters, with no spaces.")
    _keys.base, _keys.used = key or uuid4().hex, 0


def idempotency_key() -> str:
    return _keys.base


def path_of(*segments: str) -> str:
    """Builds an `/admin` path. Ids are user input, so each is escaped to stay one segment."""
    quoted = (quote(each, safe="", errors="replace").replace(".", "%2E") for each in segments)
    return "/admin/" + "/".join(each or "-" for each in quoted)


def call(method: str, path: str, /, **fields: object) -> Any:
    """Calls the API. `fields` that are not None are the query of a GET, and otherwise the body."""
    with _exchange(method, path, fields) as response:
        return json.loads(response.read())


def delete(path: str) -> None:
    with _exchange("DELETE", path, {}):
        pass


def download(path: str, file: BinaryIO, **query: object) -> None:
    with _exchange("GET", path, query) as response:
        file.writelines(response.iter_bytes())


@contextmanager
def _exchange(method: str, path: str, fields: Mapping[str, object]) -> Iterator["httpx.Response"]:
    import httpx

    url, key = _find_api()
    given: dict[str, Any] = {name: value for name, value in fields.items() if value is not None}
    try:
        body = json.dumps(given, ensure_ascii=False, allow_nan=False).encode()
    except ValueError:
        raise Failure("An argument holds text that is not UTF-8, or a number that is not finite.") from None
    headers = {"Authorization": f"Bearer {key}", "Paykeel-Operator": operator_name(), "Content-Type": _JSON}
    if method == "POST":
        headers["Idempotency-Key"] = _keys.next()
    try:
        with httpx.stream(
            method,
            url.rstrip("/") + path,
            headers=headers,
            params=given if method == "GET" else None,
            content=None if method == "GET" else body,
            timeout=60,
            # A proxy could not reach this machine's loopback, and must not see the key.
            trust_env=httpx.URL(url).host not in _LOOPBACK,
        ) as response:
            _require_success(url, response)
            yield response
    except (httpx.HTTPError, httpx.InvalidURL, ValueError) as error:
        cause = f"No answer from Paykeel at {url} ({type(error).__name__})."
        if method != "GET" and isinstance(
            error, httpx.ReadError | httpx.WriteError | httpx.ReadTimeout | httpx.RemoteProtocolError
        ):
            raise Failure(f"{cause} {_how_to_repeat(method)}") from None
        raise Failure(f"{cause} Check that it is running, and PAYKEEL_API_URL.") from None


def _require_success(url: str, response: "httpx.Response") -> None:
    media_type = response.headers.get("content-type", "").partition(";")[0]
    is_in_doubt = response.is_server_error and response.request.method != "GET"
    if media_type not in ((_JSON, "text/csv") if response.is_success else (_PROBLEM,)):
        # A proxy may have given up after passing the request on.
        advice = _how_to_repeat(response.request.method) if is_in_doubt else "Check PAYKEEL_API_URL."
        raise Failure(f"{url} answered {response.status_code}, and is not Paykeel. {advice}")
    if not response.is_success:
        problem = json.loads(response.read())
        at_fault = f"{problem['field']}: " if "field" in problem else ""
        advice = f" {_how_to_repeat(response.request.method)}" if is_in_doubt else ""
        raise Failure(f"{at_fault}{problem['detail']} ({problem['code']}){advice}")


def _how_to_repeat(method: str) -> str:
    if method != "POST":
        return "It may have been carried out, and is safe to repeat."
    return f"It may have been carried out. Repeat it as `paykeel --idempotency-key={_keys.base} …`."


def items(path: str, limit: int, **filters: object) -> Iterator[dict[str, Any]]:
    cursor = None
    while limit > 0:
        page = call("GET", path, limit=min(limit, _PAGE), cursor=cursor, **filters)
        if unreadable := page.get("unreadable"):
            print(f"Left out, since Paykeel cannot read them: {', '.join(unreadable)}", file=sys.stderr)
        yield from page["data"]
        cursor = page["next_cursor"]
        limit = limit - len(page["data"]) if cursor else 0


def dev_folder() -> Path:
    return Path(os.environ.get("PAYKEEL_DATA_DIR") or DEFAULT_DATA_DIR)


def _find_api() -> tuple[str, str]:
    url, key = os.environ.get("PAYKEEL_API_URL"), os.environ.get("PAYKEEL_ADMIN_KEY", "").strip()
    if not (key.isascii() and key.isprintable()):
        raise Failure("PAYKEEL_ADMIN_KEY is wrong. It must be printable ASCII.")
    if key:
        return url or "http://127.0.0.1:8400", key
    dev_file = dev_folder() / "dev.json"
    if url:
        raise Failure("PAYKEEL_API_URL is set, so set PAYKEEL_ADMIN_KEY too.")
    try:
        dev = json.loads(dev_file.read_bytes())
        return dev["api_url"], dev["admin_key"]
    except (OSError, ValueError, LookupError, TypeError):
        advice = "Set PAYKEEL_ADMIN_KEY and PAYKEEL_API_URL, or PAYKEEL_DATA_DIR to a running dev's folder."
        raise Failure(f"Cannot read {dev_file}. {advice}") from None


def operator_name() -> str:
    try:
        name = os.environ.get("PAYKEEL_OPERATOR") or getpass.getuser()
    except (KeyError, OSError):
        name = "admin"
    return re.sub(r"[^!-~]", "_", name)[:64]
