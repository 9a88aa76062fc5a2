"""A service that a merchant has an account at, and hears from, but sends no payments to."""

from paykeel.connectors.capabilities import Capabilities, Recovery
from paykeel.connectors.client import ProviderClient, ProviderRequest, SecretT
from paykeel.connectors.contract import ConfigT, Connector, ProviderEvent
from paykeel.domain.outcomes import Operation, Outcome, ProviderReport


class NonPaymentConnector(Connector[ConfigT, SecretT]):
    """It declares no operation, so Paykeel refuses any before it could reach `describe` or `send`."""

    declared = Capabilities(methods={}, recovery=Recovery(look_up=False))

    def check_amount(self, amount: int, currency: str) -> None:
        """It is given none."""

    def describe(self, operation: Operation) -> ProviderRequest:
        raise NotImplementedError

    async def send(
        self, operation: Operation, request: ProviderRequest, line: ProviderClient[SecretT]
    ) -> Outcome:
        raise NotImplementedError

    async def read_event(self, event: ProviderEvent, line: ProviderClient[SecretT]) -> list[ProviderReport]:
        return []
