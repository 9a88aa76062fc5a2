"""Creates a test merchant on a running stack, with clients for Paykeel's API and for the sandbox."""

import secrets
from functools import cached_property
from typing import Any

import httpx

from paykeel.connectors.registry import CONNECTORS
from paykeel.devtools.embedded.seeding import SandboxAccount
from paykeel.devtools.embedded.stack import Stack
from paykeel.domain.errors import Failure
from paykeel.domain.payments import MethodType

Json = dict[str, Any]

BUYER = {
    "name": "Test Buyer",
    "phone": "+55 11 99123-4567",
    "document": "123.456.789-09",
    "address": {
        "line1": "Rua das Flores",
        "number": "120",
        "district": "Centro",
        "city": "São Paulo",
        "state": "SP",
        "postal_code": "01001-000",
        "country": "BR",
    },
}
_BUYER_IP = "203.0.113.7"


def client_for(base_url: str, key: str | None = None) -> httpx.Client:
    headers = {"Authorization": f"Bearer {key}"} if key else {}
    # The connection is plain HTTP on loopback, so skip the slow loading of certificates.
    return httpx.Client(base_url=base_url, headers=headers, timeout=30, trust_env=False, verify=False)


def answer_of(response: httpx.Response) -> Json:
    if not response.is_success:
        request = response.request
        raise Failure(f"{request.method} {request.url.path} answered {response.status_code}: {response.text}")
    answer: Json = response.json()
    return answer


def every_item(client: httpx.Client, path: str, **filters: str) -> list[Json]:
    items: list[Json] = []
    paging = {"limit": "100"}
    while True:
        page = answer_of(client.get(path, params=filters | paging))
        items += page["data"]
        if page["next_cursor"] is None:
            return items
        paging["cursor"] = page["next_cursor"]


class ProviderSide:
    """A client of the sandbox's control API, for one provider account."""

    account_id: str
    webhook_url: str

    def __init__(self, stack: Stack, connector: str) -> None:
        self.connector = connector
        self.http = client_for(stack.info.sandbox_url)
        file = stack.folder.secrets / f"{connector}-{secrets.token_hex(8)}.json"
        self.account = SandboxAccount(file, stack.info.sandbox_url, connector)
        self.api_key = self.account.keys["api_key"]
        self._own = {"api_key": self.api_key}

    def configure(self, **settings: object) -> None:
        self.account.register(self.http, **settings)

    def token(self, scenario: str = "ok", **card: object) -> str:
        body = {"connector": self.connector, "scenario": scenario, **card}
        return str(answer_of(self.http.post("/_tokens", json=body))["token"])

    def fault(self, operation: str, fault: str, **settings: object) -> None:
        body = {**self._own, "operation": operation, "fault": fault, **settings}
        answer_of(self.http.post("/_faults", json=body))

    def clear_faults(self) -> None:
        answer_of(self.http.delete("/_faults", params=self._own))

    def act(self, object_id: str, action: str, **body: object) -> Json:
        """Act on a charge, refund or dispute as the buyer, the bank or the provider's dashboard would."""
        kind = {"re": "refunds", "dp": "disputes"}.get(object_id.partition("_")[0], "charges")
        return answer_of(self.http.post(f"/_{kind}/{object_id}/{action}", json=body or None))

    def charges(self, payment_id: str | None = None) -> list[Json]:
        """List the account's charges, leaving out unconfirmed ones such as a new Stripe PaymentIntent."""
        return [each for each in self._read("/_books", "charges", payment_id) if each["status"] != "open"]

    def refunds(self, payment_id: str | None = None) -> list[Json]:
        return self._read("/_books", "refunds", payment_id)

    def disputes(self, payment_id: str | None = None) -> list[Json]:
        return self._read("/_books", "disputes", payment_id)

    def events(self, payment_id: str | None = None) -> list[Json]:
        return self._read("/_events", "data", payment_id)

    def requests(self, operation: str) -> list[Json]:
        return list(
            answer_of(self.http.get("/_requests", params={**self._own, "operation": operation}))["data"]
        )

    def _read(self, path: str, name: str, payment_id: str | None) -> list[Json]:
        filters = {**self._own, "order": payment_id} if payment_id else self._own
        return list(answer_of(self.http.get(path, params=filters))[name])


class Shop:
    def __init__(self, stack: Stack, connector: str, *, late_money: str = "review", **config: object) -> None:
        """`config` goes to the connector account. `idempotency=False` also applies to the sandbox."""
        info = stack.info
        self.admin = client_for(info.api_url, info.admin_key)
        body = {"name": f"{connector} shop", "late_money": late_money, "send_email": False}
        merchant = answer_of(self.admin.post("/admin/merchants", json=body))
        self.merchant_id: str = merchant["id"]
        self.api_key: str = merchant["api_key"]
        self.api = client_for(info.api_url, self.api_key)
        self.stack = stack
        self._providers: list[ProviderSide] = []
        self.provider = self.add_account(connector, **config)
        self.account_id, self.webhook_url = self.provider.account_id, self.provider.webhook_url
        self.account_path = f"/admin/merchants/{self.merchant_id}/connector_accounts/{self.account_id}"
        self._card = CONNECTORS[connector].declared.methods[MethodType.CARD]
        self.currency = min(self._card.currencies or ["USD"])

    def add_account(self, connector: str, **config: object) -> ProviderSide:
        provider = ProviderSide(self.stack, connector)
        self._providers.append(provider)
        body = {
            "connector": connector,
            "environment": "test",
            "config": provider.account.config | config,
            "secret_ref": provider.account.secret_ref,
        }
        account = answer_of(
            self.admin.post(f"/admin/merchants/{self.merchant_id}/connector_accounts", json=body)
        )
        provider.account_id = account["id"]
        provider.webhook_url = self.stack.info.api_url + account["webhook_path"]
        provider.configure(webhook_url=provider.webhook_url, idempotency=config.get("idempotency", True))
        return provider

    def new_customer(self, **fields: object) -> Json:
        """Create a customer with every detail that any provider requires."""
        return self.post(
            "/v1/customers", **{"email": f"{secrets.token_hex(6)}@example.com", **BUYER, **fields}
        )

    @cached_property
    def customer(self) -> Json:
        return self.new_customer()

    def payment_fields(self, scenario: str = "ok", **fields: object) -> Json:
        """Build the request body of a card payment, with a customer if this provider needs one."""
        method = {"type": "card", "token": self.provider.token(scenario)}
        buyer = {"customer_id": self.customer["id"], "buyer_ip": _BUYER_IP} if self._card.buyer_needs else {}
        basics = {"amount": 2000, "currency": self.currency, "payment_method": method, "confirm": True}
        return {**basics, **buyer, **fields}

    def pay(self, scenario: str = "ok", **fields: object) -> Json:
        return self.post("/v1/payments", **self.payment_fields(scenario, **fields))

    def post(self, path: str, **fields: object) -> Json:
        return answer_of(self.api.post(path, json=fields))

    def get(self, path: str, **filters: str) -> Json:
        return answer_of(self.api.get(path, params=filters))

    def close(self) -> None:
        for client in (self.admin, self.api, *(provider.http for provider in self._providers)):
            client.close()
