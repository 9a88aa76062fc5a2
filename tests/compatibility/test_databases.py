"""A database made by any release opens whole. The keys beside each dump were made for it alone."""

import json
import subprocess
from importlib.metadata import version
from pathlib import Path

import pytest

from paykeel.embedded.ports import HOST
from tests.cli.commands import free_port, run, serving
from tests.store.scratch import empty_database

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


def test_this_version_has_its_dump():
    assert version("paykeel") in [dump.stem for dump in DUMPS], "run `make dump`"


@pytest.mark.parametrize("dump", DUMPS, ids=lambda dump: dump.stem)
def test_the_api_says_of_it_what_its_own_version_said(stack, tmp_path, dump):
    saved = json.loads(dump.with_suffix(".json").read_text())
    with empty_database(stack) as url:
        load = [stack.postgres_binaries / "psql", "--set=ON_ERROR_STOP=1", f"--file={dump}", url]
        subprocess.run(load, capture_output=True, check=True)
        settings = {
            **stack.environment,
            "PAYKEEL_DATABASE_URL": url,
            "PAYKEEL_ENCRYPTION_KEYS": saved["encryption_keys"],
            "PAYKEEL_PUBLIC_URL": saved["public_url"],
            "TEMPORAL_ADDRESS": f"{HOST}:{free_port()}",
        }
        assert run("migrate", settings=settings).returncode == 0

        with serving(settings, tmp_path / "log") as (_, client):
            for path, answer in saved["answers"].items():
                key = stack.info.admin_key if path.startswith("/admin") else saved["api_key"]
                now = client.get(path, headers={"Authorization": f"Bearer {key}"}).json()
                assert lost(answer, now, path) == []
