"""A connector translates for one provider. It never retries, waits or stores: Paykeel does those."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from importlib.resources.abc import Traversable
from typing import Annotated, Any, ClassVar, Generic, TypeVar
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, HttpUrl, SecretStr

from paykeel.connectors.capabilities import Capabilities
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


@dataclass(frozen=True)
class ProviderEvent:
    """A verified webhook, as it is stored."""

    # None where the provider gives events no id. Such an event is never dropped as a duplicate.
    id: str | None
    type: str
    # Scrubbed by allow-list.
    payload: dict[str, Any]
    # What it takes to name a buyer. It is encrypted, and dropped once the event is applied.
    personal: Mapping[str, str] = field(default_factory=dict, repr=False)
    # False if anyone could have sent it. It then spends none of the allowance of signed events.
    is_signed: bool = True
    # For an unsigned one: the `Report.hint` that names its payment, if it names one.
    hint: ProviderReport | None = None


@dataclass(frozen=True)
class CardEntry:
    """How the hosted page takes a card, with its number going only to the provider."""

    # A JavaScript module. Its `mount(page)` shows the card's fields, and resolves to a function that makes
    # the token. Without `gives_token`, the payment starts with none, and `act(page, action)` finishes it.
    module: Traversable
    # What the page may load, frame, call and post to, as sources of a content security policy.
    origins: tuple[str, ...]
    # Public, since the module gets them.
    settings: Mapping[str, str] = field(default_factory=dict)
    gives_token: bool = True
    needs_inline_styles: bool = False


def origin_of(url: HttpUrl) -> str:
    return "{}://{}".format(*urlsplit(str(url)))


class BadSignature(Exception):
    """The webhook is not provably the provider's."""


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
# A key or signing secret, fit to go in a header.
Credential = Annotated[SecretStr, BeforeValidator(_trim_credential)]


class AccountConfig(BaseModel):
    """An account's plain settings. They are stored and shown, so nothing secret belongs here."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    base_url: BaseUrl


class SigningSecrets(BaseModel):
    """The part of a secret that verifies webhooks. Both are accepted while one replaces the other."""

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
    # The config fields without which there is no `card_entry`. `paykeel accounts verify` names them.
    card_entry_needs: ClassVar[tuple[str, ...]] = ()
    # A saved token can be charged only with the note `customer`: the provider's id of its owner.
    binds_tokens_to_customers: ClassVar[bool] = False
    # The notes that are dropped when a buyer is erased. A refund or a look-up must work without them.
    personal_notes: ClassVar[frozenset[str]] = frozenset({"customer"})
    # The notes of a successful payment that are kept with its saved method, and given to its later payments.
    # The first value of each is kept.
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
        """With none, the hosted page takes no new cards for this account."""
        return None

    def config_environments(self) -> Mapping[str, Environment]:
        """The environment that each config field belongs to, where its value shows one: a known host, or a
        public key's prefix. Paykeel refuses an account whose `environment` is another."""
        return {}

    def secret_environments(self, secret: SecretT) -> Mapping[str, Environment]:
        """As `config_environments`, for the fields of the secret."""
        return {}

    async def verify_credentials(self, line: ProviderClient[SecretT]) -> None:
        """Makes one read-only call, and raises CallFailed unless it succeeds. If the provider refused the
        credentials, the outcome's `failure_code` is `provider_credentials`."""
        raise NotImplementedError

    @abstractmethod
    def check_amount(self, amount: int, currency: str) -> None:
        """Raises InvalidInput for an amount that the provider's units cannot express."""

    def needs_preparation(self, operation: Operation) -> bool:
        """Whether a call that moves no money must come first."""
        return False

    async def prepare(self, operation: Operation, line: ProviderClient[SecretT]) -> Outcome:
        """Makes one such call. The `reference` and `notes` of a `prepared` answer are saved before the next.
        It is tried again after any failure, and two runs can overlap: the first to answer wins."""
        raise NotImplementedError

    @abstractmethod
    def describe(self, operation: Operation) -> ProviderRequest:
        """The request that moves the money. It is frozen, and every send is these same bytes."""

    @abstractmethod
    async def send(
        self, operation: Operation, request: ProviderRequest, line: ProviderClient[SecretT]
    ) -> Outcome:
        """Adds credentials, sends the frozen request once, and reads the answer."""

    async def look_up(self, operation: Operation, line: ProviderClient[SecretT]) -> Outcome:
        """Reads the present state of the refund or, for any other operation, of the payment. A provider
        without refund ids answers for a refund, too, with the payment and its `refunded`."""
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
        """Makes the next call towards saving a method. It moves no money, and is tried again after a failure.

        `prepared` asks for another call; `succeeded` comes with `method`; `declined` and `rejected` end it.
        """
        raise NotImplementedError

    async def detach(self, token: str, notes: Mapping[str, str], line: ProviderClient[SecretT]) -> None:
        """Has the provider forget a saved token, if it can. One that is gone already is no failure."""

    async def erase_customer(self, customer: str, line: ProviderClient[SecretT]) -> bool:
        """Has the provider delete or blank the customer with this id (the note `customer`). Returns False if
        the provider offers no way to. A customer that is gone already counts as erased."""
        return False

    async def read_dispute(self, case: DisputeCase, line: ProviderClient[SecretT]) -> DisputeUpdate | None:
        """Its present state, or None if the provider no longer tells. By default, its payment says."""
        outcome = await self.look_up(case.payment, line)
        if not outcome.result.is_about_money:
            raise CallFailed(outcome)
        return outcome.dispute

    async def list_records(
        self, subject: Subject, since: datetime, cursor: str | None, line: ProviderClient[SecretT]
    ) -> RecordPage:
        """One page, of about 100, of all that was created from `since` on. Paging must not skip a record
        when new ones are added meanwhile."""
        raise NotImplementedError

    @abstractmethod
    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: SecretT) -> ProviderEvent:
        """Checks a webhook's raw bytes, or raises BadSignature. Header names are in lower case."""

    @abstractmethod
    async def read_event(self, event: ProviderEvent, line: ProviderClient[SecretT]) -> list[ProviderReport]:
        """What a stored event says about payments and refunds: nothing, if its type is of no interest.
        Whatever is not signed, or is only a snapshot, is answered with `Report.hint`."""

    @classmethod
    def read_shared_event(cls, body: bytes) -> tuple[str | None, ProviderEvent]:
        """For `shared_webhook`: the event, and the payment reference by which its account is found."""
        raise NotImplementedError

    def verify_callback(self, operation: Operation, fields: Mapping[str, str], secret: SecretT) -> None:
        """Raises BadSignature for a browser's callback that is provably not the provider's. It is a hint
        either way, so a connector whose callbacks are unsigned has nothing to do here."""
