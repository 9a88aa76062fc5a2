"""The connectors that are installed, by name."""

from typing import Any

from paykeel.connectors.contract import Connector
from paykeel.connectors.mock.connector import MockConnector
from paykeel.connectors.stripe.connector import StripeConnector

AnyConnector = Connector[Any, Any]

CONNECTORS: dict[str, type[AnyConnector]] = {
    MockConnector.name: MockConnector,
    StripeConnector.name: StripeConnector,
}
