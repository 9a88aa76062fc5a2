"""The connectors that are installed, by name: Paykeel's own, and any that a package adds."""

from importlib.metadata import entry_points
from typing import Any

from paykeel.connectors.appmax.connector import AppmaxConnector
from paykeel.connectors.contract import Connector
from paykeel.connectors.epx.connector import EpxConnector
from paykeel.connectors.mock.connector import MockConnector
from paykeel.connectors.nextcloud.connector import NextcloudConnector
from paykeel.connectors.pagarme.connector import PagarmeConnector
from paykeel.connectors.polar.connector import PolarConnector
from paykeel.connectors.razorpay.connector import RazorpayConnector
from paykeel.connectors.stripe.connector import StripeConnector
from paykeel.domain.errors import Failure

ENTRY_POINTS = "paykeel.connectors"

AnyConnector = Connector[Any, Any]

_BUILT_IN: tuple[type[AnyConnector], ...] = (
    MockConnector,
    StripeConnector,
    PagarmeConnector,
    RazorpayConnector,
    EpxConnector,
    AppmaxConnector,
)


def _installed() -> dict[str, type[AnyConnector]]:
    connectors = {each.name: each for each in _BUILT_IN}
    for entry in entry_points(group=ENTRY_POINTS):
        try:
            connector = entry.load()
        except Exception as error:
            raise Failure(
                f"The connector {entry.value} cannot be loaded ({error!r}). Fix or remove it."
            ) from None
        is_connector = isinstance(connector, type) and issubclass(connector, Connector)
        if not is_connector or getattr(connector, "name", None) != entry.name or entry.name in connectors:
            cause = f"{entry.value} is not a Connector named {entry.name}, or that name is taken."
            raise Failure(f"{cause} Fix or remove it.")
        connectors[entry.name] = connector
    return connectors


CONNECTORS = _installed()

_NON_PAYMENT: tuple[type[AnyConnector], ...] = (NextcloudConnector, PolarConnector)
# Every connector that an account can use, including those that take no payments.
SERVICES = CONNECTORS | {each.name: each for each in _NON_PAYMENT}
