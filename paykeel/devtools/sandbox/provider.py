"""The interface between the sandbox's core and each provider's simulator."""

import hashlib
import hmac
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, TypeVar
from urllib.parse import parse_qsl

from aiohttp import web

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.faults import Fault
from paykeel.devtools.sandbox.records import (
    Cause,
    Charge,
    ChargeStatus,
    Dispute,
    Event,
    Json,
    Note,
    Operation,
    Owner,
    Refund,
    Scenario,
    new_id,
    unix_now,
)

if TYPE_CHECKING:
    from paykeel.devtools.sandbox.bank import Bank
    from paykeel.devtools.sandbox.world import World


_EVIDENCE_TYPES = ("application/pdf", "image/jpeg", "image/png")

T = TypeVar("T")


@dataclass(kw_only=True)
class Call:
    """One request to a provider. It is plain data, so a slow one can be finished after a restart."""

    request_id: str
    api_key: str
    method: str
    route: str | None
    path: str
    object_id: str
    query: str
    body: str
    headers: dict[str, str]  # names in lower case
    idempotency_key: str | None = None
    operation: Operation | None = None
    fault: Fault | None = None


@dataclass
class Reply:
    status: int
    body: Json | str  # text is sent unchanged, under the Content-Type in `headers`
    headers: dict[str, str] = field(default_factory=dict)
    charge: Charge | None = None  # the charge acted on; its card's scenario can delay or drop the reply


class CallError(Exception):
    """Ends a call with an error and rolls it back. A `remembered` one is stored under its idempotency key."""

    def __init__(self, reply: Reply, *, remembered: bool = False) -> None:
        self.reply = reply
        self.remembered = remembered


def required(found: T | None, otherwise: CallError) -> T:
    if found is None:
        raise otherwise
    return found


@dataclass(frozen=True)
class Notice:
    """A webhook in its provider's format."""

    id: str
    type: str
    object_id: str
    body: Json | str  # text is sent unchanged, under the Content-Type in `signature_headers`


@dataclass(frozen=True)
class CallContext:
    """What a route handler receives: the call, the bank, and queries scoped to the caller's account."""

    call: Call
    provider: "Provider"
    books: Books
    bank: "Bank"

    @property
    def account(self) -> Owner:
        return Owner(connector=self.provider.name, api_key=self.call.api_key)

    def charges(self, **equal: str) -> list[Charge]:
        return [self.require_visible(charge) for charge in self.books.charges.where(**self.account, **equal)]

    def find_charge(self, charge_id: str) -> Charge | None:
        return next(iter(self.charges(id=charge_id)), None)

    def refunds(self, **equal: str) -> list[Refund]:
        return self.books.refunds.where(**self.account, **equal)

    def save_note(self, note_id: str, kind: str, data: Json, key: str | None = None) -> Note:
        note = Note(id=note_id, **self.account, kind=kind, key=key, data=data)
        self.books.notes.save(note)
        return note

    def save_file(self, prefix: str, purpose: str | None = None) -> str | None:
        """Return the upload's new id, which ends in a SHA-256 prefix, or None for a wrong type or purpose."""
        form = dict(parse_qsl(self.call.body))
        if form.get("purpose") != purpose or form.get("file.type") not in _EVIDENCE_TYPES:
            return None
        return self.save_note(new_id(prefix) + form["file.sha256"][:16], "file", {}).id

    def file_exists(self, file_id: str) -> bool:
        return self.books.notes.first(id=file_id, kind="file", **self.account) is not None

    def require_visible(self, charge: Charge) -> Charge:
        if charge.silent:
            raise CallError(self.provider.failure(503))
        return charge


@dataclass(frozen=True)
class Route:
    method: str
    path: str  # below the provider's prefix; `{id}` becomes `Call.object_id`
    operation: Operation
    handler: Callable[[CallContext], Reply]


class Provider(ABC):
    name: ClassVar[str]
    token_prefix: ClassVar[str]
    named_tokens: ClassVar[Mapping[str, Scenario]] = {}
    cancelable: ClassVar[tuple[ChargeStatus, ...]]
    buyer_can_pay: ClassVar[bool] = False  # in the browser, with no call from the merchant
    reverses_captures: ClassVar[bool]
    refuses_disputed_refunds: ClassVar[bool] = True
    remembers_server_errors: ClassVar[bool] = False
    forgets_key_after_server_error: ClassVar[bool] = False  # so a resend does the work again
    key_lifetime: ClassVar[float]
    replay_headers: ClassVar[Mapping[str, str]] = {}

    def __init__(self, sandbox_url: str) -> None:
        self._sandbox_url = sandbox_url

    @abstractmethod
    def routes(self) -> Sequence[Route]: ...

    @abstractmethod
    def admit(self, call: Call) -> None:
        """Raise `CallError` to reject a call before it is handled, for example for a bad API key."""

    @abstractmethod
    def failure(self, status: int) -> Reply:
        """Build this provider's generic error response for an HTTP status."""

    def key_mismatch(self) -> Reply:
        return self.failure(409)

    @abstractmethod
    def charge_reply(self, call: Call, charge: Charge) -> Reply:
        """Build the response to the call that submitted the card."""

    @abstractmethod
    def charge_notices(self, charge: Charge, cause: Cause) -> list[Notice]: ...

    @abstractmethod
    def refund_notices(self, refund: Refund, charge: Charge, cause: Cause, *, new: bool) -> list[Notice]: ...

    def dispute_notices(self, dispute: Dispute, charge: Charge, *, new: bool) -> list[Notice]:
        return []

    @abstractmethod
    def signature_headers(self, event: Event, secret: str) -> dict[str, str]: ...

    @classmethod
    def paykeel_account(cls, base_url: str, api_key: str, webhook_secret: str) -> tuple[Json, Json]:
        """Return the config and secret that connect Paykeel to this simulator's account `api_key`."""
        return {"base_url": base_url}, {"api_key": api_key, "webhook_secret": webhook_secret}

    def new_token(self) -> str:
        return new_id(self.token_prefix)

    def api_key(self, call: Call, books: Books) -> str:
        """Return the API key of the caller's account, or an empty string."""
        scheme, _, key = call.headers.get("authorization", "").partition(" ")
        return key.strip() if scheme.lower() == "bearer" else ""

    def idempotency_key(self, call: Call) -> str | None:
        """Return the call's idempotency key, or None if this provider takes none here or ignores it."""
        return (call.headers.get("idempotency-key") or None) if call.method == "POST" else None

    def side_routes(self, world: "World") -> list[web.RouteDef]:
        """Return the routes that bypass faults, such as the provider's browser pages."""
        return []

    def operation(self, call: Call, route: Route) -> Operation:
        return route.operation

    def parameters(self, call: Call) -> str:
        """Return the part of the request that must match when an idempotency key is reused."""
        return call.body

    def return_address(self, charge: Charge) -> str | None:
        """Return the URL that the buyer is sent to after 3-D Secure."""
        return charge.return_url

    def action_url(self, charge: Charge) -> str:
        return f"{self._sandbox_url}/_3ds/{charge.id}"


def timestamped_signature(body: str, secret: str) -> str:
    now = unix_now()
    digest = hmac.new(secret.encode(), f"{now}.{body}".encode(), hashlib.sha256).hexdigest()
    return f"t={now},v1={digest}"
