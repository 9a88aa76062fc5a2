from temporalio import workflow

from workflows.trying import Trying

with workflow.unsafe.imports_passed_through():
    from activities.settling import SettlingActivities
    from paykeel.domain.progress import Work
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.SECOND_LOOK.value)
class SecondLookWorkflow(Trying):
    """Asks the provider about a review case, because an operator wants to know now."""

    @workflow.run
    async def run(self, case: Work) -> str:
        return await self.until_finished(case, SettlingActivities.look_again, "Ask the provider")
