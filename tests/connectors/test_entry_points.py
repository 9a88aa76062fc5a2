"""The connector on the docs' page, installed as a third party's package would be, takes a payment."""

import os
import re
from contextlib import closing
from pathlib import Path

import pytest

from paykeel.devtools.embedded.shop import answer_of
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.harness import Shop, run_command

pytestmark = pytest.mark.slow

PAGE = Path(__file__).parents[2] / "docs/guides/writing-a-connector.md"


def install(folder, monkeypatch, entry):
    (folder / "acme_paykeel.py").write_text(re.search(r"```python\n(.*?)```", PAGE.read_text(), re.S)[1])
    record = folder / "acme_paykeel-1.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: acme-paykeel\nVersion: 1.0\n")
    (record / "entry_points.txt").write_text(f"[paykeel.connectors]\n{entry}\n")
    monkeypatch.setenv(
        "PYTHONPATH", os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    )


def test_it_is_listed_and_takes_a_payment(tmp_path, monkeypatch):
    install(tmp_path, monkeypatch, "acme = acme_paykeel:AcmeConnector")

    with throwaway_stack(Layout()) as stack, closing(Shop(stack, "mock")) as shop:
        # The example speaks the mock provider's protocol, so that there is something for it to talk to.
        provider = shop.add_account("mock")
        path = f"/admin/merchants/{shop.merchant_id}/connector_accounts"
        secret = provider.account.path.with_suffix(".acme")
        secret.write_bytes(provider.account.path.read_bytes())
        wanted = {"connector": "acme", "environment": "test", "config": provider.account.config}
        account = answer_of(shop.admin.post(path, json=wanted | {"secret_ref": f"file:{secret}"}))

        payment = shop.paid(connector_account_id=account["id"])

        assert payment["connector"] == "acme"
        assert [charge["amount_captured"] for charge in provider.charges()] == [2000]
        assert shop.get("/v1/connectors")["data"][-1]["name"] == "acme"


def test_one_that_takes_a_built_in_name_is_refused_in_one_line(stack, tmp_path, monkeypatch):
    install(tmp_path, monkeypatch, "stripe = acme_paykeel:AcmeConnector")

    ran = run_command(stack, "restore", "status", PYTHONPATH=os.environ["PYTHONPATH"])

    assert ran.returncode == 1
    assert ran.stderr.startswith("paykeel: acme_paykeel:AcmeConnector is not a Connector named stripe")
