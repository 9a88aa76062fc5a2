"""Signing and verifying by the Standard Webhooks specification."""

import base64
import hmac
import secrets
from collections.abc import Sequence
from datetime import datetime

_PREFIX = "whsec_"


def new_secret() -> str:
    return _PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def signed_headers(
    event_id: str, body: bytes, signing_secrets: Sequence[str], at: datetime
) -> dict[str, str]:
    timestamp = str(int(at.timestamp()))
    keys = (base64.b64decode(secret.removeprefix(_PREFIX)) for secret in signing_secrets)
    signatures = (_signature(event_id, timestamp, body, key) for key in keys)
    return {
        "content-type": "application/json",
        "webhook-id": event_id,
        "webhook-timestamp": timestamp,
        "webhook-signature": " ".join(signatures),
    }


def is_signed(event_id: str, timestamp: str, body: bytes, header: str, keys: Sequence[bytes]) -> bool:
    expected = [_signature(event_id, timestamp, body, key) for key in keys]
    offered = (each for each in header.split() if each.isascii())
    return any(hmac.compare_digest(ours, theirs) for theirs in offered for ours in expected)


def _signature(event_id: str, timestamp: str, body: bytes, key: bytes) -> str:
    digest = hmac.digest(key, f"{event_id}.{timestamp}.".encode() + body, "sha256")
    return f"v1,{base64.b64encode(digest).decode()}"
