from typing import Annotated

from fastapi import APIRouter, Query

from api.auth import Merchant
from api.fields import CustomerId, PaymentId
from api.lists import Listing, Page, page_of
from api.views import Transaction
from paykeel.domain.payments import TransactionStatus, TransactionType
from paykeel.store.pages import read_page
from paykeel.store.tables import payments as tables

router = APIRouter(prefix="/v1/transactions", tags=["Transactions"])


class TransactionListing(Listing):
    payment_id: PaymentId | None = None
    customer_id: CustomerId | None = None
    type: TransactionType | None = None
    status: TransactionStatus | None = None
    provider_reference: str | None = None


@router.get("")
async def list_transactions(
    merchant: Merchant, query: Annotated[TransactionListing, Query()]
) -> Page[Transaction]:
    async with merchant.transaction() as unit:
        rows = await read_page(
            unit, tables.Transaction, query.window, merchant_id=merchant.merchant_id, **query.filters
        )
    return page_of(rows, Transaction.model_validate)


@router.get("/{transaction_id}")
async def get_transaction(merchant: Merchant, transaction_id: str) -> Transaction:
    async with merchant.transaction() as unit:
        row = await unit.get(tables.Transaction, transaction_id, merchant_id=merchant.merchant_id)
    return Transaction.model_validate(row)
