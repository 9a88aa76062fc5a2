"""Throttles and records wrong admin keys. The counts are per process."""

import asyncio
import hashlib
import math
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field

from api.http.problems import HttpError
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.unit_of_work import UNAVAILABLE

_WINDOW = 60
# Distinct wrong keys per address and window. One stale key that is sent repeatedly counts once.
_MOST_GUESSES = 10
# Addresses beyond this many share one count.
_MOST_ADDRESSES = 100
_MOST_AUDIT_ENTRIES = 10
# For a throttled address: the seconds between two checks of its keys, and the longest wait for a check.
_SPACING = 0.25
_LONGEST_WAIT = 2


@dataclass
class _Address:
    wrong_keys: set[bytes] = field(default_factory=set)
    last_check_at: float = -math.inf

    @property
    def is_throttled(self) -> bool:
        return len(self.wrong_keys) > _MOST_GUESSES


class KeyGuesses:
    """Throttles an address with too many wrong keys: four keys a second are checked, and the rest get 429.

    The address is not blocked outright, because behind a proxy a guesser can share it with the operators.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._window_ends = -math.inf
        self._addresses = defaultdict[str | None, _Address](_Address)
        self._audit_entries = 0

    async def wait_for_turn(self, actor: Actor) -> None:
        """Apply the throttle. Call this before comparing the key, so that a 429 reveals nothing about it."""
        address, moment = self._addresses.get(self._name_of(actor)), time.monotonic()
        if address and address.is_throttled:
            turn = max(moment, address.last_check_at + _SPACING)
            if turn > moment + _LONGEST_WAIT:
                raise self._too_many_keys()
            address.last_check_at = turn
            await asyncio.sleep(turn - moment)

    async def note_wrong_key(self, actor: Actor, offered: bytes) -> None:
        """Count a wrong key. Raise a 429 if the address has sent too many."""
        address, digest = self._addresses[self._name_of(actor)], hashlib.sha256(offered).digest()
        is_new = not address.is_throttled and digest not in address.wrong_keys
        if is_new:
            address.wrong_keys.add(digest)
        is_throttled = address.is_throttled
        if is_new and (is_throttled or len(address.wrong_keys) == 1):
            await self._audit(actor, "admin_key.throttled" if is_throttled else "admin_key.refused")
        if is_throttled:
            raise self._too_many_keys()

    def _name_of(self, actor: Actor) -> str | None:
        """Return the key that the actor's address is counted under. Start a new window if the last
        is over."""
        if time.monotonic() >= self._window_ends:
            self._window_ends, self._audit_entries = time.monotonic() + _WINDOW, 0
            self._addresses.clear()
        return actor.ip if actor.ip in self._addresses or len(self._addresses) < _MOST_ADDRESSES else None

    def _too_many_keys(self) -> HttpError:
        wait = str(max(1, math.ceil(self._window_ends - time.monotonic())))
        message = "Too many wrong admin keys have come from your address."
        return HttpError(429, "too_many_wrong_keys", message, headers={"Retry-After": wait})

    async def _audit(self, actor: Actor, action: str) -> None:
        if self._audit_entries >= _MOST_AUDIT_ENTRIES:
            return
        self._audit_entries += 1
        with suppress(*UNAVAILABLE):
            async with self._database.transaction(actor) as unit:
                unit.audit(action, None, "admin_key")
