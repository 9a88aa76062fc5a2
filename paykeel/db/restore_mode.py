"""Checks for restore mode, in which commands and workflow steps wait until the database is reconciled."""

from sqlalchemy import func, select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import TryLater


async def in_restore_mode(unit: UnitOfWork) -> bool:
    return bool(await unit.session.scalar(select(func.is_restoring())))


def refuse_if_restoring(is_restoring: bool) -> None:
    if is_restoring:
        message = "Paykeel is checking a restored database against providers. Repeat under the same key."
        raise TryLater("restoring", message)
