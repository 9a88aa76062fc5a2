"""Stripe's lists: newest first, paged by the id at either end."""

from collections.abc import Callable
from typing import TypeVar

from paykeel.devtools.sandbox.database import Table
from paykeel.devtools.sandbox.provider import CallContext, Reply
from paykeel.devtools.sandbox.providers.stripe import errors
from paykeel.devtools.sandbox.providers.stripe.parameters import Paging
from paykeel.devtools.sandbox.records import Json

Record = TypeVar("Record")


def page(
    ctx: CallContext,
    table: Table[Record],
    paging: Paging,
    show: Callable[[Record], Json],
    **equal: str | None,
) -> Reply:
    def position(cursor: str | None, param: str) -> int | None:
        if cursor is None:
            return None
        if table.first(id=cursor, **ctx.account) is None:
            raise errors.missing("object", cursor, param)
        return table.position(cursor)

    if paging.starting_after and paging.ending_before:
        raise errors.invalid("Send only one of starting_after and ending_before.", param="ending_before")
    conditions: dict[str, object] = {
        **{f"{column} = ?": value for column, value in {**ctx.account, **equal}.items()},
        "rowid < ?": position(paging.starting_after, "starting_after"),
        "rowid > ?": position(paging.ending_before, "ending_before"),
        "created > ?": paging.created.gt,
        "created >= ?": paging.created.gte,
        "created < ?": paging.created.lt,
        "created <= ?": paging.created.lte,
    }
    backwards = paging.ending_before is not None
    found = table.select(conditions, newest_first=not backwards, limit=paging.limit + 1)
    data = [show(record) for record in found[: paging.limit]]
    return Reply(
        200,
        {
            "object": "list",
            "url": ctx.call.route,
            "has_more": len(found) > paging.limit,
            "data": data[::-1] if backwards else data,
        },
    )
