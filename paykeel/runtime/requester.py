"""Who made the current request. The API sets these for each request; a worker keeps the defaults."""

from collections.abc import Callable
from contextvars import ContextVar

# Admission slots and database connections are shared fairly by this name. A merchant's name is its id.
NAME: ContextVar[str] = ContextVar("requester", default="")
# Tells whether the caller disconnected before getting a response.
HAS_LEFT: ContextVar[Callable[[], bool]] = ContextVar("has_left", default=lambda: False)
