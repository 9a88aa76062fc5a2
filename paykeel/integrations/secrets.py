"""Provider credentials stay outside the database: an account holds only a reference to a JSON secret."""

import asyncio
import json
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable
from typing import Any

from paykeel.integrations import secret_stores
from paykeel.integrations.secret_stores import SecretUnavailable

__all__ = ["SecretUnavailable", "Secrets"]

# Takes the reference without its prefix, and returns a JSON object's bytes or raises SecretUnavailable.
Reader = Callable[[str], Awaitable[bytes]]

# A failure is cached briefly, so that queued calls do not each wait for a store that is down.
_FAILURE_LIFETIME = 0.5


class Secrets:
    def __init__(self, cache_lifetime: float) -> None:
        self._cache_lifetime = cache_lifetime
        self._local: dict[str, Reader] = {
            "env": secret_stores.from_environment,
            "file": secret_stores.from_file,
        }
        self._remote: dict[str, Reader] = {"vault": secret_stores.from_vault, "oci": secret_stores.from_oci}
        self._cache: dict[str, tuple[float, bytes | str]] = {}
        self._locks: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    def add_store(self, prefix: str, reader: Reader) -> None:
        """Adds a store for references with this prefix. Its secrets are not cached."""
        self._local[prefix] = reader

    async def read(self, reference: str) -> dict[str, Any]:
        store, _, name = reference.partition(":")
        if name and store in self._local:
            return _parse(await self._local[store](name))
        if not (name and store in self._remote):
            raise SecretUnavailable("The reference must be env:NAME, file:/absolute/path, vault:… or oci:….")
        async with self._locks[reference]:
            if self._cache.get(reference, (0, b""))[0] < time.monotonic():
                self._cache[reference] = await self._fetch(self._remote[store], name)
            _, content = self._cache[reference]
        if isinstance(content, str):
            raise SecretUnavailable(content)
        return _parse(content)

    async def _fetch(self, reader: Reader, name: str) -> tuple[float, bytes | str]:
        """Returns when the cache entry expires, and the secret or the reason that it is unavailable."""
        try:
            return time.monotonic() + self._cache_lifetime, await reader(name)
        except SecretUnavailable as error:
            return time.monotonic() + _FAILURE_LIFETIME, str(error)


def _parse(content: bytes) -> dict[str, Any]:
    try:
        # Given bytes, `json` detects a byte-order mark or UTF-16.
        secret = json.loads(content, object_pairs_hook=_without_duplicates)
    except json.JSONDecodeError as error:
        raise SecretUnavailable(f"The secret is not valid JSON: see its line {error.lineno}.") from None
    except (ValueError, RecursionError):
        raise SecretUnavailable("The secret is not JSON in UTF-8 or UTF-16.") from None
    if not isinstance(secret, dict):
        raise SecretUnavailable("The secret must be a JSON object.")
    return secret


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Rejects a repeated field, since there is no telling which value was meant."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise SecretUnavailable("The secret gives one of its fields twice.")
    return fields
