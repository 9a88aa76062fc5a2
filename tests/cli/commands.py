"""Runs the `paykeel` command as a user does: in a process of its own."""

import atexit
import os
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil

from paykeel.devtools.embedded.ports import HOST, Ports
from paykeel.devtools.embedded.shop import client_for
from tests.harness import PATIENCE, eventually

PAYKEEL = Path(sys.executable).with_name("paykeel")

_PORTS = Ports()
atexit.register(_PORTS.close)


def environment_with(settings):
    """The shell's own settings must not lead a test to somebody's real servers. None unsets."""
    own = {
        name: value for name, value in os.environ.items() if not name.startswith(("PAYKEEL_", "TEMPORAL_"))
    }
    return {name: str(value) for name, value in (own | dict(settings or {})).items() if value is not None}


def run(*arguments, settings=None, command=(PAYKEEL,), timeout=PATIENCE):
    return subprocess.run(
        [*command, *arguments],
        env=environment_with(settings),
        capture_output=True,
        text=True,
        timeout=timeout,
    )


def failure(result):
    """The one line that a failed command leaves."""
    assert (result.returncode, result.stdout) == (1, ""), result.stderr
    (line,) = result.stderr.splitlines()
    assert line.startswith("paykeel: ")
    return line


@contextmanager
def started(*arguments, output, settings=None):
    with output.open("w") as file:
        process = psutil.Popen(
            [PAYKEEL, *arguments],
            env=environment_with(settings),
            stdout=file,
            stderr=file,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        with suppress(psutil.NoSuchProcess):
            process.terminate()
        try:
            process.wait(PATIENCE)
        except psutil.TimeoutExpired:
            process.kill()
            raise


def free_port():
    return _PORTS.any_free()


@contextmanager
def serving(settings, output):
    """One more API process, and a client with no key."""
    port = free_port()
    with (
        started("serve", f"--port={port}", output=output, settings=settings) as process,
        client_for(f"http://{HOST}:{port}") as client,
    ):

        def is_alive():
            if process.poll() is not None:
                raise RuntimeError(output.read_text())
            with suppress(httpx.TransportError):
                return client.get("/healthz").is_success

        eventually(is_alive, 3 * PATIENCE)
        yield process, client


def still_running(processes):
    def runs(process):
        with suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

    return [process for process in processes if runs(process)]
