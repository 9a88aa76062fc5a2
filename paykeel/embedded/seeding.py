"""A merchant with a key, and an account for each connector at the sandbox."""

import json
import secrets
from dataclasses import dataclass
from pathlib import Path

import httpx
from sqlalchemy import select

from paykeel.connectors.registry import CONNECTORS
from paykeel.domain.merchants import Environment, LateMoneyPolicy, Scope
from paykeel.embedded.folder import write_private
from paykeel.runtime.settings import Settings
from paykeel.store import accounts, merchants
from paykeel.store.audit import Actor
from paykeel.store.database import Database, Unit
from paykeel.store.tables.merchants import ConnectorAccount, Merchant


@dataclass(frozen=True)
class Seeded:
    merchant_id: str
    api_key: str
    # By connector. The first is the oldest, and so the default route.
    account_ids: dict[str, str]


class SandboxSecret:
    """One account's credentials at the sandbox, in a file that a `secret_ref` can name."""

    def __init__(self, path: Path) -> None:
        if not path.exists():
            made_up = {"api_key": "sk_test_", "webhook_secret": "whsec_"}
            write_private(path, {name: prefix + secrets.token_hex(16) for name, prefix in made_up.items()})
        self.path = path
        self.values: dict[str, str] = json.loads(path.read_bytes())

    @property
    def reference(self) -> str:
        return f"file:{self.path}"

    def register(self, sandbox: httpx.Client, connector: str, **settings: object) -> None:
        sandbox.put("/_accounts", json={"connector": connector, **self.values, **settings}).raise_for_status()


async def seed(settings: Settings, api_key: str | None, sandbox_url: str, folder: Path) -> Seeded:
    """Makes what is missing, and points what is there at this run's sandbox and folder."""
    database = Database(settings, None, [])
    async with database.transaction(Actor("operator:dev")) as unit:
        oldest = await unit.all(select(Merchant).order_by(Merchant.id).limit(1))
        merchant = (
            oldest[0] if oldest else merchants.create_merchant(unit, "Dev shop", LateMoneyPolicy.REVIEW)
        )
        if not (api_key and await merchants.find_api_key(unit, api_key)):
            api_key = merchants.new_api_key()
            merchants.add_api_key(unit, merchant, api_key, Scope.WRITE, "dev")
        await unit.session.flush()
        account_ids = {
            name: await _seed_account(unit, merchant, name, sandbox_url, folder) for name in CONNECTORS
        }
    await database.close()
    return Seeded(merchant.id, api_key, account_ids)


async def _seed_account(
    unit: Unit, merchant: Merchant, connector: str, sandbox_url: str, folder: Path
) -> str:
    config = {"base_url": f"{sandbox_url}/{connector}"}
    secret_ref = SandboxSecret(folder / f"{connector}.json").reference
    own = select(ConnectorAccount).filter_by(merchant_id=merchant.id, connector=connector)
    if existing := await unit.all(own.order_by(ConnectorAccount.id).limit(1)):
        account = await accounts.update_account(
            unit, merchant.id, existing[0].id, config=existing[0].config | config, secret_ref=secret_ref
        )
    else:
        account = await accounts.create_account(
            unit,
            merchant.id,
            connector=connector,
            environment=Environment.TEST,
            name=f"{connector} sandbox",
            config=config,
            secret_ref=secret_ref,
        )
    return account.id
