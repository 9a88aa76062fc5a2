"""Keeps test money and real money apart."""

from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.merchants import Environment
from paykeel.merchants.tables import ConnectorAccount, Merchant


def require_same_mode(livemode: bool, account: ConnectorAccount, noun: str, *, field: str) -> None:
    """Refuses to use `account` for a record (the `noun`) of the other mode."""
    if livemode != account.livemode:
        mode = "live" if livemode else "test"
        message = f"A {mode} {noun} cannot use {account.id}, which is a {account.environment} account."
        raise Conflict("livemode_mismatch", message, field=field)


def require_allowed_environment(merchant: Merchant, environment: Environment) -> None:
    if merchant.mode and merchant.mode.environment is not environment:
        message = (
            f"The merchant's mode is {merchant.mode}, so it takes only {merchant.mode.environment} accounts."
        )
        raise InvalidInput("mode_mismatch", message, field="environment")
