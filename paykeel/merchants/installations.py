"""Installing an app in a merchant's store at a provider. It ends in a connector account.

Each function is one transaction. The provider is called between them, since it calls back meanwhile.
"""

import hmac
import json
from dataclasses import dataclass
from datetime import timedelta
from operator import attrgetter
from uuid import uuid4

from sqlalchemy import select

from paykeel.connectors.installing import HealthCheck, Installable
from paykeel.connectors.registry import CONNECTORS
from paykeel.db.rows import Json
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.merchants import Environment
from paykeel.merchants import accounts
from paykeel.merchants.installed_secrets import INSTALLATION_STORE
from paykeel.merchants.livemode import require_allowed_environment
from paykeel.merchants.merchants import act_for_merchant, hash_secret
from paykeel.merchants.tables import ConnectorAccount, Installation, InstallationStatus
from paykeel.runtime.clock import now

INSTALLABLE = {name: each for name, each in CONNECTORS.items() if issubclass(each, Installable)}

_LOCKED = select(Installation).order_by(Installation.id).with_for_update(key_share=True)


@dataclass(frozen=True)
class InstallRequest:
    merchant_id: str
    connector: str
    environment: Environment
    name: str | None
    config: Json
    app_secret_ref: str
    external_key: str


async def check_start(unit: UnitOfWork, request: InstallRequest) -> Installation | None:
    """Refuses what cannot be started. Returns the installation that this one would replace."""
    require_allowed_environment(await act_for_merchant(unit, request.merchant_id), request.environment)
    if request.connector not in INSTALLABLE:
        message = f"Only these connectors are installed as an app: {', '.join(INSTALLABLE)}."
        raise InvalidInput("not_installable", message, field="connector")
    accounts.checked_config(request.connector, request.environment, request.config)
    await unit.lock_name(f"installation {request.external_key}")
    with unit.across_merchants():
        earlier = await unit.session.scalar(_LOCKED.filter_by(external_key=request.external_key))
    if earlier is None:
        return None
    identity = attrgetter("merchant_id", "connector", "environment")
    if identity(earlier) != identity(request):
        message = "An installation of another merchant, connector or environment has this key."
        raise Conflict("external_key_in_use", message, field="external_key")
    _refuse_during_exchange(unit, earlier)
    return earlier


async def start(unit: UnitOfWork, request: InstallRequest, app_number: int, token: str) -> Installation:
    """Begins an installation. Any earlier approval link for this store stops working."""
    installation = await check_start(unit, request) or unit.add(
        Installation(
            merchant_id=request.merchant_id,
            connector=request.connector,
            environment=request.environment,
            external_key=request.external_key,
            name=request.connector,
        )
    )
    installation.name = request.name or installation.name
    installation.config = accounts.checked_config(request.connector, request.environment, request.config)
    installation.app_secret_ref, installation.app_number = request.app_secret_ref, app_number
    installation.status, installation.failure = InstallationStatus.PENDING, None
    installation.token_hash = hash_secret(token)
    installation.expires_at = now() + INSTALLABLE[request.connector].approval_lifetime
    installation.exchange_began_at = installation.health_checked_at = None
    return installation


async def claim_exchange(unit: UnitOfWork, token: str) -> Installation:
    """Claims the right to exchange the token, which works only once. A finished installation needs
    no claim."""
    installation = await unit.session.scalar(_LOCKED.filter_by(token_hash=hash_secret(token)))
    if installation is None:
        raise NotFound(Installation.noun, field="token")
    if installation.status is InstallationStatus.INSTALLED:
        return installation
    _refuse_during_exchange(unit, installation)
    if installation.expires_at <= now():
        raise Conflict("installation_expired", "The approval link has expired. Ask for a new one.")
    installation.status, installation.exchange_began_at = InstallationStatus.EXCHANGING, now()
    return installation


