import json
from uuid import uuid4

import pytest

from paykeel.integrations.secrets import Secrets
from paykeel.operations.reencrypt import encrypted_columns
from paykeel.runtime.keyring import KeyRing
from paykeel.runtime.settings import Settings
from tests.harness import eventually, picked, refusal, run_command, sql

pytestmark = pytest.mark.slow

PREFIXES = ["vault:kv/shops/", "oci:"]


def move_secret(shop, store, prefix):
    name = f"ocid1.vaultsecret.oc1..{uuid4().hex}"
    store.secrets[name] = json.loads(shop.provider.account.path.read_text())
    shop.admin.patch(shop.account_path, json={"secret_ref": prefix + name}).raise_for_status()
    shop.provider.account.path.unlink()
    return name


@pytest.mark.parametrize("prefix", PREFIXES)
def test_a_secret_store_that_is_down_means_not_sent(shop, store, prefix):
    move_secret(shop, store, prefix)
    paid = shop.paid()
    shop.deliver_all_webhooks()
    store.is_down = True

    payment = eventually(lambda: (each := shop.pay())["status"] != "succeeded" and each)

    failed = shop.until(payment, "failed")
    assert picked(failed, "failure_code", "failure_advice") == ("provider_unavailable", "retry")
    assert shop.taken(payment) == []
    refund = shop.refund(paid)
    store.is_down = False
    shop.until(refund, "succeeded")
    assert shop.returned(paid) == [2000]


@pytest.mark.parametrize("reference", [*(f"{each}missing" for each in PREFIXES), "vault:kv/../sys/health"])
def test_a_wrong_reference_is_refused_at_once(shop, reference):
    response = shop.admin.patch(shop.account_path, json={"secret_ref": reference})

    assert refusal(response) == (422, "secret_unavailable", "secret_ref")


async def test_a_secret_is_kept_for_its_lifetime_and_no_longer(stack, store):
    async def read_twice(lifetime):
        secrets, store.secrets["kept"] = Secrets(lifetime), {"key": "old"}
        await secrets.read("vault:kv/shops/kept")
        store.secrets["kept"] = {"key": "new"}
        return (await secrets.read("vault:kv/shops/kept"))["key"]

    assert [await read_twice(lifetime) for lifetime in (300, 0)] == ["old", "new"]


def test_rotating_the_key_ring_leaves_nothing_under_the_old_key(shop, stack, receiver):
    """It comes last, since this stack's own processes do not have the new key."""
    shop.post("/v1/webhook_endpoints", url=receiver.url)
    shop.paid(customer_id=shop.customer["id"], save_payment_method=True)
    stack.processes.stop("api", "worker")
    old, new = stack.environment["PAYKEEL_ENCRYPTION_KEYS"], "n" * 32

    def opened(key):
        ring = KeyRing(Settings(database_url="postgresql://", encryption_keys=key).encryption_keys)
        queries = (f"SELECT {each.name} AS value FROM {each.table.fullname}" for each in encrypted_columns())
        return sorted(
            ring.decrypt_bytes(row["value"]) for query in queries for row in sql(stack, query) if row["value"]
        )

    before = opened(old)
    without_old = run_command(stack, "keyring", "rotate", PAYKEEL_ENCRYPTION_KEYS=new)
    first, second = (
        run_command(stack, "keyring", "rotate", PAYKEEL_ENCRYPTION_KEYS=f"{new},{old}") for _ in range(2)
    )

    assert (without_old.returncode, first.returncode) == (1, 0)
    assert f"older key: {len(before)}." in first.stdout
    assert "older key: 0." in second.stdout
    assert opened(new) == before
    encrypted = """SELECT count(*) FROM pg_attribute JOIN pg_class ON attrelid = oid
        WHERE attname LIKE 'sealed%%' AND relkind IN ('r', 'p') AND NOT relispartition"""
    assert sql(stack, encrypted)[0]["count"] == len(encrypted_columns())
