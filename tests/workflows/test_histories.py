from pathlib import Path

import pytest
from temporalio import workflow
from temporalio.client import WorkflowHistory
from temporalio.worker import Replayer, UnsandboxedWorkflowRunner

from paykeel.runtime.temporal import CONVERTER, WorkflowName
from tests.harness import eventually, with_temporal, workflow_status
from worker import WORKFLOWS

SAVED = {
    path.stem: WorkflowHistory.from_json(path.stem, path.read_text())
    for path in sorted(Path(__file__).with_name("histories").glob("*.json"))
}


async def replay(history, workflows, **options):
    await Replayer(workflows=workflows, data_converter=CONVERTER, **options).replay_workflow(history)


@pytest.mark.parametrize("name", SAVED)
async def test_a_saved_history_still_replays(name):
    await replay(SAVED[name], list({each for queue in WORKFLOWS.values() for each in queue}))


def test_every_workflow_has_a_saved_history():
    starts = (history.events[0].workflow_execution_started_event_attributes for history in SAVED.values())

    assert {start.workflow_type.name for start in starts} == set(WorkflowName)


@workflow.defn(name="Payment")
class PaymentThatWaitsFirst:
    @workflow.run
    async def run(self, payment):
        await workflow.sleep(1)


async def test_replay_notices_a_changed_workflow():
    with pytest.raises(workflow.NondeterminismError):
        await replay(
            SAVED["payment_resent"], [PaymentThatWaitsFirst], workflow_runner=UnsandboxedWorkflowRunner()
        )


def test_an_operator_finds_a_payment_by_merchant_connector_and_status(shop, stack):
    payment = shop.until(shop.pay("declined"), "failed")
    query = (
        f"PaykeelMerchant = '{shop.merchant_id}' AND PaykeelConnector = 'mock' AND PaykeelStatus = 'failed'"
    )

    async def search(client):
        return [run.id async for run in client.list_workflows(query)]

    assert set(eventually(lambda: with_temporal(stack, search))) == {payment["id"]}


def test_histories_and_logs_hold_no_token_secret_or_merchants_text(open_shop, stack, receiver):
    shop = open_shop("stripe")
    endpoint = shop.post("/v1/webhook_endpoints", url=f"{receiver.url}marked-path")
    shop.provider.fault("charge", "error_after")
    fields = shop.payment_fields("3ds", metadata={"note": "marked-note"})
    payment = shop.until(shop.post("/v1/payments", **fields), "requires_action")
    shop.provider.act(payment["provider_reference"], "authenticate")
    shop.until(payment, "succeeded")
    refund = shop.until(shop.refund(payment), "succeeded")
    shop.deliver_all_webhooks()
    others = [*shop.timeline(payment, "inbound_event"), *shop.timeline(payment, "webhook_delivery")]
    ids = [each["id"] for each in (payment, refund, *others)]

    async def histories(client):
        fetched = [await client.get_workflow_handle(each).fetch_history() for each in ids]
        return b"".join(event.SerializeToString() for history in fetched for event in history.events)

    eventually(
        lambda: len(receiver.accepted_events()) == 3 and workflow_status(stack, payment["id"]) != "RUNNING"
    )
    written = with_temporal(stack, histories)
    assert payment["id"].encode() in written
    written += b"".join(stack.processes.log_of(name).read_bytes() for name in ("api", "worker"))
    secrets = [
        *("marked-", fields["payment_method"]["token"], payment["next_action"]["client_secret"]),
        *(endpoint["secret"], shop.api_key, *shop.provider.account.keys.values()),
    ]
    assert [secret for secret in secrets if secret.encode() in written] == []
