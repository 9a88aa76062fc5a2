"""Runs child processes, restarts those that die, and stops them all on exit. It signals no others."""

import ctypes
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure

_WATCH_INTERVAL = 0.2
# A program that keeps dying is restarted no more often than this.
_RESTART_INTERVAL = 1
_STOP_GRACE = 4
_START_TIMEOUT = 120
_PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class Program:
    name: str
    command: Sequence[str | Path]
    environment: Mapping[str, str]
    is_ready: Callable[[], bool]
    # A user and group to run as.
    identity: tuple[int, int] | None = None
    stop_signal: signal.Signals = signal.SIGTERM
    kill_signal: signal.Signals = signal.SIGKILL


@dataclass
class _Child:
    program: Program
    process: subprocess.Popen[bytes]
    started_at: float
    is_kept_up: bool = False


class Supervisor:
    def __init__(self, logs: Path, pids: Path, on_restart: Callable[[str], None]) -> None:
        self._logs, self._pids, self._on_restart = logs, pids, on_restart
        self._children: dict[str, _Child] = {}
        self._lock = threading.RLock()
        self._closed = threading.Event()
        # Linux signals a child when the *thread* that started it ends, so one thread starts them all.
        self._spawner = ThreadPoolExecutor(1)
        threading.Thread(target=self._watch, daemon=True).start()

    def launch(self, *programs: Program) -> None:
        with self._lock:
            for program in programs:
                self._spawn(program)

    def await_ready(self, *names: str) -> None:
        """Wait until the named processes are ready. From then on, each is restarted if it dies."""
        for name in names:
            self._await_ready(self._children[name])

    def send(self, name: str, number: signal.Signals) -> None:
        self._children[name].process.send_signal(number)

    def pid(self, name: str) -> int:
        return self._children[name].process.pid

    def kill(self, name: str) -> None:
        """Kill a process without a clean shutdown. It stays down until `restart`."""
        with self._lock:
            child = self._children[name]
            child.is_kept_up = False
            self._end(child, child.program.kill_signal)

    def restart(self, *names: str) -> None:
        with self._lock:
            for child in [self._children[name] for name in names]:
                if child.process.poll() is not None:
                    self._spawn(child.program)
        self.await_ready(*names)

    def stop(self, *names: str) -> None:
        """Ask the named processes to stop, and kill those that take too long."""
        with self._lock:
            children = [self._children[name] for name in names if name in self._children]
            for child in children:
                child.is_kept_up = False
                child.process.send_signal(child.program.stop_signal)
                child.process.send_signal(signal.SIGCONT)
            deadline = time.monotonic() + _STOP_GRACE
            for child in children:
                with suppress(subprocess.TimeoutExpired):
                    child.process.wait(max(0, deadline - time.monotonic()))
                self._end(child, child.program.kill_signal)

    def close(self) -> None:
        self._closed.set()
        self.stop(*self._children)
        self._spawner.shutdown()

    def log_of(self, name: str) -> Path:
        return self._logs / f"{name}.log"

    def _await_ready(self, child: _Child) -> None:
        name, log = child.program.name, self.log_of(child.program.name)

        def is_ready() -> bool:
            if not child.is_kept_up and child.process.poll() is not None:
                last_line = log.read_text(errors="replace").strip().rpartition("\n")[2][:300]
                raise Failure(f"{name} stopped as it started ({last_line}). Its log is {log}.")
            return child.program.is_ready()

        wait_for(is_ready, f"{name} to start (its log is {log})", _START_TIMEOUT)
        child.is_kept_up = True

    def _watch(self) -> None:
        while not self._closed.wait(_WATCH_INTERVAL):
            with self._lock:
                for name, child in self._children.items():
                    if child.is_kept_up and child.process.poll() is not None:
                        (self._pids / name).unlink(missing_ok=True)
                        if time.monotonic() > child.started_at + _RESTART_INTERVAL:
                            self._spawn(child.program).is_kept_up = True
                            self._on_restart(name)

    def _spawn(self, program: Program) -> _Child:
        user, group = program.identity or (None, None)
        with self.log_of(program.name).open("ab") as log:
            process = self._spawner.submit(
                lambda: subprocess.Popen(
                    program.command,
                    env=program.environment,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    user=user,
                    group=group,
                    extra_groups=[] if program.identity else None,
                    # Only the supervisor gets Ctrl-C, so that it can stop the children in order.
                    start_new_session=True,
                    preexec_fn=dying_with_parent(program.kill_signal),
                )
            ).result()
        child = self._children[program.name] = _Child(program, process, time.monotonic())
        draft = self._pids / f".{program.name}"
        draft.write_text(f"{process.pid}\n")
        draft.replace(self._pids / program.name)
        return child

    def _end(self, child: _Child, number: signal.Signals) -> None:
        child.process.send_signal(number)
        child.process.send_signal(signal.SIGCONT)
        try:
            child.process.wait(2 * _STOP_GRACE)
        except subprocess.TimeoutExpired:
            os.killpg(child.process.pid, signal.SIGKILL)
            child.process.wait()
        (self._pids / child.program.name).unlink(missing_ok=True)


def dying_with_parent(number: signal.Signals) -> Callable[[], None] | None:
    """Return a `preexec_fn` that signals the child when its parent dies, even by `kill -9` (Linux only)."""
    if sys.platform != "linux":
        return None
    prctl, parent = ctypes.CDLL(None).prctl, os.getpid()

    def arrange() -> None:
        prctl(_PR_SET_PDEATHSIG, int(number))
        if os.getppid() != parent:
            os._exit(1)

    return arrange
