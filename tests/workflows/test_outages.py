"""What is accepted is carried out, whatever becomes of the workflows."""

import shutil

import pytest

from tests.harness import down, eventually, with_temporal, workflow_status

pytestmark = pytest.mark.slow


def test_a_payment_accepted_while_temporal_is_down_is_carried_out_when_it_is_back(open_shop, stack):
    shop = open_shop("mock", idempotency=False)

    with down(stack, "temporal"):
        payment = shop.pay()
        assert payment["status"] == "processing"
        assert shop.get("/readyz") == {"status": "ok", "temporal": False}
        assert shop.taken(payment) == []

    shop.until(payment, "succeeded")
    assert shop.taken(payment) == [2000]


def test_a_terminated_workflow_is_restarted(any_shop, stack):
    any_shop.lose_webhooks()
    payment = any_shop.until(any_shop.pay("3ds"), "requires_action")

    with_temporal(stack, lambda client: client.get_workflow_handle(payment["id"]).terminate())
    any_shop.provider.act(payment["provider_reference"], "authenticate")

    any_shop.until(payment, "succeeded")
    eventually(lambda: workflow_status(stack, payment["id"]) == "COMPLETED")


def test_a_workflow_canceled_from_the_ui_is_restarted(shop, stack):
    shop.lose_webhooks()
    payment = shop.until(shop.pay("3ds"), "requires_action")

    with_temporal(stack, lambda client: client.get_workflow_handle(payment["id"]).cancel())
    shop.provider.act(payment["provider_reference"], "authenticate")

    shop.until(payment, "succeeded")


def test_a_terminated_relay_is_put_back(stack):
    def relay_run():
        return with_temporal(
            stack, lambda client: client.get_workflow_handle("paykeel-relay").describe()
        ).run_id

    eventually(lambda: workflow_status(stack, "paykeel-relay") == "RUNNING")
    first = relay_run()

    with_temporal(stack, lambda client: client.get_workflow_handle("paykeel-relay").terminate())

    eventually(lambda: relay_run() != first)


def test_losing_all_of_temporals_data_loses_nothing(open_shop, stack, receiver):
    shop = open_shop("mock", idempotency=False)
    shop.post("/v1/webhook_endpoints", url=receiver.url, event_types=["payment.succeeded"])
    shop.lose_webhooks()
    shop.provider.fault("look_up", "error_before", times=None)
    unknown = shop.pay("lost_reply")
    held = shop.authorized()

    with down(stack, "temporal"):
        unsent = shop.pay()
        shutil.rmtree(stack.folder.path / "temporal")
        (stack.folder.path / "temporal").mkdir()
    shop.provider.clear_faults()
    shop.act_on(held, "capture")

    for payment in (unknown, held, unsent):
        shop.until(payment, "succeeded")
        assert shop.taken(payment) == [2000]
    eventually(lambda: len(receiver.accepted_events()) == 3)


def test_an_answer_that_comes_while_postgresql_is_down_is_recorded_when_it_is_back(
    open_shop, stack, in_background
):
    shop = open_shop("mock", idempotency=False, look_ups=False)
    shop.lose_webhooks()
    shop.provider.fault("charge", "delay_after")
    paying = in_background(shop.pay)
    eventually(shop.provider.charges)

    with down(stack, "postgres"):
        shop.provider.clear_faults()
        payment = paying.result()

    assert payment["status"] == "processing"
    shop.until(payment, "succeeded")
    assert shop.taken(payment) == [2000]
