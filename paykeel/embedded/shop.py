"""A new merchant on a running stack, with one account at the sandbox: both sides of its payments."""

import secrets
from typing import Any

import httpx

from paykeel.domain.errors import Failure
from paykeel.embedded.seeding import SandboxSecret
from paykeel.embedded.stack import Stack

Json = dict[str, Any]


def client_for(base_url: str, key: str | None = None) -> httpx.Client:
    headers = {"Authorization": f"Bearer {key}"} if key else {}
    # It is plain HTTP on loopback, and loading certificates is slow.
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
    """The sandbox's control API, for one account."""

    def __init__(self, stack: Stack, connector: str) -> None:
        self.connector = connector
        self.http = client_for(stack.info.sandbox_url)
        self.secret = SandboxSecret(stack.folder.secrets / f"{connector}-{secrets.token_hex(8)}.json")
        self._own = {"api_key": self.secret.values["api_key"]}

    def configure(self, **settings: object) -> None:
        self.secret.register(self.http, self.connector, **settings)

    def token(self, scenario: str) -> str:
        asked = {"connector": self.connector, "scenario": scenario}
        return str(answer_of(self.http.post("/_tokens", json=asked))["token"])

    def fault(self, operation: str, fault: str, **settings: object) -> None:
        asked = {**self._own, "operation": operation, "fault": fault, **settings}
        answer_of(self.http.post("/_faults", json=asked))

    def clear_faults(self) -> None:
        answer_of(self.http.delete("/_faults", params=self._own))

    def act(self, object_id: str, action: str, **body: object) -> Json:
        """Plays the buyer, the bank or the provider's dashboard."""
        kind = "refunds" if object_id.startswith("re_") else "charges"
        return answer_of(self.http.post(f"/_{kind}/{object_id}/{action}", json=body or None))

    def charges(self, payment_id: str | None = None) -> list[Json]:
        """A Stripe intent that was never confirmed is no charge."""
        return [each for each in self._read("/_books", "charges", payment_id) if each["status"] != "open"]

    def refunds(self, payment_id: str | None = None) -> list[Json]:
        return self._read("/_books", "refunds", payment_id)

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
        """`config` is the account's. `idempotency=False` switches it off at the sandbox too."""
        info = stack.info
        self.admin = client_for(info.api_url, info.admin_key)
        self.provider = ProviderSide(stack, connector)
        merchant = answer_of(
            self.admin.post("/admin/merchants", json={"name": f"{connector} shop", "late_money": late_money})
        )
        self.merchant_id: str = merchant["id"]
        self.api_key: str = merchant["api_key"]
        self.api = client_for(info.api_url, self.api_key)

        accounts = f"/admin/merchants/{self.merchant_id}/connector_accounts"
        wanted = {
            "connector": connector,
            "environment": "test",
            "config": {"base_url": f"{info.sandbox_url}/{connector}", **config},
            "secret_ref": self.provider.secret.reference,
        }
        account = answer_of(self.admin.post(accounts, json=wanted))
        self.account_id: str = account["id"]
        self.account_path = f"{accounts}/{self.account_id}"
        self.webhook_url: str = info.api_url + account["webhook_path"]
        self.provider.configure(webhook_url=self.webhook_url, idempotency=config.get("idempotency", True))

    def payment_fields(self, scenario: str = "ok", **fields: object) -> Json:
        method = {"type": "card", "token": self.provider.token(scenario)}
        return {"amount": 2000, "currency": "USD", "payment_method": method, "confirm": True, **fields}

    def pay(self, scenario: str = "ok", **fields: object) -> Json:
        return self.post("/v1/payments", **self.payment_fields(scenario, **fields))

    def post(self, path: str, **fields: object) -> Json:
        return answer_of(self.api.post(path, json=fields))

    def get(self, path: str, **filters: str) -> Json:
        return answer_of(self.api.get(path, params=filters))

    def close(self) -> None:
        for client in (self.admin, self.api, self.provider.http):
            client.close()
