"""Saves a history of every workflow, for the replay test: `make histories`.

It adds only those that are missing. A saved history stands for workflows that are running somewhere,
so one that stops replaying calls for `workflow.patched`, not for a new recording.
"""

import json
from contextlib import closing
from pathlib import Path

from paykeel.devtools.embedded.receiver import Answer, Receiver
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.billing.subscriber import Subscriber
from tests.conftest import QUICK_DEADLINES, QUICK_RETRIES
from tests.harness import Shop, eventually, run_command, sql, trigger, with_temporal, workflow_status
from tests.provider_billing.subscriber import ProviderSubscriber

FOLDER = Path(__file__).with_name("histories")

# They name the machine that made the recording, and replay does not read them.
_OF_THE_MACHINE = {"identity", "stackTrace", "workerInstanceKey", "workerControlTaskQueue"}


def payment_charged(stack, shop):
    return shop.paid()["id"]


def payment_resent(stack, shop):
    shop.provider.fault("charge", "drop_before")
    return shop.paid()["id"]


def payment_confirmed_and_captured(stack, shop):
    payment = shop.pay(confirm=False, capture_method="manual")
    shop.act_on(payment, "confirm")
    shop.act_on(payment, "capture", amount=500)
    return payment["id"]


def payment_never_captured(stack, shop):
    return shop.pay(capture_method="manual")["id"]


def payment_abandoned_by_the_buyer(stack, shop):
    return shop.pay("3ds")["id"]


def payment_settled_by_verdict(stack, shop):
    payment_id = shop.until(shop.pay("never_answers"), "manual_review")["id"]
    for ruling in ({"verdict": "maybe"}, {"verdict": "failed", "reason": "no_record"}):
        with_temporal(
            stack,
            lambda client, ruling=ruling: client.get_workflow_handle(payment_id).signal("verdict", ruling),
        )
    return payment_id


def refund_looked_up(stack, shop):
    shop.lose_webhooks()
    shop.provider.fault("refund", "drop_after")
    return shop.refund(shop.paid(), 500)["id"]


def payment_reversed_unseen(stack, shop):
    with closing(Shop(stack, "epx", not_found_is_proof_after=0.1)) as shop:
        shop.provider.fault("charge", "drop_before")
        return shop.until(shop.pay(), "failed")["id"]


def payment_method_saved(stack, shop):
    shop.provider.fault("prepare", "error_before")
    return shop.saved_card()["id"]


def billing_cycle_retried(stack, shop):
    subscriber = Subscriber(shop, card="declined")
    subscription = subscriber.subscribe(max_retries=1)
    subscriber.advance(days=1)
    return subscription["id"]


def provider_subscription_looked_up(stack, shop):
    with closing(Shop(stack, "stripe")) as shop:
        shop.lose_webhooks()
        shop.provider.fault("charge", "drop_after")
        return ProviderSubscriber(shop).subscribe_and_pay()["subscription_id"]


