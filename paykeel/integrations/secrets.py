"""Provider credentials stay outside the database: an account holds only a reference to a JSON secret."""

import asyncio
import json
import os
from pathlib import Path
from typing import Any

MAX_SECRET_BYTES = 64 * 1024


class SecretUnavailable(Exception):
    """Says why, and never what the secret holds."""


async def read_secret(reference: str) -> dict[str, Any]:
    store, _, name = reference.partition(":")
    match store:
        case "env" if name:
            content = _from_environment(name)
        case "file" if name:
            content = await asyncio.to_thread(_from_file, Path(name))
        case _:
            raise SecretUnavailable("The reference must be env:NAME or file:/absolute/path.")
    try:
        # Given bytes, json finds a byte-order mark or UTF-16 by itself.
        secret = json.loads(content, object_pairs_hook=_without_duplicates)
    except json.JSONDecodeError as error:
        raise SecretUnavailable(f"The secret is not valid JSON: see its line {error.lineno}.") from None
    except (ValueError, RecursionError):
        raise SecretUnavailable("The secret is not JSON in UTF-8 or UTF-16.") from None
    if not isinstance(secret, dict):
        raise SecretUnavailable("The secret must be a JSON object.")
    return secret


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An old key left beside a new one: either could be the one that was meant."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise SecretUnavailable("The secret gives one of its fields twice.")
    return fields


def _from_environment(name: str) -> bytes:
    if name not in os.environ:
        raise SecretUnavailable("That environment variable is not set. The API and the workers both need it.")
    return os.fsencode(os.environ[name])


def _from_file(path: Path) -> bytes:
    if not path.is_absolute():
        raise SecretUnavailable("The file's path must be absolute.")
    try:
        if not path.is_file():
            raise SecretUnavailable("There is no such file. The API and the workers both need it.")
        with path.open("rb") as file:
            content = file.read(MAX_SECRET_BYTES + 1)
    except OSError as error:
        raise SecretUnavailable(f"The file cannot be read: {error.strerror}.") from None
    if len(content) > MAX_SECRET_BYTES:
        raise SecretUnavailable("The file is larger than 64 KiB.")
    return content