async def fail_exchange(unit: UnitOfWork, claimed: Installation, cause: str) -> None:
    installation = await unit.get(Installation, claimed.id, lock=True)
    is_current = installation.exchange_began_at == claimed.exchange_began_at
    if is_current and installation.status is InstallationStatus.EXCHANGING:
        installation.status, installation.failure = InstallationStatus.FAILED, cause


async def finish(unit: UnitOfWork, claimed: Installation, credentials: dict[str, str]) -> None:
    installation = await unit.get(Installation, claimed.id, lock=True)
    if installation.token_hash != claimed.token_hash:
        raise Conflict("installation_restarted", "The installation was started again. Use its new link.")
    installation.sealed_credentials = unit.keys.encrypt(json.dumps(credentials, sort_keys=True))
    installation.status, installation.failure = InstallationStatus.INSTALLED, None
    installation.installed_at = now()
    if account_id := installation.connector_account_id:
        account = await unit.get(ConnectorAccount, account_id, lock=True)
        if account.deleted_at:
            account.active, account.deleted_at, account.purged_at = True, None, None
    else:
        account = unit.add(_new_account(installation))
    account.config, account.secret_ref = installation.config, f"{INSTALLATION_STORE}:{installation.id}"
    installation.connector_account_id = account.id
    _share_external_id(installation, account)


async def accept_health_check(unit: UnitOfWork, connector: str, check: HealthCheck) -> Installation:
    """Gives the installation a new `external_id`, since the provider accepts each only once."""
    under_way = _LOCKED.filter_by(connector=connector, app_number=check.app_number)
    under_way = under_way.where(Installation.expires_at > now())
    if check.external_key is not None:
        under_way = under_way.filter_by(external_key=check.external_key)
    expecting = [each for each in await unit.all(under_way) if _expects(unit, each, check)]
    if not expecting:
        raise NotFound("installation under way")
    if len(expecting) > 1:
        raise Conflict("ambiguous_health_check", "It names no store, and several are being installed.")
    (installation,) = expecting
    installation.external_id, installation.health_checked_at = uuid4(), now()
    if installation.status is InstallationStatus.INSTALLED:
        account_id = installation.connector_account_id or ""
        _share_external_id(installation, await unit.get(ConnectorAccount, account_id, lock=True))
    return installation


def _share_external_id(installation: Installation, account: ConnectorAccount) -> None:
    """Copies `external_id` to the account's config, since the hosted page's card script needs it."""
    if installation.external_id:
        account.config = account.config | {"external_id": str(installation.external_id)}


def _expects(unit: UnitOfWork, installation: Installation, check: HealthCheck) -> bool:
    if installation.status is not InstallationStatus.INSTALLED:
        return check.external_key is not None or _is_exchanging(unit, installation)
    if check.credentials is None:
        return installation.health_checked_at is None
    offered = json.dumps(check.credentials, sort_keys=True)
    return hmac.compare_digest(offered, unit.keys.decrypt(installation.sealed_credentials or b""))


def _is_exchanging(unit: UnitOfWork, installation: Installation) -> bool:
    """Whether a token exchange is under way. One that is older than its calls' timeouts has crashed."""
    longest = timedelta(seconds=2 * unit.settings.provider_timeout)
    began_at = installation.exchange_began_at
    is_recent = began_at is not None and now() < began_at + longest
    return installation.status is InstallationStatus.EXCHANGING and is_recent


def _refuse_during_exchange(unit: UnitOfWork, installation: Installation) -> None:
    if _is_exchanging(unit, installation):
        raise Conflict("installation_in_progress", "The installation is being finished. Try again shortly.")


def _new_account(installation: Installation) -> ConnectorAccount:
    return ConnectorAccount(
        merchant_id=installation.merchant_id,
        connector=installation.connector,
        environment=installation.environment,
        name=installation.name,
        active=True,
        webhook_allowed_ips=[],
        webhook_rate_limit=accounts.DEFAULT_WEBHOOK_RATE_LIMIT,
    )
