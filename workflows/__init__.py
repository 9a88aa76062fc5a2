"""Order, timers and retries. Deterministic: all that touches the outside world is an activity."""
