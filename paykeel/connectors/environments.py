"""Finds a key or host that contradicts an account's `environment`, without calling the provider."""

from collections.abc import Mapping

from pydantic import BaseModel

from paykeel.connectors.registry import AnyConnector
from paykeel.domain.errors import InvalidInput
from paykeel.domain.merchants import Environment


def config_mismatch(connector: AnyConnector, environment: Environment) -> InvalidInput | None:
    name = _contradicting(connector.config_environments(), environment)
    return _mismatch_error(f"The config's {name}", connector, environment, f"config.{name}") if name else None


def secret_mismatch(
    connector: AnyConnector, secret: BaseModel, environment: Environment
) -> InvalidInput | None:
    name = _contradicting(connector.secret_environments(secret), environment)
    return _mismatch_error(f"The secret's {name}", connector, environment, "secret_ref") if name else None


def _contradicting(by_field: Mapping[str, Environment], environment: Environment) -> str | None:
    return next((name for name, shown in by_field.items() if shown is not environment), None)


def _mismatch_error(what: str, connector: AnyConnector, environment: Environment, field: str) -> InvalidInput:
    other = Environment.TEST if environment is Environment.PRODUCTION else Environment.PRODUCTION
    message = f"{what} is for {connector.name}'s {other} environment, but this is a {environment} account."
    return InvalidInput("environment_mismatch", message, field=field)
