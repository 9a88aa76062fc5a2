from collections.abc import AsyncIterator, Callable

from cryptography.fernet import InvalidToken
from sqlalchemy import func, select, text

from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.restore_mode import in_restore_mode
from paykeel.db.schema import is_migrated
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork, is_outage
from paykeel.doctor.backlog import check_backlog, check_failures
from paykeel.doctor.findings import Finding, fine, problem, warning
from paykeel.doctor.going_live import check_environments
from paykeel.events.tables import Event
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.merchants.accounts import accounts_in_use, provider_of
from paykeel.merchants.tables import ConnectorAccount
from paykeel.operations.backlog import latest_runs
from paykeel.operations.invariants import INVARIANTS, find_violation
from paykeel.runtime.clock import now
from paykeel.runtime.settings import Settings
from paykeel.wiring import open_database

_ACTOR = Actor("operator:doctor")
_MAX_CLOCK_SKEW = 2


async def check_database(settings: Settings) -> AsyncIterator[Finding]:
    database = open_database(settings, handlers=[])
    try:
        async with database.transaction(_ACTOR, ALL_MERCHANTS) as unit:
            if not await is_migrated(unit):
                yield problem("migrations", "The database is not up to date.", "Run `paykeel migrate`.")
                return
        yield fine("migrations", "The database is up to date.")
        for check in (
            _server,
            _key_ring,
            _secrets,
            check_environments,
            _invariants,
            check_backlog,
            check_failures,
            _attention,
        ):
            for finding in await _run(database, check):
                yield finding
    except UNAVAILABLE:
        yield problem("database", "PostgreSQL does not answer.", "Start it, or check PAYKEEL_DATABASE_URL.")
    finally:
        await database.close()


async def _run(database: Database, check: Callable[[UnitOfWork], AsyncIterator[Finding]]) -> list[Finding]:
    """Run one check. If it raises, report that as a finding, so that the later checks still run."""
    findings: list[Finding] = []
    try:
        async with database.transaction(_ACTOR, ALL_MERCHANTS) as unit:
            await unit.lift_statement_timeout()
            async for finding in check(unit):
                findings.append(finding)
    except Exception as error:
        if is_outage(error):
            raise
        message = f"The check {check.__name__.strip('_')} failed with {type(error).__name__}."
        findings.append(problem("doctor", message, "Look for rows that are set aside, or for a long lock."))
    return findings


async def _server(unit: UnitOfWork) -> AsyncIterator[Finding]:
    for name in ("fsync", "synchronous_commit"):
        if await unit.session.scalar(select(func.current_setting(name))) == "off":
            yield problem("database", f"{name} is off, so a crash can lose commits.", f"Set {name} = on.")
    before = now()
    theirs = (await unit.session.execute(select(func.clock_timestamp()))).scalar_one()
    if (skew := max(before - theirs, theirs - now()).total_seconds()) > _MAX_CLOCK_SKEW:
        yield problem("database", f"Its clock is {skew:.0f} s from this machine's.", "Run NTP on both.")
    next_month = "SELECT to_regclass('audit_log' || to_char(now() + interval '1 month', '_YYYY_MM'))"
    if await unit.session.scalar(text(next_month)) is None:
        cure = "Trigger the Schedule paykeel-housekeeping in the Temporal UI."
        yield warning("database", "Next month's partitions are missing.", cure)
    if await in_restore_mode(unit):
        yield problem("restore", "Restore mode is on: nothing is sent.", "See `paykeel restore status`.")


async def _key_ring(unit: UnitOfWork) -> AsyncIterator[Finding]:
    ends = [select(Event.sealed_body).order_by(order).limit(1) for order in (Event.id, Event.id.desc())]
    try:
        for query in ends:
            for sealed in await unit.session.scalars(query):
                unit.keys.decrypt(sealed)
    except InvalidToken:
        cure = "Put every key that was ever used in PAYKEEL_ENCRYPTION_KEYS, the newest first."
        yield problem("key ring", "It cannot decrypt what is stored.", cure)
    else:
        yield fine("key ring", "It decrypts the oldest and the newest event.")


async def _secrets(unit: UnitOfWork) -> AsyncIterator[Finding]:
    accounts, unreadable = await unit.all(accounts_in_use()), 0
    for account in accounts:
        try:
            await provider_of(unit, account).secret()
        except SecretUnavailable as error:
            unreadable += 1
            cure = f"Fix {account.secret_ref}, or run `paykeel accounts update` with another --secret-ref."
            yield problem("secrets", f"{account.id}: {error}", cure)
    if not unreadable:
        yield fine("secrets", f"This machine can read those of all {len(accounts)} accounts in use.")


async def _invariants(unit: UnitOfWork) -> AsyncIterator[Finding]:
    violations = [
        violation for invariant in INVARIANTS if (violation := await find_violation(unit, invariant))
    ]
    for violation in violations:
        message = f"{violation.invariant.broken}: {violation.count}, such as {', '.join(violation.examples)}."
        yield problem("invariants", message, violation.invariant.cure)
    if not violations:
        yield fine("invariants", f"All {len(INVARIANTS)} hold.")


async def _attention(unit: UnitOfWork) -> AsyncIterator[Finding]:
    for paused in await unit.all(select(ConnectorAccount).filter_by(events_paused=True)):
        yield warning("inbound", f"{paused.id}'s events are paused.", "Run `paykeel accounts resume-events`.")
    for run in await latest_runs(unit):
        if run.error:
            cure = f"Fix the cause, and run `paykeel reconciliation run {run.connector_account_id}`."
            yield warning("reconciliation", f"{run.id} failed: {run.error}.", cure)
        elif run.alert:
            message = f"{run.id} raised an alert: {run.differences} differ, and {run.missing} are missing."
            yield warning("reconciliation", message, f"Run `paykeel reconciliation report {run.id}`.")
