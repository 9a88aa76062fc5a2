from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query

from api.http.auth import Merchant
from api.http.fields import CustomerId, PaymentId
from api.http.lists import ModeListing, Page, page_of
from api.payments.views import Transaction
from paykeel.customers import pre_notes
from paykeel.db.pages import read_page
from paykeel.domain.errors import NotFound
from paykeel.domain.ids import IdKind
from paykeel.domain.payments import TransactionStatus, TransactionType
from paykeel.payments import tables

router = APIRouter(prefix="/v1/transactions", tags=["Transactions"])


class TransactionListing(ModeListing):
    payment_id: PaymentId | None = None
    customer_id: CustomerId | None = None
    type: TransactionType | Literal["pre_note"] | None = None
    status: TransactionStatus | None = None
    provider_reference: str | None = None


@router.get("")
async def list_transactions(
    merchant: Merchant, query: Annotated[TransactionListing, Query()]
) -> Page[Transaction]:
    """Lists transactions, including pre-notes, which have no `payment_id` and an `amount` of 0."""
    pages: list[Page[Transaction]] = []
    filters: dict[str, Any] = query.filters | {"merchant_id": merchant.merchant_id}
    async with merchant.transaction() as unit:
        if query.type != "pre_note":
            rows = await read_page(unit, tables.Transaction, query.window, **filters)
            pages.append(page_of(rows, Transaction.model_validate))
        if query.type in (None, "pre_note") and query.payment_id is None:
            shared = {name: value for name, value in filters.items() if name not in ("type", "payment_id")}
            methods = await pre_notes.list_pre_notes(unit, query.window, **shared)
            pages.append(page_of(methods, Transaction.of_pre_note))
    return _newest_of(pages, query.limit)


def _newest_of(pages: list[Page[Transaction]], limit: int) -> Page[Transaction]:
    """Merge pages that begin at the same cursor. Unreadable rows count toward the limit, as in any list."""
    shown = {each.id: each for page in pages for each in page.data}
    unreadable = {IdKind.TRANSACTION.recast(each) for page in pages for each in page.unreadable}
    ids = sorted(shown.keys() | unreadable, reverse=True)
    has_more, ids = len(ids) > limit or any(page.next_cursor for page in pages), ids[:limit]
    return Page(
        data=[shown[each] for each in ids if each in shown],
        next_cursor=ids[-1] if has_more else None,
        unreadable=[each for each in ids if each in unreadable],
    )


@router.get("/{transaction_id}")
async def get_transaction(merchant: Merchant, transaction_id: str) -> Transaction:
    try:
        return Transaction.model_validate(await merchant.get(tables.Transaction, transaction_id))
    except NotFound:
        async with merchant.transaction() as unit:
            return Transaction.of_pre_note(await pre_notes.get_pre_note(unit, transaction_id))
