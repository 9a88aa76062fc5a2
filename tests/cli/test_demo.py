from dataclasses import replace
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from rich.console import Console

from paykeel.devtools.demo import stories
from paykeel.devtools.demo.checking import disagreements, gather
from paykeel.devtools.demo.running import tell_stories
from paykeel.devtools.demo.stories import Expected
from tests.billing.documents.reading import text_of
from tests.cli.commands import run
from tests.harness import PATIENCE, eventually

pytestmark = pytest.mark.slow


def test_the_demo_passes_and_leaves_only_its_invoice_behind(tmp_path):
    with TemporaryDirectory(prefix="paykeel-") as scratch:
        result = run("demo", "--pdf", tmp_path / "a.pdf", settings={"TMPDIR": scratch}, timeout=5 * PATIENCE)

        assert (result.returncode, result.stderr) == (0, ""), result.stdout
        assert list(Path(scratch).iterdir()) == []
    assert result.stdout.count("The books agree") == 4
    assert "send: no answer recorded" in result.stdout
    assert "Money moved at most once" in result.stdout
    assert "VAT 19% on €45.00 €8.55 Total €53.55" in text_of((tmp_path / "a.pdf").read_bytes())


def test_a_second_charge_at_the_provider_fails_it(stack):
    def charged_twice(stack, shop):
        expected = stories.payment(stack, shop)
        (charge,) = eventually(shop.provider.charges)
        eventually(lambda: all(event["delivered"] for event in shop.provider.events()))
        shop.provider.fault("webhook", "lose")
        again = {name: charge[name] for name in ("reference", "order", "amount", "currency")}
        shop.provider.http.post(
            "/mock/charges",
            json=again | {"token": "tok_ok", "capture": True},
            headers={"Authorization": f"Bearer {shop.provider.api_key}"},
        ).raise_for_status()
        return expected

    output = StringIO()

    assert not tell_stories(Console(file=output), stack, {"Twice": charged_twice}, patience=0)
    assert "the number of charges at the provider: 2, not 1" in output.getvalue()
    assert "captured, by the provider: 3998, not 1999" in output.getvalue()
    assert "The books agree" not in output.getvalue()


def test_each_thing_that_it_compares_can_disagree(shop, receiver):
    secret = shop.post("/v1/webhook_endpoints", url=receiver.url)["secret"]
    payment = shop.paid()
    expected = Expected(payment["id"], "succeeded", 2000, 0, ("payment.succeeded",))
    eventually(receiver.accepted_events)
    accounts = gather(shop, receiver, secret, payment["id"])

    def faults(accounts=accounts, **wrong):
        return [fault.partition(":")[0] for fault in disagreements(replace(expected, **wrong), accounts)]

    assert faults() == []
    assert faults(status="failed") == ["the status"]
    assert faults(captured=1) == ["captured, by Paykeel", "captured, by the provider"]
    assert faults(refunded=1) == ["refunded, by Paykeel", "refunded, by the provider"]
    assert faults(gather(shop, receiver, "whsec_b3RoZXI=", payment["id"])) == [
        "the verified webhooks",
        "webhooks with a bad signature",
    ]
