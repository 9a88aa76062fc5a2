from temporalio import workflow

from workflows.base.options import LOCAL
from workflows.base.sweep import Sweep, sweep_all

with workflow.unsafe.imports_passed_through():
    from activities.retention import RetentionActivities as Steps
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.RETENTION.value)
class RetentionWorkflow:
    """Runs hourly, on a Schedule, and drops what has been kept for long enough."""

    @workflow.run
    async def run(self, sweep: Sweep | None = None) -> dict[str, int]:
        sweep = sweep or Sweep(await workflow.execute_local_activity_method(Steps.list_rules, **LOCAL))
        return await sweep_all(sweep, Steps.apply_rule)
