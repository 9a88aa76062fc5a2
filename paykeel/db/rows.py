"""What all rows share, and the column types that keep ids and text safe."""

from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import Any, ClassVar, TypeVar
from uuid import UUID

from sqlalchemy import ARRAY, BigInteger, Column, DateTime, Dialect, Enum, Numeric, Text, TypeDecorator, Uuid
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import DeclarativeBase, Mapped, declared_attr, mapped_column

from paykeel.domain.ids import IdKind, key_of
from paykeel.domain.text import storable, storable_json
from paykeel.runtime.clock import now

Json = dict[str, Any]
JsonList = list[Json]


class Id(TypeDecorator[str]):
    """A uuid in the database, and a prefixed id everywhere else."""

    impl = Uuid
    cache_ok = True

    def __init__(self, kind: IdKind) -> None:
        super().__init__()
        self.kind = kind

    def process_bind_param(self, value: str | None, dialect: Dialect) -> UUID | None:
        return None if value is None else key_of(value)

    def process_result_value(self, value: UUID | None, dialect: Dialect) -> str | None:
        return None if value is None else self.kind.show(value)


class StorableText(TypeDecorator[str]):
    """Replaces characters that PostgreSQL cannot store, so that text from outside cannot fail a commit."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return None if value is None else storable(value)


class StorableJson(TypeDecorator[Json]):
    impl = JSONB(none_as_null=True)
    cache_ok = True

    def process_bind_param(self, value: Json | None, dialect: Dialect) -> Any:
        return storable_json(value)


class Row(DeclarativeBase):
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        int: BigInteger,
        Decimal: Numeric,
        str: StorableText,
        Json: StorableJson,
        JsonList: StorableJson,
        list[str]: ARRAY(Text),
        datetime: DateTime(timezone=True),
        StrEnum: Enum(StrEnum, native_enum=False, values_callable=lambda kind: [each.value for each in kind]),
    }


class Entity(Row):
    """A row with an id of its own."""

    __abstract__ = True

    id_kind: ClassVar[IdKind]
    # How errors and the audit log name it.
    noun: ClassVar[str]
    # Changes to these columns are written to the audit log in the same commit.
    audited: ClassVar[tuple[str, ...]] = ()
    # Audited columns whose values are left out of the audit log.
    personal: ClassVar[tuple[str, ...]] = ()
    # Its `created_at` can be the provider's time, and so earlier than the time in its id.
    can_be_backdated: ClassVar[bool] = False

    created_at: Mapped[datetime]

    @declared_attr
    @classmethod
    def id(cls) -> Mapped[str]:
        return mapped_column(Id(cls.id_kind), primary_key=True)

    def __init__(self, **columns: Any) -> None:
        """Sets the id and the defaults now, not at the flush, since a row is used before it is written."""
        defaults = {name: make() for name, make in _defaults(type(self)).items()}
        super().__init__(**{"id": self.id_kind.new(), "created_at": now(), **defaults, **columns})


EntityT = TypeVar("EntityT", bound=Entity)


class BelongsToMerchant:
    """For a table of merchants' rows. `paykeel.db.tenancy` limits every query of it."""

    merchant_id: Mapped[str] = mapped_column(Id(IdKind.MERCHANT))


class MerchantEntity(BelongsToMerchant, Entity):
    __abstract__ = True


class HasLivemode:
    """For a row that stands for real money or for test money. The two never mix, and a row keeps its mode."""

    # Null only inside a transaction of release 0.1. A trigger fills it in at that commit.
    livemode: Mapped[bool] = mapped_column(nullable=True)


class DueEntity(MerchantEntity):
    """A row that has a `due_at` while it is open. The relay restarts the workflow of an overdue row."""

    __abstract__ = True

    due_at: Mapped[datetime | None]
    revived_at: Mapped[datetime | None]


def starts_as(make: Callable[[], Any], column_name: str | None = None) -> Mapped[Any]:
    """A column whose first value is `make()`: `int` for 0, `dict` for {}."""
    return mapped_column(name=column_name, info={"starts_as": make})


@cache
def _defaults(entity: type[Entity]) -> dict[str, Callable[[], Any]]:
    columns = [each for each in entity.__mapper__.columns.items() if isinstance(each[1], Column)]
    return {name: column.info["starts_as"] for name, column in columns if "starts_as" in column.info}
