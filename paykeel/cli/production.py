"""The commands that a deployment runs. The API and the worker are imported by name when needed."""

import gc
import os
import signal
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Annotated

import typer

from paykeel.domain.errors import Failure

if TYPE_CHECKING:
    from paykeel.runtime.settings import Settings


def migrate() -> None:
    """Bring the database up to date. Safe to run again."""
    from paykeel.db import schema
    from paykeel.runtime.settings import DatabaseSettings, load

    schema.migrate(load(DatabaseSettings))
    print("The database is up to date.")


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to listen on.")] = 8400,
) -> None:
    """Run the HTTP API."""
    settings = prepare()
    listener = listen(host, port)
    _load("api.app").run(settings, listener)


def worker(
    metrics_host: Annotated[str, typer.Option(help="The address to serve metrics on.")] = "127.0.0.1",
    metrics_port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="Serve /metrics on this port.")
    ] = None,
) -> None:
    """Run the workflows and activities. Run as many workers as you like."""
    settings = prepare()
    if metrics_port:
        from prometheus_client import start_http_server

        from paykeel.runtime.metrics import registry

        with _listening(metrics_host, metrics_port, "--metrics-host or --metrics-port"):
            start_http_server(metrics_port, metrics_host, registry())
    _load("worker").run(settings)


def listen(host: str, port: int) -> socket.socket:
    with _listening(host, port, "--host or --port"):
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    # Otherwise a reply's body waits some 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def _listening(host: str, port: int, options: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        raise Failure(f"Cannot listen on {host}:{port} ({cause}). Pass another {options}.") from None


def _load(name: str) -> ModuleType:
    # Imports a module with garbage collection off, since importing makes many objects and no garbage.
    gc.disable()
    module = import_module(name)
    settle_memory()
    return module


def settle_memory() -> None:
    """Freezes the objects loaded so far, so that the garbage collector stops scanning them."""
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()


def prepare() -> "Settings":
    # Sets up a process. A stop signal exits with 0, during start-up or when uvicorn re-raises it.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: sys.exit(0))

    from paykeel.db.schema import require_migrated
    from paykeel.runtime.logs import configure_logs
    from paykeel.runtime.settings import Settings, load
    from paykeel.runtime.traces import configure_traces

    settings = load(Settings)
    configure_logs(settings.log_level)
    configure_traces()
    _check_temporal_settings()
    require_migrated(settings)
    return settings


def _check_temporal_settings() -> None:
    """Reads them without connecting, since a process must be able to start while Temporal is down."""
    from temporalio.envconfig import ClientConfig

    try:
        ClientConfig.load_client_connect_config()
    except Exception as error:
        cause = " ".join(str(error).split())
        raise Failure(f"Cannot use Temporal's settings ({cause}). Check the TEMPORAL_* variables.") from None
