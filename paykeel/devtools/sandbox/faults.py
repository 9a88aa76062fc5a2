"""Stores the faults that tests ask for, and applies each to the next matching requests or events."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass
from typing import get_args

from paykeel.devtools.sandbox.database import Database, Table
from paykeel.devtools.sandbox.records import Operation

LONGEST_HANG = 120.0

_ANY_REQUEST: tuple[str, ...] = get_args(Operation)
OPERATIONS_BY_FAULT: dict[str, tuple[str, ...]] = {
    "drop_before": _ANY_REQUEST,
    "drop_after": _ANY_REQUEST,
    "error_before": _ANY_REQUEST,
    "error_after": _ANY_REQUEST,
    "rate_limit": _ANY_REQUEST,
    "delay_before": _ANY_REQUEST,
    "delay_after": _ANY_REQUEST,
    "garbage": _ANY_REQUEST,
    "misreport": ("charge", "capture"),
    "pending": ("charge", "refund"),
    "duplicate": ("webhook",),
    "early": ("webhook",),
    "reorder": ("webhook",),
    "lose": ("webhook",),
}


@dataclass(kw_only=True)
class Fault:
    id: str
    connector: str | None
    api_key: str | None
    operation: str
    kind: str
    times: int | None
    seconds: float | None
    status: int
    amount: int | None
    currency: str | None


class Faults:
    def __init__(self, database: Database) -> None:
        self._faults = Table(database, "faults", Fault)
        self._holding: dict[asyncio.Event, Fault] = {}

    def add(self, fault: Fault) -> None:
        self._faults.save(fault)

    def take(self, connector: str, api_key: str, operation: str) -> Fault | None:
        """Return the oldest matching fault, and count one use of it."""
        applies: dict[str, object] = {
            "(connector IS NULL OR connector = ?)": connector,
            "(api_key IS NULL OR api_key = ?)": api_key,
        }
        fault = next(iter(self._faults.select(applies, limit=1, operation=operation)), None)
        if fault is not None and fault.times is not None:
            fault.times -= 1
            if fault.times:
                self._faults.save(fault)
            else:
                self._faults.delete(fault.id)
        return fault

    async def hold(self, fault: Fault) -> None:
        """Waits for the fault's time to pass, or for it to be cleared."""
        released = asyncio.Event()
        self._holding[released] = fault
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_HANG if fault.seconds is None else fault.seconds):
                    await released.wait()
        finally:
            del self._holding[released]

    def clear(self, api_key: str | None) -> None:
        for fault in self._faults.where(api_key=api_key):
            self._faults.delete(fault.id)
        for released, fault in self._holding.items():
            if api_key in (None, fault.api_key):
                released.set()
