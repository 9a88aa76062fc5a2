"""Whom the current task works for. The API sets it for each request, and a worker leaves the defaults."""

from collections.abc import Callable
from contextvars import ContextVar

# Admission and database connections are shared fairly between these names. A merchant's name is its id.
NAME: ContextVar[str] = ContextVar("requester", default="")
# Says whether the caller has closed its connection with no answer.
HAS_LEFT: ContextVar[Callable[[], bool]] = ContextVar("has_left", default=lambda: False)
