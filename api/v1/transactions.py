from typing import Annotated

from fastapi import APIRouter, Query

from api.auth import Merchant
from api.fields import CustomerId, PaymentId
from api.lists import ModeListing, Page, read_list
from api.views import Transaction
from paykeel.domain.payments import TransactionStatus, TransactionType
from paykeel.store.tables import payments as tables

router = APIRouter(prefix="/v1/transactions", tags=["Transactions"])


class TransactionListing(ModeListing):
    payment_id: PaymentId | None = None
    customer_id: CustomerId | None = None
    type: TransactionType | None = None
    status: TransactionStatus | None = None
    provider_reference: str | None = None


@router.get("")
async def list_transactions(
    merchant: Merchant, query: Annotated[TransactionListing, Query()]
) -> Page[Transaction]:
    return await read_list(merchant, tables.Transaction, query, Transaction)


@router.get("/{transaction_id}")
async def get_transaction(merchant: Merchant, transaction_id: str) -> Transaction:
    return Transaction.model_validate(await merchant.get(tables.Transaction, transaction_id))
