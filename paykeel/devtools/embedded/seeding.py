"""Creates the development merchant, its API key, and a sandbox account for each connector."""

import json
import secrets
from dataclasses import dataclass
from pathlib import Path

import httpx
from sqlalchemy import select

from paykeel.db.audit import Actor
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.devtools.embedded.folder import write_private
from paykeel.devtools.sandbox.providers import PROVIDERS
from paykeel.domain.merchants import Environment, Scope
from paykeel.merchants import accounts, merchants
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.runtime.settings import Settings
from paykeel.wiring import open_database

SIMULATORS = {provider.name: provider for provider in PROVIDERS}


@dataclass(frozen=True)
class Seeded:
    merchant_id: str
    api_key: str
    # Keyed by connector. The first account is the oldest, so payments are routed to it by default.
    account_ids: dict[str, str]


class SandboxAccount:
    """One account at a simulator, with its credentials in a file that a `secret_ref` can name."""

    def __init__(self, path: Path, sandbox_url: str, connector: str) -> None:
        made_up = {
            "api_key": f"sk_test_{secrets.token_hex(16)}",
            "webhook_secret": f"whsec_{secrets.token_hex(16)}",
        }
        self.path, self.connector = path, connector
        # The sandbox stores an API key and a webhook secret, whatever the provider calls them.
        self.keys: dict[str, str] = json.loads(path.read_bytes())["sandbox"] if path.exists() else made_up
        self.config, secret = SIMULATORS[connector].paykeel_account(f"{sandbox_url}/{connector}", **self.keys)
        write_private(path, {**secret, "sandbox": self.keys})

    @property
    def secret_ref(self) -> str:
        return f"file:{self.path}"

    def register(self, sandbox: httpx.Client, **settings: object) -> None:
        sandbox.put(
            "/_accounts", json={"connector": self.connector, **self.keys, **settings}
        ).raise_for_status()


async def seed(settings: Settings, api_key: str | None, sandbox_url: str, folder: Path) -> Seeded:
    """Create any missing records, and point existing accounts at this run's sandbox and folder."""
    database = open_database(settings, handlers=[])
    async with database.transaction(Actor("operator:dev"), ALL_MERCHANTS) as unit:
        oldest = await unit.all(select(Merchant).order_by(Merchant.id).limit(1))
        merchant = oldest[0] if oldest else merchants.create_merchant(unit, "Dev shop")
        if not (api_key and await merchants.find_api_key(unit, api_key)):
            api_key = merchants.new_api_key()
            merchants.add_api_key(unit, merchant, api_key, Scope.WRITE, "dev")
        await unit.session.flush()
        unit.restrict_to(merchant.id)
        account_ids = {
            name: await _seed_account(unit, merchant, name, sandbox_url, folder) for name in SIMULATORS
        }
    await database.close()
    return Seeded(merchant.id, api_key, account_ids)


async def _seed_account(
    unit: UnitOfWork, merchant: Merchant, connector: str, sandbox_url: str, folder: Path
) -> str:
    at_sandbox = SandboxAccount(folder / f"{connector}.json", sandbox_url, connector)
    config, secret_ref = at_sandbox.config, at_sandbox.secret_ref
    own = select(ConnectorAccount).filter_by(merchant_id=merchant.id, connector=connector)
    if existing := await unit.all(own.order_by(ConnectorAccount.id).limit(1)):
        account = await accounts.update_account(
            unit, existing[0].id, config=existing[0].config | config, secret_ref=secret_ref
        )
    else:
        account = await accounts.create_account(
            unit,
            connector=connector,
            environment=Environment.TEST,
            name=f"{connector} sandbox",
            config=config,
            secret_ref=secret_ref,
        )
    return account.id
