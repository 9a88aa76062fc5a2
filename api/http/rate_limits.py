"""Token buckets. They are per process."""

import time


class RateLimiter:
    def __init__(self) -> None:
        self._buckets: dict[str, tuple[float, float]] = {}

    def allows(self, name: str, per_second: int) -> bool:
        """Take a token, if one is left. A full bucket holds one second's worth."""
        moment = time.monotonic()
        tokens, filled_at = self._buckets.get(name, (per_second, moment))
        tokens = min(per_second, tokens + (moment - filled_at) * per_second)
        allowed = tokens >= 1
        self._buckets[name] = (tokens - 1 if allowed else tokens, moment)
        return allowed
