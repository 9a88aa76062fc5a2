"""Checks for work that is late or keeps failing. The limits match those of the shipped alerts."""

from collections import defaultdict
from collections.abc import AsyncIterator

from paykeel.db import set_aside
from paykeel.db.tables import SetAsideRow
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.doctor.findings import Finding, problem, warning
from paykeel.operations.backlog import listed_failures, read_backlog
from paykeel.runtime.clock import after
from paykeel.runtime.settings import DAY, MINUTE

_MOST_OVERDUE = {"payment": 5 * MINUTE, "refund": 5 * MINUTE, "renewal": 10 * MINUTE}
_OLDEST_OUTBOX_ENTRY = 10 * MINUTE
_OLDEST_CASE = DAY
# A younger failure may pass on its next attempt, so it is only a warning.
_PERSISTENT_AFTER = MINUTE
_EXAMPLES = 3
_MOST_READ = 10_000


async def check_backlog(unit: UnitOfWork) -> AsyncIterator[Finding]:
    backlog = await read_backlog(unit)
    for kind, seconds in backlog.overdue.items():
        if seconds > _MOST_OVERDUE[kind]:
            cure = "Check that workers run and keep up, and look for rows that are set aside."
            yield problem(f"{kind}s", f"The most overdue is {seconds // MINUTE:.0f} minutes late.", cure)
    for target, seconds in backlog.outbox_ages.items():
        if seconds > _OLDEST_OUTBOX_ENTRY:
            message = f"An entry for {target} is still unsent after {seconds // MINUTE:.0f} minutes."
            yield warning("outbox age", message, "Run `paykeel outbox list --status pending`.")
    if dead := sum(backlog.dead_letters.values()):
        yield warning("outbox", f"Dead letters: {dead}.", "Run `paykeel outbox list --status dead_letter`.")
    if cases := sum(backlog.open_cases.values()):
        yield warning("review", f"Open cases: {cases}.", "Run `paykeel review list`.")
    if backlog.case_age > _OLDEST_CASE:
        message = f"A case has been open for {backlog.case_age // 3600:.0f} hours."
        yield warning("review age", message, "Run `paykeel review list`, and resolve the oldest first.")


async def check_failures(unit: UnitOfWork) -> AsyncIterator[Finding]:
    by_job = defaultdict[str, list[SetAsideRow]](list)
    oldest = listed_failures().order_by(SetAsideRow.created_at).limit(_MOST_READ)
    for entry in await unit.session.scalars(oldest):
        by_job[entry.job].append(entry)
    for job, entries in by_job.items():
        level = problem if entries[0].created_at < after(-_PERSISTENT_AFTER) else warning
        examples = ", ".join(f"{each.row_id} ({each.error})" for each in entries[:_EXAMPLES])
        yield level(
            "activities" if job.startswith(set_aside.ACTIVITY) else "set aside",
            f"{job.removeprefix(set_aside.ACTIVITY)} fails for {len(entries)}, such as {examples}.",
            "The worker's log has the cause. Remove it, and they are retried by themselves.",
        )
