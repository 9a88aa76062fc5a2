"""A connector translates between Paykeel and one provider. Paykeel does all retrying, waiting and storing."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from fnmatch import fnmatchcase
from importlib.resources.abc import Traversable
from typing import Annotated, Any, ClassVar, Generic, TypeVar
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, HttpUrl, SecretStr

from paykeel.connectors.capabilities import Capabilities, Recovery
from paykeel.connectors.client import CallFailed, ProviderClient, ProviderRequest, SecretT
from paykeel.domain.disputes import DisputeUpdate
from paykeel.domain.merchants import Environment
from paykeel.domain.outcomes import (
    DisputeCase,
    Operation,
    Outcome,
    PaymentMethodSetup,
    ProviderReport,
    RecordPage,
    Subject,
)
from paykeel.domain.payments import MethodType


@dataclass(frozen=True)
class ProviderEvent:
    """A verified webhook, as it is stored."""

    # None where the provider gives events no id. Such an event is never dropped as a duplicate.
    id: str | None
    type: str
    # The event's body, reduced to allow-listed fields: see `scrub`.
    payload: dict[str, Any]
    # Personal data that identifies the buyer. It is stored encrypted, and deleted once the event is applied.
    personal: Mapping[str, str] = field(default_factory=dict, repr=False)
    # False if anyone could have sent the event. It then does not count against the limit for signed events.
    is_signed: bool = True
    # For an unsigned event: a `ProviderReport.hint` for the payment that it names, if any.
    hint: ProviderReport | None = None


@dataclass(frozen=True)
class CardEntry:
    """How the hosted page collects a card, so that the card number goes only to the provider."""

    # A JavaScript module. Its `mount(page)` shows the card's fields, and resolves to a function that makes
    # the token. Without `gives_token`, the payment starts with none, and `act(page, action)` finishes it.
    module: Traversable
    # The origins that the page may load, frame, call and post to, as content security policy sources.
    origins: tuple[str, ...]
    # Passed to the module in the browser, so they must not be secret.
    settings: Mapping[str, str] = field(default_factory=dict)
    gives_token: bool = True
    needs_inline_styles: bool = False


def origin_of(url: HttpUrl) -> str:
    return "{}://{}".format(*urlsplit(str(url)))


class BadSignature(Exception):
    """The webhook cannot be verified as coming from the provider."""


def _is_plain_base(url: HttpUrl) -> HttpUrl:
    if url.username or url.password or url.query or url.fragment:
        raise ValueError("It must have no user name, password, query or fragment")
    return url


def _trim_credential(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    trimmed = value.strip()
    if not (trimmed and trimmed.isascii() and trimmed.isprintable()):
        raise ValueError("It must be printable ASCII, and not empty")
    return trimmed


BaseUrl = Annotated[HttpUrl, AfterValidator(_is_plain_base)]
# A key or signing secret, trimmed and checked so that it is safe in an HTTP header.
Credential = Annotated[SecretStr, BeforeValidator(_trim_credential)]


class AccountConfig(BaseModel):
    """An account's plain settings. They are stored and shown, so nothing secret belongs here."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    base_url: BaseUrl


class SigningSecrets(BaseModel):
    """The secret's fields that verify webhooks. Both are accepted, so that a secret can be rotated."""

    webhook_secret: Credential
    previous_webhook_secret: Credential | None = None

    @property
    def signing_secrets(self) -> list[str]:
        return [
            each.get_secret_value() for each in (self.webhook_secret, self.previous_webhook_secret) if each
        ]


ConfigT = TypeVar("ConfigT", bound=AccountConfig)


