"""Requests and commands in the docs are run as they stand."""

import json
import re
import shlex
import subprocess

import pytest
from PIL import Image

from tests.api.routes import PopulatedShop
from tests.docs.command_page import commands
from tests.docs.write_pages import DOCS
from tests.harness import PDF, late_money

pytestmark = pytest.mark.slow

PAGES = {
    str(page.relative_to(DOCS.parent)): page.read_text()
    for page in [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
}
IDS = {
    "pay": "payment_id",
    "cus": "customer_id",
    "mth": "payment_method_id",
    "prod": "product_id",
    "price": "price_id",
    "clock": "test_clock_id",
    "dsp": "dispute_id",
    "sub": "subscription_id",
    "inv": "invoice_id",
    "line": "line_id",
    "cn": "credit_note_id",
    "mer": "merchant_id",
    "acct": "account_id",
    "key": "key_id",
    "in": "inbound_event_id",
    "out": "dead_letter_id",
    "case": "case_id",
    "rec": "run_id",
}
# Only parsed: they run servers, sweep a whole database, or need the reader's own files and accounts.
NOT_RUN = (
    *("migrate", "serve", "worker", "drill", "retention", "archive"),
    *("import", "routing set", "ach-returns", "accounts create"),
)


def examples(language, pattern):
    found = {
        name: [
            each
            for block in re.findall(rf"```{language}\n(.*?)```", text, re.S)
            for each in re.findall(pattern, block.replace("\\\n", ""), re.M)
        ]
        for name, text in PAGES.items()
    }
    return {name: each for name, each in found.items() if each}


REQUESTS = examples("http", r"^POST (\S+)\s+(\{.*\})$")
CURLS = examples("sh", r"^curl .*/v1/.*")
COMMANDS = examples("sh", r"^paykeel (.*)")


def filled(text, populated):
    return re.sub(r"([a-z]+)_…", lambda found: getattr(populated, IDS[found[1]]), text)


@pytest.mark.parametrize("page", REQUESTS)
def test_each_request_succeeds(stack, open_shop, receiver, page):
    shop = open_shop("stripe" if "provider-billing" in page else "mock")
    populated = PopulatedShop(stack, shop, receiver)

    for path, body in REQUESTS[page]:
        made_before = path.replace("{id}", "cus_…" if path.startswith("/v1/customers/") else "clock_…")
        response = shop.api.post(filled(made_before, populated), json=json.loads(filled(body, populated)))
        assert response.is_success, response.text
        if (name := f"{response.json()['object']}_id") in ("product_id", "price_id", "test_clock_id"):
            setattr(populated, name, response.json()["id"])


@pytest.mark.parametrize("page", CURLS)
def test_each_curl_line_succeeds(stack, shop, receiver, tmp_path, page):
    populated = PopulatedShop(stack, shop, receiver)
    (tmp_path / "receipt.pdf").write_bytes(PDF)
    local = {
        "$API_KEY": shop.api_key,
        "$API": stack.info.api_url,
        "http://127.0.0.1:8400": stack.info.api_url,
    }

    for line in CURLS[page]:
        for theirs, ours in (local | {"https://shop.example/": receiver.url}).items():
            line = line.replace(theirs, ours)
        words = [*shlex.split(filled(line, populated)), "--fail-with-body", "--noproxy", "*"]
        ran = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stdout


@pytest.mark.parametrize(
    "line", [line for page in COMMANDS.values() for line in page if not line.startswith(NOT_RUN)]
)
def test_each_command_succeeds(stack, shop, receiver, paykeel, line, tmp_path, monkeypatch):
    populated = PopulatedShop(stack, shop, receiver)
    Image.new("RGB", (60, 20)).save(tmp_path / "logo.png")
    monkeypatch.chdir(tmp_path)
    if line.startswith("review resolve"):
        populated.case_id = late_money(shop)[1]["id"]
    if line.startswith("review link"):
        populated.case_id = populated.unmatched_dispute_case_id
        populated.payment_id = populated.unreferenced_payment_id

    assert paykeel(*shlex.split(filled(line, populated), comments=True))


@pytest.mark.parametrize("page", COMMANDS)
def test_each_command_exists_with_its_options_and_has_what_it_needs(page):
    for line in COMMANDS[page]:
        ((name, command),) = [each for each in commands() if f"{line} ".startswith(f"{each[0]} ")]
        words = shlex.split(line.removeprefix(name), comments=True)

        given, extra, _ = command.make_parser(command.context_class(command)).parse_args(words)

        assert extra == [], line
        assert [each.name for each in command.params if each.required and not given.get(each.name)] == [], (
            line
        )
