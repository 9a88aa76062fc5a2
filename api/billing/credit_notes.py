from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Amount, AmountOrZero, CustomerId, Fields, InvoiceId, Metadata, Name, ShortText
from api.http.idempotency import PostDep
from api.http.lists import ModeListing, Page, read_list
from paykeel.billing import tables
from paykeel.billing.credit_notes import create
from paykeel.billing.views import CreditNote
from paykeel.domain.billing import CreditNoteReason, Settlement
from paykeel.domain.errors import InvalidInput
from paykeel.domain.invoicing.lines import MOST_LINES

router = APIRouter(prefix="/v1/credit_notes", tags=["Invoices"], route_class=JsonRoute)


class CreditedLine(Fields):
    line_id: str
    amount: Amount
    """Before tax. The line's tax follows."""


class SettlementChoice(Fields):
    settle: Settlement | None = None
    """How to give back what was paid. With `refund`, what the balance paid returns to the balance."""
    settle_amounts: dict[Settlement, AmountOrZero] | None = None
    """An amount for each way, in place of `settle`."""

    @property
    def how(self) -> create.HowToSettle:
        if self.settle and self.settle_amounts:
            raise InvalidInput("conflicting_fields", "Give this or settle, not both.", field="settle_amounts")
        return self.settle or self.settle_amounts


class NewCreditNote(SettlementChoice):
    """With neither `lines` nor `amount`, it credits all that is left of the invoice."""

    invoice_id: str
    lines: list[CreditedLine] | None = Field(None, min_length=1, max_length=MOST_LINES)
    amount: Amount | None = None
    """A total with tax, in place of `lines`. It is spread over the invoice's lines."""
    memo: ShortText | None = None
    """Printed on the note."""
    metadata: Metadata = {}

    @property
    def what(self) -> dict[str, int] | int | None:
        if self.lines is None:
            return self.amount
        if self.amount:
            raise InvalidInput("conflicting_fields", "Give this or lines, not both.", field="amount")
        amounts = {line.line_id: line.amount for line in self.lines}
        if len(amounts) < len(self.lines):
            raise InvalidInput("invalid_field", "A line appears twice.", field="lines")
        return amounts


class CreditNoteListing(ModeListing):
    invoice_id: InvoiceId | None = None
    customer_id: CustomerId | None = None
    number: Name | None = None
    reason: CreditNoteReason | None = None
    unsettled: bool | None = Field(None, exclude=True)
    """Whether a failed refund has left part of it owed."""


@router.post("", status_code=201, response_model=CreditNote)
async def create_credit_note(merchant: Merchant, post: PostDep, body: NewCreditNote) -> Response:
    """A note first lowers what is unpaid of the invoice. The rest of it is settled."""
    details = {"memo": body.memo, "merchant_metadata": body.metadata}
    return await post.once_and_wait(
        merchant,
        body,
        lambda unit: create.create_credit_note(unit, body.invoice_id, body.what, body.how, **details),
        merchant.reader(tables.CreditNote, CreditNote),
    )


@router.get("")
async def list_credit_notes(
    merchant: Merchant, query: Annotated[CreditNoteListing, Query()]
) -> Page[CreditNote]:
    conditions = (
        [] if query.unsettled is None else [(tables.CreditNote.amount_unsettled > 0) == query.unsettled]
    )
    return await read_list(merchant, tables.CreditNote, query, CreditNote, *conditions)


@router.get("/{credit_note_id}")
async def get_credit_note(merchant: Merchant, credit_note_id: str) -> CreditNote:
    return CreditNote.model_validate(await merchant.get(tables.CreditNote, credit_note_id))


@router.post("/{credit_note_id}/settle", response_model=CreditNote)
async def settle_credit_note(
    merchant: Merchant, post: PostDep, credit_note_id: str, body: SettlementChoice
) -> Response:
    """Settles the `amount_unsettled` of a note whose refund failed."""
    return await post.once_and_wait(
        merchant,
        body,
        lambda unit: create.settle_again(unit, credit_note_id, body.how),
        merchant.reader(tables.CreditNote, CreditNote),
    )
