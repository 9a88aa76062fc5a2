"""Appmax's authentication and rate limits."""

import hashlib
import math
import time
from collections import defaultdict, deque
from dataclasses import dataclass
from urllib.parse import parse_qsl

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.appmax.settings import settings_of
from paykeel.devtools.sandbox.providers.appmax.wire import NAME, failure, refused
from paykeel.devtools.sandbox.records import Note, new_id

TOKEN_ROUTE = "/auth/oauth2/token"
# A ready-made client's rate limits are this many times Appmax's real ones.
HEADROOM = 1000

_READY_MADE = "ready-"
_CREDENTIAL_ROUTES = (TOKEN_ROUTE, "/app/authorize", "/app/client/generate")


@dataclass(frozen=True)
class Client:
    id: str
    secret: str
    api_key: str
    is_app: bool = False
    headroom: int = 1


def ready_made_client(api_key: str) -> Client:
    """Return the client that every account has without installing the app."""
    secret = hashlib.sha256(f"{NAME} {api_key}".encode()).hexdigest()
    return Client(_READY_MADE + api_key, secret, api_key, headroom=HEADROOM)


def issue_client(books: Books, client: Client) -> None:
    """Store the client, replacing any that was issued to its account before."""
    name = f"{NAME} client {client.api_key}"
    books.notes.save(
        Note(id=name, connector=NAME, api_key=client.api_key, kind="client", key=client.id, data=vars(client))
    )


def find_client(books: Books, client_id: str) -> Client | None:
    if client_id.startswith(_READY_MADE):
        return ready_made_client(client_id.removeprefix(_READY_MADE))
    note = books.notes.first(key=client_id, kind="client", connector=NAME)
    return Client(**note.data) if note else None


def bearer_of(books: Books, authorization: str) -> Client | None:
    token = books.notes.first(key=authorization.removeprefix("Bearer "), kind="access_token", connector=NAME)
    if token is None or token.data["expires_at"] < time.time():
        return None
    return find_client(books, token.data["client_id"])


def caller_of(books: Books, call: Call) -> Client | None:
    if call.route == TOKEN_ROUTE:
        return find_client(books, dict(parse_qsl(call.body)).get("client_id", ""))
    return bearer_of(books, call.headers.get("authorization", ""))


def grant_token(ctx: CallContext) -> Reply:
    form, client = dict(parse_qsl(ctx.call.body)), caller_of(ctx.books, ctx.call)
    if form.get("grant_type") != "client_credentials":
        raise refused(400, "Unsupported grant type")
    if client is None or form.get("client_secret") != client.secret:
        raise refused(401, "Invalid client")
    token, seconds = new_id("access"), settings_of(ctx.books, client.api_key).token_seconds
    data = {"client_id": client.id, "expires_at": time.time() + seconds}
    ctx.save_note(token, "access_token", data, key=token)
    return Reply(200, {"access_token": token, "token_type": "Bearer", "expires_in": seconds})


class Limits:
    """Enforces the rate limits. Only the monthly count survives a restart."""

    def __init__(self, books: Books) -> None:
        self._books = books
        self._buckets: dict[str, tuple[float, float]] = {}
        self._recent: defaultdict[tuple[str, str], deque[float]] = defaultdict(deque)

    def count(self, client: Client, route: str) -> None:
        """Count a call, and reject it with a 429 if it is over a limit."""
        settings, scale = settings_of(self._books, client.api_key), client.headroom
        if route in _CREDENTIAL_ROUTES:
            self._count_route(client, route, 5 * scale)
            return
        self._count_second(client, settings.per_second or 5 * scale, settings.burst or 50 * scale)
        self._count_route(client, route, settings.per_route_per_minute or 60 * scale)
        self._count_month(client, settings.per_month or 100_000 * scale)

    def _count_second(self, client: Client, rate: int, burst: int) -> None:
        moment = time.monotonic()
        left, filled_at = self._buckets.get(client.id, (burst, moment))
        left = min(burst, left + (moment - filled_at) * rate)
        if left < 1:
            raise _too_many(1)
        self._buckets[client.id] = (left - 1, moment)

    def _count_route(self, client: Client, route: str, limit: int) -> None:
        moment, recent = time.monotonic(), self._recent[client.id, route]
        while recent and recent[0] <= moment - 60:
            recent.popleft()
        if len(recent) >= limit:
            raise _too_many(recent[0] + 60 - moment)
        recent.append(moment)

    def _count_month(self, client: Client, limit: int) -> None:
        name = f"{NAME} calls {client.id} {time.strftime('%Y-%m', time.gmtime())}"
        note = self._books.notes.first(id=name)
        calls = note.data["calls"] if note else 0
        if calls >= limit:
            raise _too_many(3600)
        self._books.notes.save(
            Note(id=name, connector=NAME, api_key=client.api_key, kind="usage", data={"calls": calls + 1})
        )


def _too_many(seconds: float) -> CallError:
    reply = failure(429)
    reply.headers["Retry-After"] = str(math.ceil(seconds))
    return CallError(reply)
