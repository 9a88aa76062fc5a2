import hashlib
import hmac
from collections.abc import Mapping

from paykeel.connectors import (
    AccountConfig,
    BadSignature,
    ProviderClient,
    ProviderEvent,
    Unreadable,
    parse_json,
    scrub,
)
from paykeel.connectors.contract import NonPaymentConnector
from paykeel.connectors.nextcloud.users import NextcloudSecret, Users
from paykeel.domain.ids import IdKind

# An event's file names and display names are personal data, so only these fields are stored.
_KEPT = ("time", "event.class", "event.node.id")


class NextcloudConnector(NonPaymentConnector[AccountConfig, NextcloudSecret]):
    name = "nextcloud"
    config_model = AccountConfig
    secret_model = NextcloudSecret

    async def verify_credentials(self, line: ProviderClient[NextcloudSecret]) -> None:
        await Users(line).require_administrator()

    async def erase_customer(self, customer: str, line: ProviderClient[NextcloudSecret]) -> bool:
        """Deletes the user and their files. `customer` is Paykeel's own id, which is also the user's."""
        await Users(line).delete(_own_user(customer))
        return True

    async def anonymize_user(self, customer: str, line: ProviderClient[NextcloudSecret]) -> None:
        await Users(line).anonymize(_own_user(customer))

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: NextcloudSecret) -> ProviderEvent:
        """Checks the bearer secret. Deliveries have no signature or id, so the body's hash is the id."""
        scheme, _, token = headers.get("authorization", "").partition(" ")
        known = (hmac.compare_digest(token.encode(), each.encode()) for each in secret.signing_secrets)
        if scheme.lower() != "bearer" or not any(known):
            raise BadSignature("Send the account's webhook secret, as `Authorization: Bearer <secret>`.")
        delivery = parse_json(body)
        user_id = scrub(delivery, ["user.uid"]).get("user", {}).get("uid")
        # The id of a user that Paykeel did not create can be a name or an e-mail address.
        is_ours = IdKind.CUSTOMER.matches(str(user_id))
        payload = scrub(delivery, (*_KEPT, "user.uid") if is_ours else _KEPT)
        kind = payload.get("event", {}).get("class")
        if not isinstance(kind, str):
            raise Unreadable
        return ProviderEvent(hashlib.sha256(body).hexdigest(), kind, payload)


def _own_user(user_id: str) -> str:
    if not IdKind.CUSTOMER.matches(user_id):
        raise ValueError("Only a user that Paykeel made may be erased.")
    return user_id
