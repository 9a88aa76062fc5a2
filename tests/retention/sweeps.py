"""Running the rules and the archive as if their time had passed."""

from typer.testing import CliRunner

from paykeel.cli.main import app
from tests.harness import eventually, key_of, sql

AT_ONCE = "0.001"


def sweep(stack, *words, **settings):
    """Returns how many records each rule dealt with, for those that dealt with any."""
    environment = {f"PAYKEEL_{name.upper()}": value for name, value in settings.items()}
    # In this process, since the command takes seconds to load and these tests run it often.
    ran = CliRunner().invoke(app, words, env={**stack.environment, **environment}, catch_exceptions=False)
    assert ran.exit_code == 0, ran.stderr
    lines = [line.split() for line in ran.stdout.splitlines()]
    return {line[0]: int(line[1]) for line in lines if len(line) == 2 and line[1] != "0"}


def is_stored(stack, table, item):
    return bool(sql(stack, f"SELECT 1 FROM {table} WHERE id = %s", key_of(item["id"])))


def abandoned(shop, **fields):
    """A payment whose hour to be confirmed has passed."""
    payment = shop.pay(confirm=False, **fields)

    def is_hidden():
        expiring = (
            "UPDATE payments SET deadline_at = now(), due_at = now() WHERE id = %s AND deadline_at > now()"
        )
        sql(shop.stack, expiring, key_of(payment["id"]))
        return shop.api.get(f"/v1/payments/{payment['id']}").status_code == 404

    eventually(is_hidden)
    return payment
