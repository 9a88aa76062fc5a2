"""Activities run again after a crash, and can overlap their own retry."""

import asyncio
from dataclasses import replace

import pytest

from paykeel.connectors.gateway import Gateway, Provider
from paykeel.connectors.mock.connector import MockConnector
from paykeel.domain.merchants import Environment
from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.domain.progress import Phase, Step
from paykeel.integrations.secrets import Secrets
from paykeel.payments import look_ups
from paykeel.payments.send import SendClaim, claim_send, record_send
from paykeel.runtime.clock import after
from paykeel.runtime.http import HttpClient
from tests.payments.state.driver import call_with


def first_step(driver, **config):
    payment = driver.confirmed_payment(**config)
    return Step(payment.id, driver.locked(payment.id).primary.id)


def test_of_many_runs_of_one_attempt_only_one_may_send(driver):
    step = first_step(driver)

    async def race():
        return await asyncio.gather(*(driver.transact(claim_send, step) for _ in range(8)))

    answers = driver.runner.run(race())

    losers = [answer for answer in answers if not isinstance(answer, SendClaim)]
    assert [loser.phase for loser in losers] == [Phase.UNKNOWN] * 7


def test_with_no_keys_not_even_a_new_attempt_number_may_send_after_a_claim(driver):
    step = first_step(driver, idempotency=False)
    assert isinstance(driver.do(claim_send, step), SendClaim)

    assert driver.do(claim_send, replace(step, attempt=2)).phase is Phase.UNKNOWN


def test_nothing_is_resent_once_the_providers_key_may_be_gone(driver):
    step = first_step(driver)
    driver.do(claim_send, step)

    driver.locked(
        step.owner_id, lambda aggregate: setattr(aggregate.primary, "first_sent_at", after(-25 * 3600))
    )

    assert driver.do(claim_send, replace(step, attempt=2)).phase is Phase.UNKNOWN


def test_not_found_proves_nothing_while_a_claim_has_no_result(driver):
    step = first_step(driver, idempotency=False, not_found_is_proof_after=1)
    driver.do(claim_send, step)
    much_later = replace(call_with(Outcome(Result.NOT_FOUND)), started_at=after(3600))

    assert driver.do(look_ups.record_look_up, step, much_later).status == "processing"

    driver.do(record_send, step, call_with(Outcome(Result.UNKNOWN, fault=Fault.TIMEOUT)))
    assert driver.do(look_ups.record_look_up, step, much_later).status == "failed"


@pytest.mark.parametrize(("seconds_left", "result", "sent"), [(-1, "not_sent", 0), (60, "succeeded", 1)])
def test_a_worker_that_thaws_after_its_send_by_time_sends_nothing(
    driver, stack, shop, seconds_left, result, sent
):
    shop.lose_webhooks()
    claim = driver.do(claim_send, first_step(driver))
    connector = MockConnector({"base_url": f"{stack.info.sandbox_url}/mock"})
    provider = Provider(
        connector, shop.account_id, shop.provider.account.secret_ref, Secrets(60), Environment.TEST
    )

    async def send():
        http = HttpClient()
        call = await Gateway(http, 30, 1).send(provider, claim.operation, claim.request, after(seconds_left))
        await http.close()
        return call

    assert driver.runner.run(send()).outcome.result == result
    assert len(shop.provider.requests("charge")) == sent