class Connector(ABC, Generic[ConfigT, SecretT]):
    name: ClassVar[str]
    declared: ClassVar[Capabilities]
    # The config fields that `card_entry` needs. `paykeel accounts verify` reports any that are missing.
    card_entry_needs: ClassVar[tuple[str, ...]] = ()
    # Charging a saved token needs `notes["customer"]`, the provider's id for the token's owner.
    binds_tokens_to_customers: ClassVar[bool] = False
    # How the provider's customer ids begin. An import refuses any other, which would be another system's id.
    customer_id_prefix: ClassVar[str] = ""
    # The keys of `notes` to delete when a buyer is erased. Refunds and look-ups must work without them.
    personal_notes: ClassVar[frozenset[str]] = frozenset({"customer"})
    # The keys of a successful payment's `notes` that are stored with its saved method, and passed to that
    # method's later payments. The first value of each is kept.
    method_notes: ClassVar[frozenset[str]] = frozenset()
    config_model: type[ConfigT]
    secret_model: type[SecretT]

    def __init__(self, config: Mapping[str, Any]) -> None:
        self.config = self.config_model.model_validate(config)

    @property
    def capabilities(self) -> Capabilities:
        """What this account can do. Override it where the account's config changes that."""
        return self.declared

    @property
    def card_entry(self) -> CardEntry | None:
        """How the hosted page collects a card. With None, it takes no new cards for this account."""
        return None

    def config_environments(self) -> Mapping[str, Environment]:
        """The environment that each config field belongs to, where its value shows one: a known host, or a
        public key's prefix. Paykeel refuses an account whose `environment` is another."""
        return {}

    def secret_environments(self, secret: SecretT) -> Mapping[str, Environment]:
        """Like `config_environments`, for the fields of the secret."""
        return {}

    async def verify_credentials(self, line: ProviderClient[SecretT]) -> None:
        """Makes one read-only call, and raises CallFailed unless it succeeds. If the provider refused the
        credentials, the outcome's `failure_code` is `provider_credentials`."""
        raise NotImplementedError

    @abstractmethod
    def check_amount(self, amount: int, currency: str) -> None:
        """Raises InvalidInput for an amount that the provider's units cannot express."""

    def amount_step(self, currency: str) -> int:
        """The provider takes only multiples of this many minor units. Billing rounds the amount to charge
        down to a multiple, and leaves the rest in the customer's balance."""
        return 1

    def smallest_renewal(self, method: MethodType, currency: str) -> int | None:
        """The smallest amount that billing should try to charge. Less is carried to the next invoice.

        Where the provider's true minimum cannot be known, return an amount that is safely above it. None
        means that the provider declares no minimum. The default is the method's `minimums`.
        """
        support = self.capabilities.methods.get(method)
        return support.minimums.get(currency) if support else None

    def needs_preparation(self, operation: Operation) -> bool:
        """Whether `prepare` must be called, or called again, before the operation can be sent."""
        return False

    async def prepare(self, operation: Operation, line: ProviderClient[SecretT]) -> Outcome:
        """Makes one preliminary call that moves no money, such as creating a customer. Paykeel stores a
        `prepared` outcome's `reference` and `notes`. Failures are retried; of two runs, the first wins."""
        raise NotImplementedError

    @abstractmethod
    def describe(self, operation: Operation) -> ProviderRequest:
        """Builds the request that moves the money. Paykeel stores it, so every send has the same bytes."""

    @abstractmethod
    async def send(
        self, operation: Operation, request: ProviderRequest, line: ProviderClient[SecretT]
    ) -> Outcome:
        """Adds credentials to the stored request, sends it once, and returns the outcome."""

    async def look_up(self, operation: Operation, line: ProviderClient[SecretT]) -> Outcome:
        """Reads the current state of the refund or, for any other operation, of the payment. For a provider
        without refund ids, always return the payment's outcome, with `refunded` set."""
        raise NotImplementedError

    async def find_reference(
        self, reference: str, operation: Operation, line: ProviderClient[SecretT]
    ) -> ProviderReport | None:
        """Reads the payment (or, for a refund, the refund) that an operator named by the provider's id.

        Accept any id that the provider's dashboard shows for it. The report's `outcome.reference` is the id
        that `look_up` expects, and its `transaction_id` is ours, if the provider kept one. None means that
        the provider has no such record. Without this method, an operator's reference stays unverified.
        """
        raise NotImplementedError

    async def reverse(self, operation: Operation, line: ProviderClient[SecretT]) -> Outcome:
        """Undoes a charge or authorization that a look-up did not find. It may be called again.

        `canceled` proves that it was undone. `not_found` proves something only as a look-up's would.
        """
        raise NotImplementedError

    async def enrol(self, enrolment: PaymentMethodSetup, line: ProviderClient[SecretT]) -> Outcome:
        """Makes the next call needed to save a method. It must move no money, and is retried after a failure.

        Return `prepared` for another call, `succeeded` with `method`, or `declined` or `rejected` to stop.
        """
        raise NotImplementedError

    async def detach(self, token: str, notes: Mapping[str, str], line: ProviderClient[SecretT]) -> None:
        """Deletes a saved token at the provider, if it can. One that is already gone is not an error."""

    async def erase_customer(self, customer: str, line: ProviderClient[SecretT]) -> bool:
        """Deletes or anonymizes the provider's customer, whose id is from `notes["customer"]`. Returns False
        if the provider has no way to do so. A customer that is already gone counts as erased."""
        return False

    async def read_dispute(self, case: DisputeCase, line: ProviderClient[SecretT]) -> DisputeUpdate | None:
        """Reads a dispute, or None if the provider no longer reports it. The default reads its payment."""
        outcome = await self.look_up(case.payment, line)
        if not outcome.result.is_about_money:
            raise CallFailed(outcome)
        return outcome.dispute

    async def list_records(
        self, subject: Subject, since: datetime, cursor: str | None, line: ProviderClient[SecretT]
    ) -> RecordPage:
        """Returns a page of about 100 of the records created from `since` on. Paging must not skip a record
        when new ones are added between pages."""
        raise NotImplementedError

    @abstractmethod
    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: SecretT) -> ProviderEvent:
        """Verifies and parses a webhook's raw body, or raises BadSignature. Header names are lowercase."""

    @abstractmethod
    async def read_event(self, event: ProviderEvent, line: ProviderClient[SecretT]) -> list[ProviderReport]:
        """Returns what a stored event reports, or an empty list if its type is irrelevant. For an event that
        is unsigned, or is a snapshot that may be stale, return a `ProviderReport.hint`."""

    @classmethod
    def read_shared_event(cls, body: bytes) -> tuple[str | None, ProviderEvent]:
        """With `shared_webhook`: returns the payment reference that identifies the account, and the event."""
        raise NotImplementedError

    def verify_callback(self, operation: Operation, fields: Mapping[str, str], secret: SecretT) -> None:
        """Raises BadSignature for a browser callback that is provably forged. A callback only triggers a
        look-up, so a connector whose callbacks are unsigned need not override this."""


def host_environments(config: AccountConfig, known: Mapping[str, Environment]) -> dict[str, Environment]:
    """The environment of each URL field whose host is in `known`, where `*.example.com` means any subdomain.

    Any other host is left out, since it may be a proxy or a simulator.
    """
    hosts = {name: (url.host or "").rstrip(".") for name, url in config if isinstance(url, HttpUrl)}
    return {
        name: environment
        for name, host in hosts.items()
        for pattern, environment in known.items()
        if fnmatchcase(host, pattern)
    }


class NonPaymentConnector(Connector[ConfigT, SecretT]):
    """A service that sends events but takes no payments, so Paykeel never calls `describe` or `send`."""

    declared = Capabilities(methods={}, recovery=Recovery(look_up=False))

    def check_amount(self, amount: int, currency: str) -> None:
        """Does nothing, since no amounts are sent to this service."""

    def describe(self, operation: Operation) -> ProviderRequest:
        raise NotImplementedError

    async def send(
        self, operation: Operation, request: ProviderRequest, line: ProviderClient[SecretT]
    ) -> Outcome:
        raise NotImplementedError

    async def read_event(self, event: ProviderEvent, line: ProviderClient[SecretT]) -> list[ProviderReport]:
        return []
