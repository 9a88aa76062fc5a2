"""Saves this version's database, with what the API says of it, for later versions to open: `make dump`."""

import json
import re
import subprocess
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

from paykeel.devtools.embedded.receiver import Receiver
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.api.routes import KEYED_ROUTES, PopulatedShop
from tests.conftest import QUICK_RETRIES
from tests.harness import Shop, sql

DATABASES = Path(__file__).with_name("databases")

# The first holds no row, the second is a file, and the rest depend on the time.
_NOT_STORED = {"get_connector", "download_evidence", "export_customer", "get_evidence_summary"}


def record(stack, shop, receiver):
    shop.lose_webhooks()
    populated = PopulatedShop(stack, shop, receiver)
    routes = [each for each in KEYED_ROUTES if each.method == "GET" and each.parameters("path")]
    paths = {populated.request_to(each)[0]: each for each in routes if each.name not in _NOT_STORED}
    paths[f"/v1/payments/{shop.authorized()['id']}"] = paths[f"/v1/payments/{populated.payment_id}"]
    stack.processes.stop("worker")
    # A reference is a path on this machine.
    sql(stack, "UPDATE connector_accounts SET secret_ref = 'env:SECRET_' || replace(id::text, '-', '')")
    answers = {path: route.client(shop).get(path).raise_for_status().json() for path, route in paths.items()}
    command = [stack.postgres_binaries / "pg_dump", "--no-owner", stack.info.database_url]
    dump = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    keys = {
        "encryption_keys": stack.environment["PAYKEEL_ENCRYPTION_KEYS"],
        "api_key": shop.api_key,
        "public_url": stack.info.api_url,
    }
    texts = {
        # Older builds of psql do not know \restrict.
        "sql": re.sub(r"^(--.*|\\(un)?restrict .*)?\n", "", dump, flags=re.M),
        "json": json.dumps(keys | {"answers": answers}, indent=1),
    }
    for suffix, text in texts.items():
        (DATABASES / f"{version('paykeel')}.{suffix}").write_text(
            text.replace(str(stack.folder.path), "/data")
        )


if __name__ == "__main__":
    with (
        # The machine's own PostgreSQL may be so new that version 15 cannot load its dump.
        throwaway_stack(Layout(settings=QUICK_RETRIES, packaged_only=True)) as stack,
        closing(Shop(stack, "mock")) as shop,
        Receiver() as receiver,
    ):
        record(stack, shop, receiver)
