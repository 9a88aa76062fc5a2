from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from sqlalchemy import func, select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.ids import IdKind
from paykeel.domain.payments import FailureCode, PaymentStatus
from paykeel.payments.tables import Payment

# Bounds the cost of the page, however many payments there are.
MAX_PAYMENTS = 50_000


@dataclass
class Traffic:
    """The payment counts of one provider."""

    by_period: Counter[datetime] = field(default_factory=Counter)
    captured: Counter[str] = field(default_factory=Counter)
    succeeded: int = 0
    # Excludes payments that expired unpaid, which say nothing about the provider.
    failed: int = 0

    @property
    def count(self) -> int:
        return self.by_period.total()

    @property
    def success_rate(self) -> float | None:
        ended = self.succeeded + self.failed
        return self.succeeded / ended if ended else None


async def read_traffic(unit: UnitOfWork, since: datetime, period: timedelta) -> dict[str, Traffic]:
    """Return traffic by provider. Test payments are counted separately, as in `stripe (test)`."""
    has_failed = (Payment.status == PaymentStatus.FAILED) & (Payment.failure_code != FailureCode.EXPIRED)
    recent = (
        select(
            Payment.connector,
            Payment.livemode,
            func.date_bin(period, Payment.created_at, since).label("period"),
            Payment.currency,
            Payment.amount_captured,
            (Payment.status == PaymentStatus.SUCCEEDED).label("has_succeeded"),
            has_failed.label("has_failed"),
        )
        .where(
            Payment.id >= IdKind.PAYMENT.first_at(since),
            Payment.created_at >= since,
            Payment.deleted_at.is_(None),
        )
        .order_by(Payment.id.desc())
        .limit(MAX_PAYMENTS)
        .subquery()
        .c
    )
    groups = (recent.connector, recent.livemode, recent.period, recent.currency)
    counts = (func.count(), func.count().filter(recent.has_succeeded), func.count().filter(recent.has_failed))
    rows = await unit.session.execute(
        select(*groups, func.sum(recent.amount_captured), *counts).group_by(*groups)
    )
    traffic = defaultdict[str, Traffic](Traffic)
    for connector, livemode, start, currency, captured, count, succeeded, failed in rows:
        each = traffic[connector if livemode else f"{connector} (test)"]
        each.by_period[start] += count
        each.captured[currency] += int(captured)
        each.succeeded += succeeded
        each.failed += failed
    return dict(sorted(traffic.items()))
