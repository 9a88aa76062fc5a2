"""A database made by any release opens whole. The keys beside each dump were made for it alone."""

import json
import subprocess
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

import pytest

from paykeel.devtools.embedded.ports import HOST
from tests.cli.commands import free_port, run, serving
from tests.db.scratch import empty_database
from tests.db.test_schema import execute

DUMPS = sorted(Path(__file__).with_name("databases").glob("*.sql"))
# These are worked out from the time of asking.
UNSTORED = {"age_seconds", "expired"}


def lost(then, now, path):
    """Where an answer no longer says what it said. It may say more."""
    if isinstance(then, dict) and isinstance(now, dict):
        inside = (lost(then[name], now.get(name, ...), f"{path}.{name}") for name in then.keys() - UNSTORED)
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        inside = (lost(*pair, f"{path}[]") for pair in zip(then, now, strict=True))
    else:
        return [] if then == now else [f"{path}: {then!r} is now {now!r}"]
    return [each for found in inside for each in found]


@contextmanager
def migrated(stack, dump, *changes):
    """Loads the dump, makes the changes by SQL, and migrates it. Gives its URL, and settings that open it."""
    saved = json.loads(dump.with_suffix(".json").read_text())
    with empty_database(stack) as url:
        load = [stack.postgres_binaries / "psql", "--set=ON_ERROR_STOP=1", f"--file={dump}", url]
        subprocess.run(load, capture_output=True, check=True)
        for change in changes:
            execute(url, change)
        settings = {
            **stack.environment,
            "PAYKEEL_DATABASE_URL": url,
            "PAYKEEL_ENCRYPTION_KEYS": saved["encryption_keys"],
            "PAYKEEL_PUBLIC_URL": saved["public_url"],
            "TEMPORAL_ADDRESS": f"{HOST}:{free_port()}",
        }
        assert run("migrate", settings=settings).returncode == 0
        yield url, settings


def test_this_version_has_its_dump():
    assert version("paykeel") in [dump.stem for dump in DUMPS], "run `make dump`"


@pytest.mark.parametrize("dump", DUMPS, ids=lambda dump: dump.stem)
def test_the_api_says_of_it_what_its_own_version_said(stack, tmp_path, dump):
    saved = json.loads(dump.with_suffix(".json").read_text())
    with migrated(stack, dump) as (_, settings), serving(settings, tmp_path / "log") as (_, client):
        for path, answer in saved["answers"].items():
            key = stack.info.admin_key if path.startswith("/admin") else saved["api_key"]
            now = client.get(path, headers={"Authorization": f"Bearer {key}"}).json()
            assert lost(answer, now, path) == []


def test_rows_of_the_first_release_get_livemode_from_their_account(stack, tmp_path):
    dump = DUMPS[0]
    saved = json.loads(dump.with_suffix(".json").read_text())
    lists = (
        "payments",
        "refunds",
        "checkouts",
        "subscriptions",
        "invoices",
        "entitlements",
        "disputes",
        "events",
    )
    for environment in ("test", "production"):
        with migrated(stack, dump, f"UPDATE connector_accounts SET environment = '{environment}'") as (
            url,
            settings,
        ):
            # As that release writes while both run: it does not know the column.
            same = "merchant_id, payment_id, object_id, type, sealed_body, created_at"
            copies = f"SELECT gen_random_uuid(), sequence + 100, {same} FROM events"
            execute(url, f"INSERT INTO events (id, sequence, {same}) {copies}")
            with serving(settings, tmp_path / "log") as (_, client):
                key = {"Authorization": f"Bearer {saved['api_key']}"}
                for name in lists:
                    items = client.get(f"/v1/{name}?limit=100", headers=key).json()["data"]
                    assert {each["livemode"] for each in items} == {environment == "production"}, name
            assert execute(url, "SELECT id FROM events WHERE livemode IS NULL") == []


def test_a_dispute_of_the_first_release_gets_its_customer_and_chargeback_date(stack):
    changes = (
        "UPDATE payments SET customer_id = (SELECT id FROM customers LIMIT 1) WHERE customer_id IS NULL",
        """UPDATE disputes SET original = '{"chargebackDate": "2026-03-05"}'""",
    )
    found = "SELECT d.customer_id = p.customer_id, chargeback_date::text FROM disputes d JOIN payments p"
    with migrated(stack, DUMPS[0], *changes) as (url, _):
        assert execute(url, f"{found} ON p.id = d.payment_id") == [(True, "2026-03-05")]