def clock_advance(stack, shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()
    return subscriber.advance(days=40)["id"]


def billing_run(stack, shop):
    return _first_of_type(stack, "BillingRun")


def inbound_event_applied(stack, shop):
    shop.paid()
    return eventually(shop.inbound_events)[0]["id"]


def outbox_entry_retried(stack, shop):
    with Receiver() as receiver:
        receiver.answer = lambda delivery: Answer(500 if len(receiver.deliveries) < 3 else 200)
        shop.post("/v1/webhook_endpoints", url=receiver.url)
        payment = shop.paid()
        eventually(receiver.accepted_events)
        return shop.timeline(payment, "webhook_delivery")[0]["id"]


def reconciliation_retried(stack, shop):
    shop.paid()
    shop.provider.fault("look_up", "error_before")
    return shop.reconcile()["run"]["id"]


def second_look(stack, shop):
    case = shop.cases(shop.until(shop.pay("never_answers"), "manual_review"))[0]
    shop.on_case(case, "look_again")
    eventually(lambda: shop.open_cases()[0]["looked_at"])
    return case["id"]


def daily_reconciliation(stack, shop):
    trigger(stack, "paykeel-reconciliation")
    return _first_of_type(stack, "DailyReconciliation")


def invariant_check(stack, shop):
    trigger(stack, "paykeel-invariants")
    return _first_of_type(stack, "InvariantCheck")


def dispute_contested_and_lost(stack, shop):
    dispute, theirs = shop.dispute(shop.paid(), respond_within=3600)
    eventually(lambda: shop.get("/v1/events", type="dispute.due_soon")["data"])
    shop.post(f"/v1/disputes/{dispute['id']}/submit", response_notes="It was delivered.")
    shop.until(dispute, "responded")
    shop.provider.act(theirs, "lose")
    return shop.until(dispute, "lost")["id"]


def dispute_poll(stack, shop):
    trigger(stack, "paykeel-disputes")
    return _first_of_type(stack, "DisputePoll")


def erasure(stack, shop):
    shop.paid(payment_method=None, payment_method_id=shop.saved_card()["id"])
    return shop.post(f"/v1/customers/{shop.customer['id']}/erase")["id"]


def detachment_retried(stack, shop):
    with closing(Shop(stack, "stripe")) as shop:
        card = shop.saved_card()
        shop.provider.fault("detach", "error_before")
        shop.post(f"/v1/customers/{shop.customer['id']}/erase")
        eventually(lambda: shop.provider.requests("detach"))
        return card["id"]


def retention(stack, shop):
    trigger(stack, "paykeel-retention")
    return _first_of_type(stack, "Retention")


def archive(stack, shop):
    trigger(stack, "paykeel-archive")
    return _first_of_type(stack, "Archive")


def restore(stack, shop):
    sql(stack, "UPDATE connector_accounts SET active = false WHERE connector IN ('epx', 'appmax')")
    run_command(stack, "restore", "begin")
    return _first_of_type(stack, "Restore")


def housekeeping(stack, shop):
    return _first_of_type(stack, "Housekeeping")


def relay(stack, shop):
    return "paykeel-relay"


def _first_of_type(stack, name):
    async def ids(client):
        return [run.id async for run in client.list_workflows(f"WorkflowType = '{name}'")]

    return eventually(lambda: with_temporal(stack, ids))[-1]


STORIES = [
    *(payment_charged, payment_resent, payment_confirmed_and_captured, payment_never_captured),
    *(payment_abandoned_by_the_buyer, payment_settled_by_verdict, refund_looked_up),
    *(payment_reversed_unseen, payment_method_saved, billing_cycle_retried, clock_advance, billing_run),
    *(inbound_event_applied, outbox_entry_retried, housekeeping, relay, provider_subscription_looked_up),
    *(dispute_contested_and_lost, dispute_poll, erasure, detachment_retried, retention, archive),
    *(reconciliation_retried, second_look, daily_reconciliation, invariant_check, restore),
]


def _anonymous(fields):
    if fields.get("kind") == "TASK_QUEUE_KIND_STICKY":
        fields["name"] = "sticky"
    return {name: value for name, value in fields.items() if name not in _OF_THE_MACHINE}


def _save(stack, story):
    with closing(Shop(stack, "mock")) as shop:
        workflow_id = story(stack, shop)
        if story is not relay:
            eventually(lambda: workflow_status(stack, workflow_id) == "COMPLETED")
    history = with_temporal(stack, lambda client: client.get_workflow_handle(workflow_id).fetch_history())
    events = json.loads(history.to_json(), object_hook=_anonymous)["events"]
    lines = ",\n".join(json.dumps(event, separators=(",", ":")) for event in events)
    (FOLDER / f"{story.__name__}.json").write_text(f'{{"events":[\n{lines}\n]}}\n')
    print(f"Saved {story.__name__}: {len(events)} events")


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with throwaway_stack(Layout(settings=QUICK_RETRIES | QUICK_DEADLINES)) as running:
        for each in STORIES:
            if not (FOLDER / f"{each.__name__}.json").exists():
                _save(running, each)
