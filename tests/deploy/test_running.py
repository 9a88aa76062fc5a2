"""The Compose file's commands and settings as plain processes, on Debian's PostgreSQL 15 behind PgBouncer."""

import os
import secrets
import shutil
import subprocess
import sys
import threading
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import psycopg
import pytest

from paykeel.devtools.embedded.ports import HOST, is_listening
from paykeel.devtools.embedded.postgres import database_url, postgres_program
from paykeel.devtools.embedded.shop import answer_of, client_for, every_item
from paykeel.devtools.embedded.supervisor import Program, Supervisor
from tests.cli.commands import PAYKEEL, environment_with, free_port, run, started
from tests.deploy.compose import TEXT, VARIABLE, services
from tests.harness import PATIENCE, Shop, eventually

POSTGRES_15 = Path("/usr/lib/postgresql/15/bin")
PGBOUNCER = shutil.which("pgbouncer")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not (PGBOUNCER and (POSTGRES_15 / "postgres").exists()), reason="needs postgresql-15 and pgbouncer"
    ),
]

VARIABLES = {name: secrets.token_hex(32) for name in VARIABLE.findall(TEXT)} | {
    "PAYKEEL_PUBLIC_URL": "https://pay.example.com"
}
SERVICES = services(VARIABLES)
PASSWORD = VARIABLES["DATABASE_PASSWORD"]
OWN_PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture
def pooler_port():
    """Its pool is smaller than Paykeel's, so that sessions really change hands."""
    with TemporaryDirectory() as path, closing(Supervisor(*[Path(path)] * 2, lambda name: None)) as servers:
        folder, port, pooler_port = Path(path), free_port(), free_port()
        postgres = postgres_program(folder / "cluster", PASSWORD, port, POSTGRES_15)
        servers.launch(postgres)
        servers.await_ready("postgres")
        with psycopg.connect(database_url(PASSWORD, port), autocommit=True) as server:
            assert server.info.server_version // 10000 == 15
            server.execute("CREATE DATABASE paykeel")
        (folder / "users").write_text(f'"paykeel" "{PASSWORD}"\n')
        (folder / "pooler.ini").write_text(
            f"[databases]\npaykeel = host={HOST} port={port}\n"
            f"[pgbouncer]\nlisten_addr = {HOST}\nlisten_port = {pooler_port}\nunix_socket_dir =\n"
            f"auth_type = scram-sha-256\nauth_file = {folder / 'users'}\n"
            "pool_mode = transaction\ndefault_pool_size = 5\n"
        )
        command = [PGBOUNCER, folder / "pooler.ini"]
        servers.launch(Program("pooler", command, {}, lambda: is_listening(pooler_port), postgres.identity))
        servers.await_ready("pooler")
        yield pooler_port


class Deployment(ExitStack):
    def __init__(self, stack, pooler_port, folder):
        super().__init__()
        self.folder, self.logs = folder, []
        self.addresses = {
            "postgres:5432": f"{HOST}:{pooler_port}",
            "temporal:7233": stack.info.temporal_address,
            "0.0.0.0": HOST,
        }

    def localized(self, words, ports=()):
        for theirs, ours in (self.addresses | dict(ports)).items():
            words = [word.replace(theirs, ours) for word in words]
        return words

    def settings(self, name):
        environment = SERVICES[name]["environment"]
        return dict(zip(environment, self.localized(environment.values()), strict=True)) | {"PATH": OWN_PATH}

    def run_once(self, name):
        entrypoint = SERVICES[name].get("entrypoint", [PAYKEEL])
        ran = run(*SERVICES[name]["command"], command=entrypoint, settings=self.settings(name))
        assert ran.returncode == 0, ran.stderr

    def start(self, name):
        """Returns the process and its address, once its own health check passes."""
        service, port, log = SERVICES[name], str(free_port()), self.folder / f"{len(self.logs)}.log"
        ports = {service["command"][-1]: port}
        command = self.localized(service["command"], ports)
        process = self.enter_context(started(*command, output=log, settings=self.settings(name)))
        self.logs.append(log)
        check = self.localized(service["healthcheck"]["test"][1:], ports)
        environment = environment_with({"PATH": OWN_PATH, "no_proxy": HOST})
        started_line = "worker started" if name == "worker" else "startup complete"
        eventually(lambda: started_line in log.read_text(), 3 * PATIENCE)
        assert subprocess.run(check, env=environment).returncode == 0
        return process, f"http://{HOST}:{port}"


def pay_until(is_over, urls, shop):
    """As a merchant's backend does behind a load balancer: whatever gets no answer is sent again."""

    def answered(fields, key):
        with client_for(urls[-1], shop.api_key) as client, suppress(httpx.TransportError):
            return client.post("/v1/payments", json=fields, headers={"Idempotency-Key": key})

    paid = []
    while not is_over.is_set():
        paid.append(
            answer_of(eventually(partial(answered, shop.payment_fields(), secrets.token_hex(8))))["id"]
        )
    return paid


def test_it_takes_payments_and_a_rolling_restart_under_load_loses_nothing(
    stack, pooler_port, tmp_path, in_background
):
    with Deployment(stack, pooler_port, tmp_path) as deployment:
        for name in ("migrate", "temporal-namespace") * 2:
            deployment.run_once(name)
        (old_api, url), (old_worker, _) = deployment.start("api"), deployment.start("worker")
        info = replace(stack.info, api_url=url, admin_key=VARIABLES["PAYKEEL_ADMIN_KEY"])
        shop = deployment.enter_context(closing(Shop(replace(stack, info=info), "mock", idempotency=False)))
        shop.lose_webhooks()
        shop.paid()
        shop.provider.fault("charge", "delay_after", seconds=1, times=None)
        urls, is_over = [url], threading.Event()
        deployment.callback(is_over.set)
        clients = [in_background(pay_until, is_over, urls, shop) for _ in range(4)]

        deployment.start("worker")
        old_worker.terminate()
        urls.append(deployment.start("api")[1])
        old_api.terminate()
        assert (old_api.wait(PATIENCE), old_worker.wait(PATIENCE)) == (0, 0)
        so_far = len(shop.provider.charges())
        eventually(lambda: len(shop.provider.charges()) > so_far + 4)
        is_over.set()

        paid = sorted(each for client in clients for each in client.result())
        shop.api.base_url = urls[-1]
        eventually(lambda: {each["status"] for each in every_item(shop.api, "/v1/payments")} == {"succeeded"})
        assert sorted(charge["order"] for charge in shop.provider.charges())[1:] == paid
    assert [log for log in deployment.logs if '"error"' in log.read_text()] == []
