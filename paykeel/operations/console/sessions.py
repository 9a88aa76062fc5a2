"""Console sessions. A token is stored as an HMAC under the admin key, so a new key signs everybody out."""

import hmac
import secrets
from datetime import timedelta

from sqlalchemy import delete, select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.operations.tables import ConsoleSession
from paykeel.runtime.clock import now


async def open_session(unit: UnitOfWork, operator: str) -> str:
    """Create a session, and return its token."""
    await unit.session.execute(delete(ConsoleSession).where(ConsoleSession.expires_at <= now()))
    token, lifetime = secrets.token_urlsafe(32), timedelta(seconds=unit.settings.console_session_lifetime)
    unit.session.add(
        ConsoleSession(token_hash=_digest(unit, token), operator=operator, expires_at=now() + lifetime)
    )
    unit.audit("console.signed_in", None, unit.actor.name)
    return token


async def operator_of(unit: UnitOfWork, token: str) -> str | None:
    if unit.settings.admin_key is None:
        return None
    live = select(ConsoleSession.operator).where(ConsoleSession.expires_at > now())
    operator: str | None = await unit.session.scalar(live.filter_by(token_hash=_digest(unit, token)))
    return operator


async def close_session(unit: UnitOfWork, token: str) -> None:
    await unit.session.execute(delete(ConsoleSession).filter_by(token_hash=_digest(unit, token)))
    unit.audit("console.signed_out", None, unit.actor.name)


def _digest(unit: UnitOfWork, token: str) -> bytes:
    assert unit.settings.admin_key
    return hmac.digest(unit.settings.admin_key.get_secret_value().encode(), token.encode(), "sha256")
