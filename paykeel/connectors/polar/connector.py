import base64
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any

from pydantic import BaseModel, Field, HttpUrl

from paykeel.connectors import (
    AccountConfig,
    BadSignature,
    BaseUrl,
    Environment,
    ProviderEvent,
    SigningSecrets,
    WireId,
    parse_json,
    read_as,
    scrub,
)
from paykeel.connectors.billing import MerchantOfRecord
from paykeel.connectors.non_payment import NonPaymentConnector
from paykeel.connectors.polar import sales
from paykeel.connectors.wire import check_recent
from paykeel.domain.ids import IdKind
from paykeel.domain.provider_billing import Sale
from paykeel.integrations import standard_webhooks


class PolarConfig(AccountConfig):
    # Paykeel never calls this URL.
    base_url: BaseUrl = HttpUrl("https://api.polar.sh")
    # Maps each Polar product id to a Paykeel price id.
    products: dict[WireId, Annotated[str, Field(pattern=IdKind.PRICE.pattern)]] = Field(default_factory=dict)


class _Envelope(BaseModel):
    type: str
    data: dict[str, Any] = Field(default_factory=dict)


class PolarConnector(NonPaymentConnector[PolarConfig, SigningSecrets], MerchantOfRecord):
    name = "polar"
    config_model = PolarConfig
    secret_model = SigningSecrets

    def config_environments(self) -> Mapping[str, Environment]:
        """The live host proves nothing, since it is the default and is never called."""
        return {"base_url": Environment.TEST} if self.config.base_url.host == "sandbox-api.polar.sh" else {}

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: SigningSecrets) -> ProviderEvent:
        event_id, timestamp = headers.get("webhook-id", ""), headers.get("webhook-timestamp", "")
        if not (event_id and timestamp.isascii() and timestamp.isdigit() and len(timestamp) <= 12):
            raise BadSignature("The webhook-id or webhook-timestamp header is missing or malformed.")
        keys = [key for each in secret.signing_secrets for key in _keys_of(each)]
        if not standard_webhooks.is_signed(
            event_id, timestamp, body, headers.get("webhook-signature", ""), keys
        ):
            raise BadSignature("No signature matches the account's webhook secret.")
        check_recent(int(timestamp))
        event = read_as(_Envelope, parse_json(body))
        kept = sales.KEPT_FIELDS.get(event.type.partition(".")[0])
        if kept is None:
            return ProviderEvent(event_id, event.type, scrub(event.data, ["id"]))
        buyer = scrub(event.data.get("customer"), ["email", "name"])
        personal = {name: str(value) for name, value in buyer.items()}
        return ProviderEvent(event_id, event.type, scrub(event.data, kept), personal)

    def sale_in(self, event: ProviderEvent) -> Sale | None:
        read = {"order": sales.read_order, "subscription": sales.read_subscription}.get(
            event.type.partition(".")[0]
        )
        return read(event, self.config.products) if read else None


def _keys_of(secret: str) -> list[bytes]:
    """The secret as text, which Polar signs with, and decoded as the standard says. Its SDK accepts both."""
    keys = [secret.encode()]
    with suppress(ValueError):
        bare = secret.removeprefix("whsec_").rstrip("=")
        keys.append(base64.b64decode(bare + "=" * (-len(bare) % 4), validate=True))
    return [key for key in keys if key]
