"""Merchants and their API keys."""

import hashlib
import secrets
from typing import Any

from sqlalchemy import bindparam, select

from paykeel.connectors.tax import TaxProvider
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.checkouts import SAFE_CHECKOUT_RULES
from paykeel.domain.errors import InvalidInput, NotFound
from paykeel.domain.journal import Instruction
from paykeel.domain.merchants import LateMoneyPolicy, Mode, Scope
from paykeel.merchants.tables import ApiKey, ConnectorAccount, Merchant, connector_of
from paykeel.runtime.clock import now

_LIVE_KEY = select(ApiKey).filter_by(key_hash=bindparam("hash"), revoked_at=None)


def create_merchant(unit: UnitOfWork, name: str, mode: Mode | None = None, **settings: Any) -> Merchant:
    if settings.get("automatic_tax", {}).get("connector_account_id"):
        raise NotFound(ConnectorAccount.noun, field="automatic_tax.connector_account_id")
    settings = {"late_money": LateMoneyPolicy.REVIEW} | settings
    merchant = Merchant(name=name, mode=mode, livemode=mode is Mode.LIVE, checkout=SAFE_CHECKOUT_RULES)
    _change(merchant, settings)
    return unit.add(merchant)


async def act_for_merchant(unit: UnitOfWork, merchant_id: str, *, lock: bool = False) -> Merchant:
    """Gets the merchant that an operator names, and limits the rest of the transaction to it."""
    merchant = await unit.get(Merchant, merchant_id, lock=lock)
    unit.restrict_to(merchant.id)
    return merchant


async def update_merchant(unit: UnitOfWork, merchant_id: str, **changes: Any) -> Merchant:
    merchant = await act_for_merchant(unit, merchant_id, lock=True)
    if account_id := changes.get("automatic_tax", {}).get("connector_account_id"):
        await _require_tax_provider(unit, account_id)
    _change(merchant, changes)
    return merchant


async def _require_tax_provider(unit: UnitOfWork, account_id: str) -> None:
    """The account may be inactive, which is how a merchant keeps payments away from it."""
    field = "automatic_tax.connector_account_id"
    account = await unit.get(ConnectorAccount, account_id, lock=True, field=field)
    if account.deleted_at:
        raise NotFound(ConnectorAccount.noun, field=field)
    if not isinstance(connector_of(account), TaxProvider):
        raise InvalidInput("not_supported", f"{account.connector} cannot calculate tax.", field=field)


def _change(merchant: Merchant, changes: dict[str, Any]) -> None:
    """Applies the changes. A group of settings, such as `seller`, is merged into the stored one."""
    national_currency = merchant.seller.get("national_currency")
    if changes.get("seller", {}).get("national_currency", national_currency) != national_currency:
        # The stored rates convert to the old currency.
        merchant.seller = merchant.seller | {"exchange_rates": {}}
    for name, value in changes.items():
        setattr(merchant, name, getattr(merchant, name) | value if isinstance(value, dict) else value)
    if "logo" in changes:
        merchant.logo_sha256 = changes["logo"] and hashlib.sha256(changes["logo"]).hexdigest()
    if merchant.seller.get("exchange_rates") and not merchant.seller.get("national_currency"):
        message = "Exchange rates need the currency that they convert to."
        raise InvalidInput("missing_field", message, field="seller.national_currency")


def new_api_key() -> str:
    return f"paykeel_{secrets.token_hex(24)}"


def add_api_key(
    unit: UnitOfWork, merchant: Merchant, secret: str, scope: Scope, name: str | None = None
) -> ApiKey:
    key = ApiKey(
        merchant_id=merchant.id, name=name, scope=scope, key_hash=hash_secret(secret), last_four=secret[-4:]
    )
    return unit.add(key)


async def revoke_api_key(unit: UnitOfWork, key_id: str) -> ApiKey:
    key = await unit.get(ApiKey, key_id, lock=True)
    key.revoked_at = key.revoked_at or now()
    journal(unit, Instruction.KEY_REVOKE, key)
    return key


async def find_api_key(unit: UnitOfWork, secret: str) -> ApiKey | None:
    return await unit.session.scalar(_LIVE_KEY, {"hash": hash_secret(secret)})


def hash_secret(secret: str) -> bytes:
    """For a random secret, such as a 192-bit API key. A slow hash would have nothing to protect."""
    return hashlib.sha256(secret.encode()).digest()
