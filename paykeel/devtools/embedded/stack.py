"""Runs PostgreSQL, Temporal and its UI, the sandbox, the API and a worker as processes on loopback."""

import asyncio
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from paykeel.db.schema import migrate
from paykeel.devtools.embedded.binaries import postgres_builds, require_extra, temporal_builds
from paykeel.devtools.embedded.folder import INFO_FILE, Folder, SavedState, StackInfo, load_state
from paykeel.devtools.embedded.ports import HOST, Ports
from paykeel.devtools.embedded.postgres import binaries_for, database_url, postgres_program
from paykeel.devtools.embedded.seeding import SandboxAccount, seed
from paykeel.devtools.embedded.supervisor import Program, Supervisor
from paykeel.devtools.embedded.temporal import NAMESPACE, is_polled_by, temporal_program
from paykeel.merchants.accounts import webhook_path
from paykeel.runtime.metrics import SHARED_FOLDER
from paykeel.runtime.settings import PREFIX, Settings, load

_LOOPBACK = "127.0.0.0/8,::1/128"
# -P keeps the current folder off sys.path, since it may hold an unrelated `api` or `worker` module.
_PYTHON = (sys.executable, "-P", "-m")


@dataclass(frozen=True)
class Layout:
    # The API's port; the other servers take the next four. 0 picks free ones.
    port: int = 0
    apis: tuple[str, ...] = ("api",)
    workers: tuple[str, ...] = ("worker",)
    # Keyed by field name in `Settings`. These override the environment.
    settings: Mapping[str, object] = field(default_factory=dict)
    # The command that starts the API and the workers.
    launcher: tuple[str, ...] = (*_PYTHON, "paykeel")
    # Use the PostgreSQL and Temporal of the `embedded` extra, even if the machine has its own.
    packaged_only: bool = False


@dataclass(frozen=True)
class Stack:
    info: StackInfo
    folder: Folder
    processes: Supervisor
    layout: Layout
    settings: Settings
    # The environment variables that connect a `paykeel` process to this stack.
    environment: Mapping[str, str]
    api_urls: list[str]
    postgres_binaries: Path


@contextmanager
def throwaway_stack(layout: Layout) -> Iterator[Stack]:
    with TemporaryDirectory(prefix="paykeel-") as path, running_stack(Path(path), layout) as stack:
        yield stack


@contextmanager
def running_stack(
    path: Path, layout: Layout, on_restart: Callable[[str], None] = lambda name: None
) -> Iterator[Stack]:
    require_extra()
    with ExitStack() as on_exit:
        folder = Folder(path)
        on_exit.callback(folder.close)
        ports = Ports()
        on_exit.callback(ports.close)
        processes = Supervisor(folder.logs, folder.pids, on_restart)
        on_exit.callback(processes.close)
        # The API and workers stop first, while PostgreSQL and Temporal are still up.
        on_exit.callback(processes.stop, *layout.apis, *layout.workers)
        yield _start(folder, ports, processes, layout)


def environment_of(folder: Path) -> dict[str, str] | None:
    """Return the environment that connects a command to the stack running in `folder`, if there is one."""
    if not (folder / INFO_FILE).is_file():
        return None
    state, folder = load_state(folder), folder.resolve()
    return _environment(folder, _overrides(folder, state, Layout()), state.ports["temporal"])


