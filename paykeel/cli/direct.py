"""Commands that must work with no API running, and so use the database and Temporal directly."""

import asyncio
import json
import os
from collections.abc import Awaitable, Callable
from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from paykeel.cli.admin.client import dev_folder, operator_name
from paykeel.cli.admin.output import AsJson
from paykeel.domain.errors import Failure, RequestError

if TYPE_CHECKING:
    from paykeel.db.audit import Actor
    from paykeel.db.database import Database
    from paykeel.db.unit_of_work import UnitOfWork

T = TypeVar("T")

restore = typer.Typer(help="Hold all sending after PostgreSQL is restored from a backup.")


keyring = typer.Typer(help="Rotate the keys that encrypt what is stored.")


@keyring.command()
def rotate() -> None:
    """Re-encrypt everything with the first of PAYKEEL_ENCRYPTION_KEYS. Payments can continue meanwhile."""
    from paykeel.db.tenancy import ALL_MERCHANTS
    from paykeel.operations.reencrypt import encrypted_columns, reencrypt_column, reencrypt_evidence

    async def reencrypt_all(database: "Database", actor: "Actor") -> None:
        columns = encrypted_columns()
        done = {str(each): await reencrypt_column(database, actor, each) for each in columns}
        done["evidence files"] = await reencrypt_evidence(database, actor)
        total = sum(each.count for each in done.values())
        async with database.transaction(actor, ALL_MERCHANTS) as unit:
            unit.audit("keyring.rotated", None, "keyring", values=total)
        if unreadable := [
            f"{column} ({each.unreadable}, such as in {each.example})"
            for column, each in done.items()
            if each.unreadable
        ]:
            raise Failure(
                f"No key decrypts a value in {', '.join(unreadable)}. Put the old key back in the ring. "
                f"Other values that were under an older key, and are now under the first: {total}."
            )
        advice = "Run it again until that is 0." if total else "The other keys can be dropped."
        print(f"Values that were under an older key: {total}. {advice}")

    with_database(reencrypt_all)


def doctor(as_json: AsJson = False) -> None:
    """Check the settings, database, Temporal, secrets and invariants. Exits with 1 on a problem."""
    from paykeel.doctor.examining import examine
    from paykeel.doctor.findings import Level

    async def report() -> bool:
        levels = set()
        async for finding in examine():
            levels.add(finding.level)
            cure = f"\n{'':25}{finding.cure}" if finding.cure else ""
            line = f"{finding.level:9}{finding.check:16}{finding.message}{cure}"
            print(json.dumps(asdict(finding)) if as_json else line, flush=True)
        return Level.PROBLEM not in levels

    join_dev_stack()
    if not asyncio.run(report()):
        raise typer.Exit(1)


@restore.command()
def begin() -> None:
    """Turn restore mode on. Run this on the restored database before any API or worker can reach it."""
    from paykeel.operations.restore import mode

    begun = _in_transaction(mode.begin)
    print(
        f"Restore mode is on ({begun.id}). Start the workers: they reconcile every account, and then end it."
    )
    if fault := with_database(mode.read_journal):
        raise Failure(f"It cannot end until the journal can be read. {fault}")


@restore.command()
def status() -> None:
    """Say whether restore mode is on, and which accounts it waits for."""
    from paykeel.merchants.accounts import can_list
    from paykeel.operations.restore import mode

    waiting_for = _in_transaction(mode.waiting_for)
    if waiting_for is None:
        print("Restore mode is off.")
        return
    fault = with_database(mode.read_journal)
    print(f"Restore mode is on. Accounts still to be reconciled: {len(waiting_for)}.")
    for account in waiting_for:
        by_hand = "" if can_list(account) else "  cannot be listed: check it by hand, then release"
        print(f"  {account.id}  {account.connector}{by_hand}")
    print(f"Journal entries still to be replayed: {_in_transaction(mode.count_unreplayed)}.")
    if fault:
        print(f"The journal cannot be read. {fault}")


@restore.command()
def release(
    skip_journal: Annotated[
        bool,
        typer.Option(
            "--skip-journal", help="Even if cancels and erasures in the journal cannot be replayed."
        ),
    ] = False,
) -> None:
    """End restore mode with accounts unreconciled. Payments lost in the restore can be charged again."""
    from paykeel.operations.restore import mode

    with_database(partial(mode.release_unreconciled, skip_journal=skip_journal))
    print("Restore mode is off.")


def _in_transaction(change: Callable[["UnitOfWork"], Awaitable[T]]) -> T:
    from paykeel.db.tenancy import ALL_MERCHANTS

    async def transact(database: "Database", actor: "Actor") -> T:
        async with database.transaction(actor, ALL_MERCHANTS) as unit:
            return await change(unit)

    return with_database(transact)


def with_database(work: Callable[["Database", "Actor"], Awaitable[T]]) -> T:
    from paykeel.db.audit import Actor
    from paykeel.db.schema import require_migrated
    from paykeel.db.unit_of_work import UNAVAILABLE
    from paykeel.runtime.logs import configure_logs
    from paykeel.runtime.settings import Settings, load
    from paykeel.wiring import open_database

    async def run() -> T:
        database = open_database(settings)
        try:
            return await work(database, Actor(f"operator:{operator_name()}"))
        except UNAVAILABLE:
            raise Failure("PostgreSQL does not answer. Start it, or check PAYKEEL_DATABASE_URL.") from None
        except RequestError as refusal:
            raise Failure(refusal.message) from None
        finally:
            await database.close()

    join_dev_stack()
    settings = load(Settings)
    configure_logs("error")
    require_migrated(settings)
    return asyncio.run(run())


def join_dev_stack() -> None:
    """If no database is set, uses the settings of the `paykeel dev` that is running here."""
    from paykeel.devtools.embedded.stack import environment_of

    if not os.environ.get("PAYKEEL_DATABASE_URL") and (environment := environment_of(dev_folder())):
        os.environ.clear()
        os.environ.update(environment)
