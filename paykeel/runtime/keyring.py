"""Encrypts the secrets that Paykeel has to store."""

import base64
import hashlib
import json
from collections.abc import Mapping, Sequence

from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from pydantic import SecretStr


class KeyRing:
    """The first key encrypts and every key decrypts, so a new key goes in front of the old."""

    def __init__(self, keys: Sequence[SecretStr]) -> None:
        digests = (hashlib.sha256(key.get_secret_value().encode()).digest() for key in keys)
        ring = [Fernet(base64.urlsafe_b64encode(digest)) for digest in digests]
        self._first, self._fernet = ring[0], MultiFernet(ring)

    def encrypt(self, text: str) -> bytes:
        return self._fernet.encrypt(text.encode())

    def decrypt(self, ciphertext: bytes) -> str:
        return self._fernet.decrypt(ciphertext).decode()

    def encrypt_bytes(self, content: bytes) -> bytes:
        return self._fernet.encrypt(content)

    def decrypt_bytes(self, ciphertext: bytes) -> bytes:
        return self._fernet.decrypt(ciphertext)

    def encrypt_json(self, fields: Mapping[str, str]) -> bytes | None:
        return self.encrypt(json.dumps(dict(fields))) if fields else None

    def decrypt_json(self, ciphertext: bytes | None) -> dict[str, str]:
        return json.loads(self.decrypt(ciphertext)) if ciphertext else {}

    def reencrypt(self, ciphertext: bytes) -> bytes:
        """Re-encrypts under the first key. A value that already uses that key is returned unchanged."""
        try:
            self._first.decrypt(ciphertext)
        except InvalidToken:
            return self._fernet.rotate(ciphertext)
        return ciphertext
