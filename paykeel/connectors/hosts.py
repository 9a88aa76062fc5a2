"""Tells a provider's test hosts from its live ones."""

from collections.abc import Mapping
from fnmatch import fnmatchcase

from pydantic import HttpUrl

from paykeel.connectors.contract import AccountConfig
from paykeel.domain.merchants import Environment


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
