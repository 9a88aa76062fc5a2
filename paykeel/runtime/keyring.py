"""Encryption for what must be kept but is secret."""

import base64
import hashlib
from collections.abc import Sequence

from cryptography.fernet import Fernet, MultiFernet
from pydantic import SecretStr


class KeyRing:
    """The first key encrypts and every key decrypts, so a new key goes in front of the old."""

    def __init__(self, keys: Sequence[SecretStr]) -> None:
        digests = (hashlib.sha256(key.get_secret_value().encode()).digest() for key in keys)
        self._fernet = MultiFernet([Fernet(base64.urlsafe_b64encode(digest)) for digest in digests])

    def seal(self, text: str) -> bytes:
        return self._fernet.encrypt(text.encode())

    def open(self, sealed: bytes) -> str:
        return self._fernet.decrypt(sealed).decode()
