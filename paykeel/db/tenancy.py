"""Limits every ORM query in a unit of work to one merchant's rows, so that no query can forget to."""

from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

from sqlalchemy import ColumnElement, Executable, bindparam, event
from sqlalchemy.orm import ORMExecuteState, with_loader_criteria

from paykeel.db.audit import AuditedSession
from paykeel.db.rows import BelongsToMerchant, Id
from paykeel.domain.ids import IdKind


@dataclass
class TenantScope:
    """Whose rows a unit of work may read and change.

    A worker is given only a row's id, so its scope starts with no merchant, and takes that of the first row
    that it gets. Until then, any other query of a merchant's table raises.
    """

    merchant_id: str | None = None
    is_all_merchants: bool = False

    @property
    def is_undecided(self) -> bool:
        return self.merchant_id is None and not self.is_all_merchants

    def require_merchant(self) -> str:
        if self.merchant_id is None:
            raise RuntimeError("This needs one merchant's scope. Get a row first, or use `scoped_to`.")
        return self.merchant_id


# For operators, and for jobs that go through every merchant's rows.
ALL_MERCHANTS = TenantScope(is_all_merchants=True)

# The scope of the statement that is being executed.
_SCOPE: ContextVar[TenantScope] = ContextVar("tenant_scope")
_MERCHANT_ID = bindparam(
    "scope", callable_=lambda: _SCOPE.get().require_merchant(), type_=Id(IdKind.MERCHANT)
)
# Adding an option copies a statement and loses its cache key, so statements that are reused keep their copy.
_SCOPED: WeakKeyDictionary[Executable, Executable] = WeakKeyDictionary()


def _is_in_scope(table: Any) -> ColumnElement[bool]:
    """Uses IS NOT DISTINCT FROM, which no index serves, so that adding it does not change a query's index.
    A query that needs an index on the merchant still filters by `merchant_id` itself."""
    is_same: ColumnElement[bool] = table.merchant_id.is_not_distinct_from(_MERCHANT_ID)
    return is_same


_CRITERIA = with_loader_criteria(
    BelongsToMerchant, _is_in_scope, include_aliases=True, propagate_to_loaders=False
)


@event.listens_for(AuditedSession, "do_orm_execute")
def _limit_to_scope(state: ORMExecuteState) -> None:
    scope: TenantScope = state.session.info["scope"]
    if (
        scope.is_all_merchants
        or state.is_column_load
        or not (state.is_select or state.is_update or state.is_delete)
    ):
        return
    _SCOPE.set(scope)
    if (scoped := _SCOPED.get(state.statement)) is None:
        scoped = _SCOPED[state.statement] = state.statement.options(_CRITERIA)
    state.statement = scoped
