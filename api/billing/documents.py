from typing import Any

from fastapi import APIRouter, Response

from api.http.auth import Merchant, MerchantCaller
from paykeel.billing.documents.pdfs import pdf_of
from paykeel.billing.tables import CreditNote, Invoice

router = APIRouter(prefix="/v1", tags=["Invoices"])

_PDF: dict[int | str, dict[str, Any]] = {
    200: {"content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}}
}


@router.get("/invoices/{invoice_id}/pdf", response_class=Response, responses=_PDF)
async def download_invoice(merchant: Merchant, invoice_id: str) -> Response:
    """Returns the invoice as it was issued. A draft, a void invoice and one with no number are marked so."""
    return await _download(merchant, Invoice, invoice_id)


@router.get("/credit_notes/{credit_note_id}/pdf", response_class=Response, responses=_PDF)
async def download_credit_note(merchant: Merchant, credit_note_id: str) -> Response:
    return await _download(merchant, CreditNote, credit_note_id)


async def _download(
    merchant: MerchantCaller, entity: type[Invoice] | type[CreditNote], document_id: str
) -> Response:
    with merchant.backend.downloads.slot():
        pdf = await pdf_of(merchant.transaction, entity, document_id)
    headers = {
        "Content-Disposition": f'attachment; filename="{pdf.file_name}"',
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
    }
    return Response(pdf.content, headers=headers, media_type="application/pdf")
