import hashlib
from collections.abc import AsyncGenerator
from datetime import datetime
from typing import Literal

from fastapi import APIRouter, Request, Response
from sqlalchemy import select
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from api.http.auth import Merchant
from api.http.bodies import read_bytes
from api.http.fields import Fields
from api.http.idempotency import REPLAYED, PostDep
from api.http.lists import Page, page_of
from api.http.problems import HttpError
from paykeel.db.pages import read_rows
from paykeel.db.views import View
from paykeel.disputes import evidence, tables
from paykeel.disputes.respond import add_file, get_dispute, get_file, new_file, remove_file
from paykeel.domain.disputes import MAX_EVIDENCE_BYTES, EvidenceKind
from paykeel.domain.errors import InvalidInput, NotFound, RequestError
from paykeel.integrations.files import FileMissing

_BINARY = {"schema": {"type": "string", "format": "binary"}}

router = APIRouter(prefix="/v1/disputes/{dispute_id}/evidence", tags=["Disputes"])

_ROOM_FOR_THE_FORM = 10_000
_FORM = {
    "type": "object",
    "required": ["file"],
    "properties": {
        "file": {"type": "string", "format": "binary", "description": "A PDF, JPEG or PNG."},
        "kind": {"type": "string", "enum": list(EvidenceKind), "default": EvidenceKind.OTHER},
    },
}


class EvidenceFile(View):
    id: str
    object: Literal["evidence_file"] = "evidence_file"
    dispute_id: str
    kind: EvidenceKind
    media_type: str
    size: int
    provider_reference: str | None
    """The provider's id for the file, once it has been sent."""
    created_at: datetime


class _Uploaded(Fields):
    """The fields that identify an upload, to compare requests that share an idempotency key."""

    kind: EvidenceKind
    digest: str


@router.post(
    "",
    status_code=201,
    response_model=EvidenceFile,
    openapi_extra={"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": _FORM}}}},
)
async def upload_evidence(request: Request, merchant: Merchant, post: PostDep, dispute_id: str) -> Response:
    """Uploads a file: one of each kind, and 4.5 MB in all. Nothing goes to the provider until you submit."""
    async with merchant.transaction() as unit:
        dispute = await get_dispute(unit, dispute_id)
    with merchant.backend.uploads.slot(), merchant.backend.admission.releasing_slot():
        kind, content = await _read_form(request)
    file = new_file(dispute, kind, content)
    uploaded = _Uploaded(kind=kind, digest=hashlib.sha256(content).hexdigest())
    # Write the file first, so that no row ever refers to a missing file.
    database = merchant.backend.database
    await evidence.write(database, file, content)
    try:
        response = await post.once(merchant, uploaded, lambda unit: add_file(unit, file))
    except RequestError:
        await evidence.delete(database, file)
        raise
    if REPLAYED in response.headers:
        await evidence.delete(database, file)
    return response


@router.get("")
async def list_evidence(merchant: Merchant, dispute_id: str) -> Page[EvidenceFile]:
    async with merchant.transaction() as unit:
        dispute = await get_dispute(unit, dispute_id)
        files = select(tables.EvidenceFile).filter_by(dispute_id=dispute.id).order_by(tables.EvidenceFile.id)
        return page_of(await read_rows(unit, files), EvidenceFile.model_validate)


@router.get(
    "/{file_id}",
    response_class=Response,
    responses={200: {"content": dict.fromkeys(("application/octet-stream", "*/*"), _BINARY)}},
)
async def download_evidence(merchant: Merchant, dispute_id: str, file_id: str) -> Response:
    async with merchant.transaction() as unit:
        file = await get_file(unit, dispute_id, file_id)
    try:
        content = await evidence.read(merchant.backend.database, file)
    except FileMissing:
        raise NotFound("file in the storage") from None
    disposition = f'attachment; filename="{file.file_name}"'
    headers = {"Content-Disposition": disposition, "X-Content-Type-Options": "nosniff"}
    return Response(content, headers=headers, media_type=file.media_type)


@router.delete("/{file_id}", status_code=204)
async def delete_evidence(merchant: Merchant, dispute_id: str, file_id: str) -> None:
    async with merchant.transaction() as unit:
        file = await remove_file(unit, dispute_id, file_id)
    await evidence.delete(merchant.backend.database, file)


async def _read_form(request: Request) -> tuple[EvidenceKind, bytes]:
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        message = "Send the file as multipart/form-data, in the field `file`."
        raise HttpError(415, "unsupported_media_type", message, field="Content-Type")
    too_large = HttpError(413, "file_too_large", "A dispute's files can be 4.5 MB in all.", field="file")
    body = await read_bytes(request, MAX_EVIDENCE_BYTES + _ROOM_FOR_THE_FORM, too_large)

    async def stream() -> AsyncGenerator[bytes, None]:
        yield body

    try:
        form = await MultiPartParser(
            request.headers, stream(), max_files=1, max_fields=1, max_part_size=100
        ).parse()
    except (MultiPartException, ValueError):
        raise HttpError(
            400, "invalid_form", "The form must have one `file`, and may have a `kind`."
        ) from None
    file, kind = form.get("file"), form.get("kind", EvidenceKind.OTHER)
    content = await file.read() if isinstance(file, UploadFile) else None
    await form.close()
    if content is None:
        raise InvalidInput("missing_field", "This field is required, as a file.", field="file")
    if set(form) - {"file", "kind"}:
        raise InvalidInput("unknown_field", "The form has only `file` and `kind`.")
    if kind not in list(EvidenceKind):
        raise InvalidInput("invalid_field", f"This must be one of {', '.join(EvidenceKind)}.", field="kind")
    if len(content) > MAX_EVIDENCE_BYTES:
        raise too_large
    return EvidenceKind(str(kind)), content
