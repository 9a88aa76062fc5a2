"""Records uploads of dispute evidence."""

from urllib.parse import parse_qsl

from paykeel.devtools.sandbox.provider import Visit
from paykeel.devtools.sandbox.records import Note, new_id

_FILE_TYPES = ("application/pdf", "image/jpeg", "image/png")


def keep_file(visit: Visit, prefix: str, purpose: str | None = None) -> str | None:
    """Record an upload and return its id, or None for a wrong type or purpose. The id ends in a SHA-256
    prefix."""
    form = dict(parse_qsl(visit.call.body))
    if form.get("purpose") != purpose or form.get("file.type") not in _FILE_TYPES:
        return None
    file_id = new_id(prefix) + form["file.sha256"][:16]
    visit.books.notes.save(
        Note(id=file_id, connector=visit.account["connector"], api_key=visit.call.api_key, kind="file")
    )
    return file_id


def knows_file(visit: Visit, file_id: str) -> bool:
    return visit.books.notes.first(id=file_id, kind="file", **visit.account) is not None
