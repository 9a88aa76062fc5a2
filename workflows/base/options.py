"""Activity options. Temporal retries only our own faults; waits for providers use workflow timers."""

from datetime import timedelta
from typing import Any

from temporalio import workflow
from temporalio.common import RetryPolicy

with workflow.unsafe.imports_passed_through():
    from paykeel.runtime.settings import ACTIVITY_TIMEOUT

UNTIL_IT_WORKS = RetryPolicy(maximum_interval=timedelta(seconds=5))
HEARTBEAT_TIMEOUT = timedelta(seconds=5)

# For first attempts and quick reads: no round trip to the server. Never run two local activities at once.
LOCAL: dict[str, Any] = {
    "start_to_close_timeout": timedelta(seconds=ACTIVITY_TIMEOUT),
    "retry_policy": UNTIL_IT_WORKS,
    "local_retry_threshold": timedelta(seconds=2),
}

# For everything else. The heartbeat detects a dead worker, and the UI shows the running activity.
REGULAR: dict[str, Any] = {
    "start_to_close_timeout": timedelta(seconds=ACTIVITY_TIMEOUT),
    "heartbeat_timeout": HEARTBEAT_TIMEOUT,
    "retry_policy": UNTIL_IT_WORKS,
}
