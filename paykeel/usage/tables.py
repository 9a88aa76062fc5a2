from datetime import datetime
from decimal import Decimal

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import BelongsToMerchant, Id, MerchantEntity, Row, starts_as
from paykeel.domain.ids import IdKind
from paykeel.domain.usage import Aggregation


class Meter(MerchantEntity):
    __tablename__ = "meters"
    id_kind = IdKind.METER
    noun = "meter"
    audited = ("name", "event_name", "aggregation")

    name: Mapped[str]
    event_name: Mapped[str]
    aggregation: Mapped[Aggregation]
    last_event_sequence: Mapped[int] = starts_as(int)


class UsageEvent(BelongsToMerchant, Row):
    __tablename__ = "usage_events"

    merchant_id: Mapped[str] = mapped_column(Id(IdKind.MERCHANT), primary_key=True)
    # The merchant's own.
    id: Mapped[str] = mapped_column(primary_key=True)
    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    event_name: Mapped[str]
    value: Mapped[Decimal | None]
    # In place of a value that is text, which may name a person.
    value_digest: Mapped[str | None]
    occurred_at: Mapped[datetime]
    # These two order events that have the same timestamp.
    received_at: Mapped[datetime]
    position: Mapped[int]


class UsageHour(BelongsToMerchant, Row):
    """The roll-up of one customer's events of one name in one hour. It is written with the events."""

    __tablename__ = "usage_hours"

    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER), primary_key=True)
    event_name: Mapped[str] = mapped_column(primary_key=True)
    hour: Mapped[datetime] = mapped_column(primary_key=True)
    events: Mapped[int]
    total: Mapped[Decimal | None]
    highest: Mapped[Decimal | None]
    last_value: Mapped[Decimal | None]
    last_at: Mapped[datetime]
    updated_at: Mapped[datetime]
