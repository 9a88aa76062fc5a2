"""Delayed jobs that survive a restart."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass

from paykeel.devtools.sandbox.database import Database, Table
from paykeel.devtools.sandbox.records import new_id


@dataclass
class Timer:
    id: str
    job: str
    argument: str
    due_at: float


class Timers:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._timers = Table(database, "timers", Timer)
        self._jobs: dict[str, Callable[[str], None]] = {}

    def define(self, job: str, run: Callable[[str], None]) -> None:
        self._jobs[job] = run

    def schedule(self, job: str, argument: str, seconds: float) -> None:
        timer = Timer(new_id("timer"), job, argument, time.time() + seconds)
        self._timers.save(timer)
        self._database.on_commit(lambda: self._arm(timer))

    def resume(self) -> None:
        for timer in self._timers.where():
            self._arm(timer)

    def _arm(self, timer: Timer) -> None:
        asyncio.get_running_loop().call_later(timer.due_at - time.time(), self._fire, timer)

    def _fire(self, timer: Timer) -> None:
        with self._database.transaction():
            self._timers.delete(timer.id)
            self._jobs[timer.job](timer.argument)
