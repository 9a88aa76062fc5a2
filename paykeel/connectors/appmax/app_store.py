"""Installing the operator's app in a merchant's Appmax store."""

from datetime import timedelta
from typing import Any
from urllib.parse import quote
from uuid import UUID

from paykeel.connectors import CallFailed, InvalidInput, ProviderClient, parse_json, read_as
from paykeel.connectors.appmax import requests
from paykeel.connectors.appmax.access import Access, ClientCredentials
from paykeel.connectors.appmax.config import AppmaxConfig
from paykeel.connectors.appmax.replies import at, id_at, read_refusal, required, text_at
from paykeel.connectors.installing import App, Approval, HealthCheck, Installable


class AppmaxApp(App, ClientCredentials):
    app_id: UUID


class AppStore(Installable):
    app_model = AppmaxApp
    approval_lifetime = timedelta(hours=1)
    config: AppmaxConfig

    async def ask_approval(
        self, external_key: str, callback_url: str, line: ProviderClient[AppmaxApp]
    ) -> Approval:
        if self.config.approval_url is None:
            message = "An installation needs the address at which merchants approve it."
            raise InvalidInput("missing_field", message, field="config.approval_url")
        asked = {
            "app_id": str(line.secret.app_id),
            "external_key": external_key,
            "url_callback": callback_url,
        }
        token = required(text_at(await self._ask("/app/authorize", asked, line), "data.token"))
        site = str(self.config.approval_url).rstrip("/")
        return Approval(f"{site}/appstore/integration/{quote(token, safe='')}", token)

    async def collect_credentials(self, token: str, line: ProviderClient[AppmaxApp]) -> dict[str, str]:
        body = await self._ask("/app/client/generate", {"token": token}, line)
        return read_as(ClientCredentials, at(body, "data.client")).revealed

    @classmethod
    def read_health_check(cls, body: bytes) -> HealthCheck:
        check = parse_json(body)
        client_id, client_secret = text_at(check, "client_id"), text_at(check, "client_secret")
        return HealthCheck(
            int(required(id_at(check, "app_id"))),
            text_at(check, "external_key", "client_key"),
            {"client_id": client_id, "client_secret": client_secret} if client_id and client_secret else None,
        )

    @classmethod
    def answer_health_check(cls, external_id: str, name: str) -> dict[str, Any]:
        return {"external_id": external_id, "alias": name}

    async def _ask(self, path: str, body: dict[str, str], line: ProviderClient[AppmaxApp]) -> dict[str, Any]:
        reply = await Access(str(self.config.auth_url), line).call(requests.post(path, body))
        if reply.status >= 400:
            raise CallFailed(read_refusal(reply))
        return parse_json(reply.body)
