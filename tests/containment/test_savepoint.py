import pytest
from sqlalchemy.exc import IntegrityError

from paykeel.db.audit import Actor
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.domain.ids import IdKind
from paykeel.domain.merchants import Scope
from paykeel.domain.progress import WorkflowInput
from paykeel.merchants.tables import ApiKey, Merchant

pytestmark = pytest.mark.slow


async def raise_unflushed(unit):
    raise LookupError


async def raise_flushed(unit):
    await unit.session.flush()
    raise LookupError


async def break_a_deferred_constraint(unit):
    unit.add(ApiKey(merchant_id=IdKind.MERCHANT.new(), scope=Scope.READ, key_hash=b"x", last_four="1234"))


@pytest.mark.parametrize("fail", [raise_unflushed, raise_flushed, break_a_deferred_constraint])
async def test_a_failed_savepoint_undoes_its_own_work_and_the_rest_commits(database, shop, fail):
    async with database.transaction(Actor("operator:test"), ALL_MERCHANTS) as unit:
        merchant = await unit.get(Merchant, shop.merchant_id, lock=True)
        merchant.name = "Before"
        unit.start_after_commit(WorkflowInput("kept", None, ""))
        with pytest.raises((LookupError, IntegrityError)):  # noqa: PT012
            async with unit.savepoint():
                merchant.name = "Inside"
                unit.unschedule("kept")
                unit.start_after_commit(WorkflowInput("dropped", None, ""))
                unit.to_wake.add("dropped")
                unit.to_count.append(pytest.fail)
                await fail(unit)
        assert (merchant.name, list(unit.to_start), unit.to_wake) == ("Before", ["kept"], set())
        merchant.name += " and after"

    assert shop.admin.get(f"/admin/merchants/{shop.merchant_id}").json()["name"] == "Before and after"
    names = [entry["after"].get("name") for entry in shop.audit_log(shop.merchant_id)]
    assert names[-2:] == ["Before", "Before and after"]