def _start(folder: Folder, own_ports: Ports, processes: Supervisor, layout: Layout) -> Stack:
    state = load_state(folder.path)
    servers = (layout.apis[0], "sandbox", "temporal", "temporal_ui", "postgres", *layout.apis[1:])
    ports = own_ports.choose(servers, layout.port, state.ports)
    ports["smtp"] = own_ports.any_free(state.ports.get("smtp"))
    state.ports = ports
    urls = {name: f"http://{HOST}:{port}" for name, port in ports.items()}
    overrides = _overrides(folder.path, state, layout)
    settings = load(Settings, **overrides)
    environment = _environment(folder.path, overrides, ports["temporal"])
    folder.save_state(state)

    cluster = folder.path / "postgres"
    binaries = binaries_for(cluster, postgres_builds(packaged_only=layout.packaged_only))
    temporals = temporal_builds(packaged_only=layout.packaged_only)
    options = [f"--port={ports['sandbox']}", f"--smtp-port={ports['smtp']}"]
    sandbox = [*_PYTHON, "paykeel.sandbox", *options, f"--data-dir={folder.path / 'sandbox'}"]
    processes.launch(
        temporal_program(folder.path / "temporal", ports["temporal"], ports["temporal_ui"], temporals),
        Program("sandbox", sandbox, environment, answers(f"{urls['sandbox']}/healthz")),
    )
    processes.launch(postgres_program(cluster, state.database_password, ports["postgres"], binaries))
    processes.await_ready("postgres")
    migrate(settings)
    seeded = asyncio.run(seed(settings, state.api_key, urls["sandbox"], folder.secrets))
    state.api_key = seeded.api_key
    folder.save_state(state)

    for name in layout.apis:
        command = [*layout.launcher, "serve", f"--host={HOST}", f"--port={ports[name]}"]
        processes.launch(Program(name, command, environment, answers(f"{urls[name]}/readyz")))
    for name in layout.workers:
        is_polling = _is_polling(processes, name, ports["temporal"])
        processes.launch(Program(name, [*layout.launcher, "worker"], environment, is_polling))
    processes.await_ready("sandbox", "temporal", *layout.apis, *layout.workers)

    info = StackInfo(
        api_url=urls[layout.apis[0]],
        sandbox_url=urls["sandbox"],
        temporal_address=environment["TEMPORAL_ADDRESS"],
        temporal_ui_url=urls["temporal_ui"],
        database_url=overrides["database_url"],
        admin_key=state.admin_key,
        api_key=seeded.api_key,
        merchant_id=seeded.merchant_id,
        connector_accounts=seeded.account_ids,
    )
    _aim_sandbox_webhooks(folder, info)
    folder.publish_info(info)
    api_urls = [urls[name] for name in layout.apis]
    return Stack(info, folder, processes, layout, settings, environment, api_urls, binaries)


def _overrides(folder: Path, state: SavedState, layout: Layout) -> dict[str, str]:
    return {
        "webhook_allowed_networks": os.environ.get(f"{PREFIX}WEBHOOK_ALLOWED_NETWORKS", _LOOPBACK),
        # Overrides the shell's settings, so that no email leaves the machine.
        "smtp_url": f"smtp+plain://{HOST}:{state.ports['smtp']}",
        "mail_from": "billing@example.com",
        "storage": str(folder / "files"),
        **{name: str(value) for name, value in layout.settings.items()},
        "database_url": database_url(state.database_password, state.ports["postgres"]),
        "public_url": f"http://{HOST}:{state.ports[layout.apis[0]]}",
        "sandbox_url": f"http://{HOST}:{state.ports['sandbox']}",
        "temporal_ui_url": f"http://{HOST}:{state.ports['temporal_ui']}/namespaces/{NAMESPACE}",
        "admin_key": state.admin_key,
        "encryption_keys": state.encryption_key,
    }


def _environment(folder: Path, overrides: Mapping[str, str], temporal_port: int) -> dict[str, str]:
    return {
        # Drops the shell's Temporal settings, so that nothing connects to another server.
        **{name: value for name, value in os.environ.items() if not name.startswith("TEMPORAL_")},
        "TEMPORAL_CONFIG_FILE": str(folder / "temporal" / "client.toml"),
        "TEMPORAL_ADDRESS": f"{HOST}:{temporal_port}",
        "TEMPORAL_NAMESPACE": NAMESPACE,
        # A shared folder lets the API's /metrics include the worker's metrics.
        SHARED_FOLDER: str(folder / "metrics"),
        **{f"{PREFIX}{name.upper()}": value for name, value in overrides.items()},
    }


def _aim_sandbox_webhooks(folder: Folder, info: StackInfo) -> None:
    with httpx.Client(base_url=info.sandbox_url, trust_env=False) as sandbox:
        for connector, account_id in info.connector_accounts.items():
            account = SandboxAccount(folder.secrets / f"{connector}.json", info.sandbox_url, connector)
            account.register(sandbox, webhook_url=info.api_url + webhook_path(connector, account_id))


def _is_polling(processes: Supervisor, name: str, temporal_port: int) -> Callable[[], bool]:
    return lambda: is_polled_by(temporal_port, processes.pid(name))


def answers(url: str) -> Callable[[], bool]:
    def probe() -> bool:
        try:
            # The probe is plain HTTP, and loading certificates would cost more than the request.
            return httpx.get(url, trust_env=False, verify=False).is_success
        except httpx.TransportError:
            return False

    return probe
