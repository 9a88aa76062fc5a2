"""`migrate`, `serve` and `worker`."""

import socket

import psycopg
import pytest

from paykeel.db.schema import migrate
from paykeel.devtools.embedded.ports import HOST
from paykeel.domain.errors import Failure
from paykeel.runtime.settings import DatabaseSettings
from tests.cli.commands import failure, free_port, run, serving, started
from tests.db.scratch import empty_database
from tests.harness import PATIENCE, eventually, refusal

pytestmark = pytest.mark.slow


def test_there_is_no_default_database_or_key():
    assert failure(run("migrate")) == "paykeel: PAYKEEL_DATABASE_URL is not set"
    assert (
        failure(run("serve"))
        == "paykeel: PAYKEEL_DATABASE_URL is not set; PAYKEEL_ENCRYPTION_KEYS is not set"
    )


def test_every_bad_setting_is_named_and_no_value_is_shown():
    bad = {
        "PAYKEEL_DATABASE_URL": f"mysql://me:s3cret@{HOST}/shop",
        "PAYKEEL_ENCRYPTION_KEYS": "s3cret",
        "PAYKEEL_ADMIN_KEY": "s3cret",
        "PAYKEEL_PROVIDER_TIMEOUT": "61",
        "PAYKEEL_WEBHOOK_RETRY_SCHEDULE": "1,,4",
        "PAYKEEL_TRUSTED_PROXIES": "s3cret",
    }

    line = failure(run("worker", settings=bad))

    assert [name for name in bad if f"{name} is wrong" not in line] == []
    assert "s3cret" not in line


def test_a_database_url_that_leads_nowhere_says_why_without_its_password(stack):
    address = stack.info.database_url.partition("@")[2]
    causes = {
        f"postgresql://paykeel:s3cret@{HOST}:{free_port()}/postgres": "Connection refused",
        f"postgresql://paykeel:s3cret@{address}": "password authentication failed",
        f"postgresql://paykeel:s3cret@{HOST}:port/postgres": "Write it as",
        f"postgresql://paykeel:a@s3cret@{address}": "%40",
        f"postgresql://paykeel:s3cret@{address}?colour=blue": 'invalid connection option "colour"',
        f"{stack.info.database_url}_absent": "does not exist",
    }
    for url, cause in causes.items():
        with pytest.raises(Failure, match=cause) as caught:
            migrate(DatabaseSettings(database_url=url))
        (line,) = str(caught.value).splitlines()
        assert "PAYKEEL_DATABASE_URL" in line
        assert "s3cret" not in line


def test_a_bad_temporal_setting_is_named(stack, tmp_path):
    settings = {**stack.environment, "TEMPORAL_TLS_CLIENT_CERT_PATH": tmp_path / "absent.pem"}

    assert "Check the TEMPORAL_* variables" in failure(run("worker", settings=settings))


def test_an_unmigrated_database_is_refused(stack):
    with empty_database(stack) as url:
        result = run(
            "serve", f"--port={free_port()}", settings={**stack.environment, "PAYKEEL_DATABASE_URL": url}
        )

    assert "Run `paykeel migrate` first" in failure(result)


def test_a_taken_port_is_named(stack):
    port = free_port()
    with socket.create_server((HOST, port)):
        line = failure(run("serve", f"--port={port}", settings=stack.environment))

    assert f"Cannot listen on {HOST}:{port} (Address already in use). Pass another --host or --port." in line


def test_the_api_starts_before_its_database_and_is_ready_once_that_is_migrated(stack, tmp_path):
    with empty_database(stack) as url, empty_database(stack) as other:
        name = url.rpartition("/")[2]
        with psycopg.connect(other, autocommit=True) as server:
            server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
            settings = {
                **stack.environment,
                "PAYKEEL_DATABASE_URL": url,
                "TEMPORAL_ADDRESS": f"{HOST}:{free_port()}",
            }
            with serving(settings, tmp_path / "log") as (_, client):
                assert refusal(client.get("/readyz")) == (503, "database_unavailable", None)
                assert "not currently accepting connections" in (tmp_path / "log").read_text()

                server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
                assert refusal(client.get("/readyz")) == (503, "not_migrated", None)

                migrate(DatabaseSettings(database_url=url))
                assert client.get("/readyz").json() == {"status": "ok", "temporal": False}


def test_on_sigterm_the_api_answers_what_it_has_accepted_and_exits_0(stack, shop, in_background, tmp_path):
    shop.lose_webhooks()
    shop.provider.fault("charge", "delay_after")
    with serving(stack.environment, tmp_path / "log") as (api, client):
        key = {"Authorization": f"Bearer {shop.api_key}"}
        paying = in_background(client.post, "/v1/payments", json=shop.payment_fields(), headers=key)
        eventually(shop.provider.charges)

        api.terminate()

        eventually(lambda: "Shutting down" in (tmp_path / "log").read_text())
        shop.provider.clear_faults()
        assert paying.result().status_code == 201
        assert api.wait(PATIENCE) == 0
    assert shop.taken(shop.until(paying.result().json(), "succeeded")) == [2000]


@pytest.mark.parametrize("has_temporal", [True, False], ids=["working", "waiting for Temporal"])
def test_on_sigterm_a_worker_exits_0(stack, tmp_path, has_temporal):
    log, settings = tmp_path / "log", dict(stack.environment)
    if not has_temporal:
        settings["TEMPORAL_ADDRESS"] = f"{HOST}:{free_port()}"
    with started("worker", output=log, settings=settings) as worker:
        eventually(
            lambda: ("worker started" if has_temporal else "check TEMPORAL_ADDRESS") in log.read_text()
        )

        worker.terminate()

        assert worker.wait(PATIENCE) == 0
    assert "Traceback" not in log.read_text()
