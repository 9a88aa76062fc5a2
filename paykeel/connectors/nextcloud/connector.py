import hashlib
import hmac
from collections.abc import Mapping

from pydantic import Field

from paykeel.connectors import (
    AccountConfig,
    BadSignature,
    Credential,
    ProviderEvent,
    SigningSecrets,
    Unreadable,
    parse_json,
    scrub,
)
from paykeel.connectors.companion import Companion
from paykeel.domain.ids import IdKind

# File names and display names are personal.
_KEPT = ("time", "event.class", "event.node.id")


class NextcloudSecret(SigningSecrets):
    username: str = Field(pattern=r"^[^:]+$")
    password: Credential


class NextcloudConnector(Companion[AccountConfig, NextcloudSecret]):
    name = "nextcloud"
    config_model = AccountConfig
    secret_model = NextcloudSecret

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: NextcloudSecret) -> ProviderEvent:
        """Deliveries have no signature and no id: only a fixed header, and their bytes."""
        scheme, _, token = headers.get("authorization", "").partition(" ")
        known = (hmac.compare_digest(token.encode(), each.encode()) for each in secret.signing_secrets)
        if scheme.lower() != "bearer" or not any(known):
            raise BadSignature("Send the account's webhook secret, as `Authorization: Bearer <secret>`.")
        delivery = parse_json(body)
        user_id = scrub(delivery, ["user.uid"]).get("user", {}).get("uid")
        # The ids of users that we did not make can be names or addresses.
        is_ours = IdKind.CUSTOMER.matches(str(user_id))
        payload = scrub(delivery, (*_KEPT, "user.uid") if is_ours else _KEPT)
        kind = payload.get("event", {}).get("class")
        if not isinstance(kind, str):
            raise Unreadable
        return ProviderEvent(hashlib.sha256(body).hexdigest(), kind, payload)
