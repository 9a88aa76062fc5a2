"""A service where a merchant has an account and receives events, but to which no payments are sent."""

from paykeel.connectors.capabilities import Capabilities, Recovery
from paykeel.connectors.client import ProviderClient, ProviderRequest, SecretT
from paykeel.connectors.contract import ConfigT, Connector, ProviderEvent
from paykeel.domain.outcomes import Operation, Outcome, ProviderReport


class NonPaymentConnector(Connector[ConfigT, SecretT]):
    """Declares no payment methods, so Paykeel never calls `describe` or `send`."""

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
