"""A mixin for a `Connector` whose provider issues credentials when a merchant installs an app."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, ClassVar

from pydantic import BaseModel, Field

from paykeel.connectors.client import ProviderClient


class App(BaseModel):
    """The operator's app at the provider, stored as a JSON secret. A subclass adds the credentials."""

    # The app's id in the provider's health checks.
    app_number: int = Field(gt=0, lt=10**18)


@dataclass(frozen=True, repr=False)
class Approval:
    # The page where the merchant approves the installation.
    url: str
    # What the merchant's browser brings back, as the query parameter `token`.
    token: str


@dataclass(frozen=True)
class HealthCheck:
    """The provider asks for our id of an installation. It is unsigned, so anyone could have sent it."""

    app_number: int
    external_key: str | None
    # Untrusted. They are only compared with the result of `collect_credentials`.
    credentials: dict[str, str] | None = field(repr=False)


class Installable(ABC):
    """Installs the app for a merchant. A call that is refused or gets no answer raises CallFailed."""

    app_model: ClassVar[type[App]]
    approval_lifetime: ClassVar[timedelta]

    @abstractmethod
    async def ask_approval(self, external_key: str, callback_url: str, line: ProviderClient[Any]) -> Approval:
        """Starts an installation. `line.secret` is the `App`. Raises InvalidInput for incomplete config."""

    @abstractmethod
    async def collect_credentials(self, token: str, line: ProviderClient[Any]) -> dict[str, str]:
        """Exchanges an approved token for the account's secret."""

    @classmethod
    @abstractmethod
    def read_health_check(cls, body: bytes) -> HealthCheck:
        """Parses a health check, or raises Unreadable if the body is not one."""

    @classmethod
    @abstractmethod
    def answer_health_check(cls, external_id: str, name: str) -> dict[str, Any]: ...
