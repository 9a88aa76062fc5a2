from typing import Annotated, Literal

from pydantic import Field, HttpUrl

from paykeel.connectors import AccountConfig, BaseUrl, Environment, Quota

HOSTS = {"*.sandboxappmax.com.br": Environment.TEST, "*.appmax.com.br": Environment.PRODUCTION}

_Limit = Annotated[int, Field(strict=True, ge=1, le=10**9)]


class AppmaxConfig(AccountConfig):
    auth_url: BaseUrl
    # Where merchants approve an installation.
    approval_url: BaseUrl | None = None
    # For the hosted page: the installation's external id, and the URL of Appmax's browser script.
    external_id: str | None = Field(default=None, pattern=r"^[0-9a-fA-F-]{36}$")
    script_url: BaseUrl = HttpUrl("https://scripts.appmax.com.br/appmax.min.js")
    soft_descriptor: str | None = Field(default=None, min_length=1, max_length=13)
    product_name: str = Field(default="Pedido", min_length=1, max_length=100)
    product_type: Literal["digital", "physical"] = "digital"
    calls_per_second: _Limit = 5
    calls_per_route_per_minute: _Limit = 60
    calls_per_month: _Limit = 100_000

    @property
    def quotas(self) -> tuple[Quota, ...]:
        return (
            Quota(self.calls_per_second, "second"),
            Quota(self.calls_per_route_per_minute, "minute", per_route=True),
            Quota(self.calls_per_month, "month"),
        )
