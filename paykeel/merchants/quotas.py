"""Counts calls against providers' limits, for all workers together."""

import math
import re
from dataclasses import replace
from datetime import datetime, timedelta

from sqlalchemy import case
from sqlalchemy.dialects.postgresql import insert

from paykeel.connectors import ProviderRequest, Quota
from paykeel.connectors.gateway import Provider
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork
from paykeel.merchants.tables import ProviderUsage
from paykeel.runtime.clock import now, seconds_until

# Reads may use this fraction of a month's calls. The rest are kept for payments and refunds.
_MONTHLY_SHARE_OF_READS = 0.8
# The fraction of each quota that calls under one `Provider.quota_share` may use.
_SHARE = 0.3


class _Exceeded(Exception):
    def __init__(self, until: datetime) -> None:
        self.until = until


async def count_call(database: Database, provider: Provider, request: ProviderRequest) -> float | None:
    """Counts the call and returns None or, if a quota is used up, returns the seconds to wait."""
    try:
        async with database.transaction(Actor("quota")) as unit:
            for quota in provider.connector.capabilities.quotas:
                await _count(unit, provider.account_id, quota, request)
                if provider.quota_share:
                    share = replace(quota, calls=math.ceil(quota.calls * _SHARE))
                    await _count(unit, provider.account_id, share, request, provider.quota_share)
    except _Exceeded as exceeded:
        return max(0.01, seconds_until(exceeded.until))
    except UNAVAILABLE:
        return 1
    return None


async def _count(
    unit: UnitOfWork, account_id: str, quota: Quota, request: ProviderRequest, share: str | None = None
) -> None:
    start, end = _window(quota)
    route = re.sub(r"/[^/]*\d{2}[^/]*|/\d(?=/|$)", "/*", request.path.partition("?")[0])
    name = f"{quota.per} {request.method} {route}" if quota.per_route else quota.per
    name = f"{share} {name}" if share else name
    first = insert(ProviderUsage).values(
        connector_account_id=account_id, name=name, window_start=start, calls=1
    )
    is_new_window = ProviderUsage.window_start < start
    counted = first.on_conflict_do_update(
        index_elements=["connector_account_id", "name"],
        set_={
            "window_start": case((is_new_window, start), else_=ProviderUsage.window_start),
            "calls": case((is_new_window, 1), else_=ProviderUsage.calls + 1),
        },
    )
    calls = (await unit.session.execute(counted.returning(ProviderUsage.calls))).scalar_one()
    is_monthly_read = quota.per == "month" and request.method == "GET" and not share
    if calls > quota.calls * (_MONTHLY_SHARE_OF_READS if is_monthly_read else 1):
        raise _Exceeded(end)


def _window(quota: Quota) -> tuple[datetime, datetime]:
    second = now().replace(microsecond=0)
    if quota.per == "second":
        return second, second + timedelta(seconds=1)
    if quota.per == "minute":
        return second.replace(second=0), second.replace(second=0) + timedelta(minutes=1)
    month = second.replace(day=1, hour=0, minute=0, second=0)
    return month, (month + timedelta(days=32)).replace(day=1)
