"""Calls a connector's methods directly, against a shop's account at the sandbox."""

import json
from datetime import datetime

from paykeel.connectors import MethodType, Operation, ProviderClient, TransactionType
from paykeel.connectors.registry import CONNECTORS
from paykeel.runtime.http import HttpClient


async def call(shop, method, *arguments, config=None, **secret):
    """`config` and `secret` replace fields of the account's."""
    account = shop.provider.account
    connector = CONNECTORS[shop.provider.connector](account.config | (config or {}))
    credentials = connector.secret_model.model_validate(json.loads(account.path.read_text()) | secret)

    http = HttpClient()
    try:
        line = ProviderClient(connector.name, http, str(connector.config.base_url), credentials, 10)
        return await getattr(connector, method)(*arguments, line)
    finally:
        await http.close()


def operation_of(shop, payment, kind="charge", **changes):
    (transaction,) = shop.get("/v1/transactions", payment_id=payment["id"], type=kind)["data"]
    number = (transaction["provider_reference"] or "").partition("-")[2]
    fields = {
        "type": TransactionType(kind),
        "transaction_id": transaction["id"],
        "payment_id": payment["id"],
        "amount": transaction["amount"],
        "currency": transaction["currency"],
        "created_at": datetime.fromisoformat(transaction["created_at"]),
        "attempt": 1,
        "number": int(number or 0),
        "method_type": MethodType(payment["payment_method"]["type"]),
        "payment_reference": payment["provider_reference"],
    }
    return Operation(**fields | changes)
