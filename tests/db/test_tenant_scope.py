"""A unit of work sees one merchant's rows, and never drops a row's changes by locking it."""

import pytest
from sqlalchemy import func, select, update
from sqlalchemy.exc import StatementError

from paykeel.customers.tables import Customer
from paykeel.db import set_aside
from paykeel.db.audit import Actor
from paykeel.db.tables import SetAsideRow
from paykeel.db.tenancy import ALL_MERCHANTS, TenantScope
from paykeel.domain.errors import NotFound

ACTOR = Actor("test")


@pytest.fixture
def two_shops(open_shop):
    shops = open_shop(), open_shop()
    return [(shop.merchant_id, shop.new_customer()["id"]) for shop in shops]


async def test_a_query_with_no_merchant_filter_reads_and_changes_only_its_own(database, two_shops):
    (merchant_id, own), (_, other) = two_shops
    both = Customer.id.in_([own, other])

    async with database.transaction(ACTOR, TenantScope(merchant_id)) as unit:
        assert list(await unit.session.scalars(select(Customer.id).where(both))) == [own]
        assert not await unit.session.scalar(select(select(Customer).filter_by(id=other).exists()))
        assert await unit.session.scalar(select(func.count()).where(both)) == 1
        await unit.session.execute(update(Customer).where(both).values(name="Changed"))
        with pytest.raises(NotFound):
            await unit.get(Customer, other)

    async with database.transaction(ACTOR, ALL_MERCHANTS) as unit:
        assert list(
            await unit.session.scalars(select(Customer.id).where(both).filter_by(name="Changed"))
        ) == [own]


async def test_with_no_scope_it_takes_the_first_rows_merchant_and_reads_nothing_before(database, two_shops):
    (merchant_id, own), (other_merchant_id, other) = two_shops

    async with database.transaction(ACTOR) as unit:
        with pytest.raises(StatementError, match="needs one merchant's scope"):
            await unit.all(select(Customer))
        await unit.get(Customer, own)
        assert unit.merchant_id == merchant_id
        with pytest.raises(NotFound):
            await unit.get(Customer, other)
        with pytest.raises(RuntimeError, match="another merchant's"):
            unit.add(Customer(merchant_id=other_merchant_id))


async def test_one_merchants_sweep_leaves_another_merchants_rows_set_aside(database, two_shops):
    (merchant_id, _), (_, other) = two_shops
    listed = select(SetAsideRow.row_id).filter_by(job="sweep")

    async with database.transaction(ACTOR, TenantScope(merchant_id)) as unit:
        await set_aside.record(unit, "sweep", other, ValueError())
        await unit.session.execute(
            update(SetAsideRow).filter_by(job="sweep").values(retry_at=SetAsideRow.created_at)
        )

        await set_aside.ready(unit, "sweep", select(Customer))

        assert list(await unit.session.scalars(listed)) == [other]
        await set_aside.clear(unit, "sweep", [other])


async def test_locking_a_row_keeps_its_changes_or_refuses(database, two_shops):
    (_, locked_id), (_, unlocked_id) = two_shops

    async with database.transaction(ACTOR, ALL_MERCHANTS) as unit:
        locked, unlocked = (
            await unit.get(Customer, locked_id, lock=True),
            await unit.get(Customer, unlocked_id),
        )
        locked.name = unlocked.name = "Changed"

        assert (await unit.get(Customer, locked_id, lock=True)).name == "Changed"
        with pytest.raises(RuntimeError, match="unwritten changes"):
            await unit.get(Customer, unlocked_id, lock=True)
