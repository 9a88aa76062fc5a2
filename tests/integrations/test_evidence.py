"""Evidence in the storage, and rotating its key."""

from pathlib import Path

import pytest

from paykeel.devtools.embedded.shop import answer_of
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.conftest import QUICK_RETRIES
from tests.harness import PDF, refusal, run_command

pytestmark = pytest.mark.slow

NEW_KEY = "n" * 32


@pytest.fixture(scope="module")
def chosen_stack():
    with throwaway_stack(Layout(settings=QUICK_RETRIES, packaged_only=True)) as stack:
        yield stack


def folder_of(stack, dispute):
    return Path(stack.environment["PAYKEEL_STORAGE"], "evidence", dispute["id"])


def contents(stack, dispute):
    return [each.read_bytes() for each in sorted(folder_of(stack, dispute).iterdir())]


def download(shop, file):
    return shop.api.get(f"/v1/disputes/{file['dispute_id']}/evidence/{file['id']}")


def test_files_are_encrypted_and_rotation_reaches_them_and_those_of_release_0_1(shop, stack):
    dispute, _ = shop.dispute(shop.paid())
    old = answer_of(shop.upload(dispute, kind="receipt"))
    (stored,) = folder_of(stack, dispute).iterdir()
    assert b"a receipt" not in stored.read_bytes()
    stored.unlink()
    (folder_of(stack, dispute) / old["id"]).write_bytes(PDF)
    files = [old, answer_of(shop.upload(dispute))]
    assert [download(shop, each).content for each in files] == [PDF, PDF]
    key = stack.environment["PAYKEEL_ENCRYPTION_KEYS"]

    assert "older key: 1." in run_command(stack, "keyring", "rotate").stdout

    assert [b"a receipt" in each for each in contents(stack, dispute)] == [False, False]
    assert [download(shop, each).content for each in files] == [PDF, PDF]

    # The API has only the old key, so it can no longer open what was moved to the new one.
    stack.processes.stop("worker")
    assert run_command(stack, "keyring", "rotate", PAYKEEL_ENCRYPTION_KEYS=f"{NEW_KEY},{key}").returncode == 0
    assert [refusal(download(shop, each))[0] for each in files] == [503, 503]
    assert "evidence files (2, such as" in run_command(stack, "keyring", "rotate").stderr
    assert run_command(stack, "keyring", "rotate", PAYKEEL_ENCRYPTION_KEYS=f"{key},{NEW_KEY}").returncode == 0
    assert [download(shop, each).content for each in files] == [PDF, PDF]
