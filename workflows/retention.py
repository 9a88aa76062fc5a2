from temporalio import workflow

from workflows.base import LOCAL, CommandWorkflow, Sweep, sweep_all

with workflow.unsafe.imports_passed_through():
    from activities.retention import RetentionActivities as Steps
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.ERASURE.value)
class ErasureWorkflow(CommandWorkflow):
    """Removes a customer's personal data from every record, waiting for records that are still open."""

    @workflow.run
    async def run(self, erasure: WorkflowInput) -> str:
        status = await self.until_finished(erasure, Steps.erase_records, "Erase each record")
        await self.finish(erasure)
        return status


@workflow.defn(name=WorkflowName.RETENTION.value)
class RetentionWorkflow:
    """Runs hourly, on a Schedule, and drops what has been kept for long enough."""

    @workflow.run
    async def run(self, sweep: Sweep | None = None) -> dict[str, int]:
        sweep = sweep or Sweep(await workflow.execute_local_activity_method(Steps.list_rules, **LOCAL))
        return await sweep_all(sweep, Steps.apply_rule)


@workflow.defn(name=WorkflowName.ARCHIVE.value)
class ArchiveWorkflow:
    """Runs monthly, on a Schedule, and moves old closed records to the storage."""

    @workflow.run
    async def run(self, sweep: Sweep | None = None) -> dict[str, int]:
        sweep = sweep or Sweep(await workflow.execute_local_activity_method(Steps.list_archives, **LOCAL))
        return await sweep_all(sweep, Steps.archive)
