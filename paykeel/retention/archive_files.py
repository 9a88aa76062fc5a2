"""The archive file format: gzipped JSON lines, with a header and then one line per row. The file name ends in
a prefix of the content's SHA-256, so a file can be verified on its own."""

import gzip
import hashlib
import json
import zlib
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic_core import to_json

from paykeel.domain.errors import Failure

FOLDER = "archives"

_HEADER = {"paykeel_archive": 1}
_SUFFIX = ".jsonl.gz"

Line = dict[str, Any]


def pack(lines: Sequence[Line]) -> bytes:
    """Serialize deterministically, so that a retried batch does not create a second file."""
    return gzip.compress(b"".join(to_json(line) + b"\n" for line in (_HEADER, *lines)), mtime=0)


def path_for(kind: str, first_id: str, content: bytes) -> str:
    return f"{FOLDER}/{kind}/{first_id}-{_checksum(content)}{_SUFFIX}"


def unpack(path: str, content: bytes) -> Iterator[Line]:
    damaged = Failure(f"{path} is damaged: its content does not match the checksum in its name.")
    if not path.endswith(f"-{_checksum(content)}{_SUFFIX}"):
        raise damaged
    try:
        header, *lines = gzip.decompress(content).splitlines()
        is_known = json.loads(header) == _HEADER
    except (OSError, EOFError, ValueError, zlib.error):
        raise damaged from None
    if not is_known:
        raise Failure(f"{path} is of a later format. Read it with a later Paykeel.")
    return map(json.loads, lines)


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
