"""Records uploads of dispute evidence."""

from urllib.parse import parse_qsl

from paykeel.devtools.sandbox.provider import CallContext
from paykeel.devtools.sandbox.records import Note, new_id

_FILE_TYPES = ("application/pdf", "image/jpeg", "image/png")


def save_file(ctx: CallContext, prefix: str, purpose: str | None = None) -> str | None:
    """Return the upload's new id, which ends in a SHA-256 prefix, or None for a wrong type or purpose."""
    form = dict(parse_qsl(ctx.call.body))
    if form.get("purpose") != purpose or form.get("file.type") not in _FILE_TYPES:
        return None
    file_id = new_id(prefix) + form["file.sha256"][:16]
    ctx.books.notes.save(
        Note(id=file_id, connector=ctx.account["connector"], api_key=ctx.call.api_key, kind="file")
    )
    return file_id


def file_exists(ctx: CallContext, file_id: str) -> bool:
    return ctx.books.notes.first(id=file_id, kind="file", **ctx.account) is not None
