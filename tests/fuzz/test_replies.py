"""Whatever a provider answers, its connector gives an outcome or says that it cannot read it."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from functools import partial

import pytest

from paykeel.connectors import CallFailed, ProviderClient, Result
from paykeel.connectors.registry import CONNECTORS
from paykeel.db.audit import Actor
from paykeel.domain.ids import IdKind
from paykeel.payments import attempts
from paykeel.payments.lock import lock_payment
from paykeel.runtime.http import HttpClient, NoReply
from paykeel.wiring import open_database
from tests.fuzz.mutations import mutations

pytestmark = pytest.mark.slow


class Tape(HttpClient):
    """Records the sandbox's replies to a call, and then plays them back with one of them damaged."""

    def __init__(self, provider, secret):
        super().__init__()
        connector = provider.connector
        self.line = partial(ProviderClient, connector.name, self, str(connector.config.base_url), secret, 20)
        self.recorded, self.playing, self.refusals = [], None, 0

    async def request(self, *arguments, **options):
        if self.playing is None:
            self.recorded.append(await super().request(*arguments, **options))
            return self.recorded[-1]
        if not self.playing:
            raise NoReply(timed_out=False)
        return self.playing.pop(0)

    async def fuzz(self, call):
        """Returns the real answer."""
        self.recorded, self.playing = [], None
        answer = await call(self.line())
        # An access token is kept, and so not asked for again.
        replies = [each for each in self.recorded if b"access_token" not in each.body]
        for index, reply in enumerate(replies):
            for body in mutations(reply.body, 150):
                self.playing = [*replies[:index], replace(reply, body=body), *replies[index + 1 :]]
                self.refusals += 1
                with suppress(CallFailed):
                    await call(self.line())
                    self.refusals -= 1
        return answer


async def operations_of(stack, payment):
    database = open_database(stack.settings, handlers=[])
    async with database.transaction(Actor("test")) as unit, lock_payment(unit, payment["id"]) as aggregate:
        provider = aggregate.provider_of(aggregate.primary)
        operations = [await attempts.operation_of(aggregate, each, 1) for each in aggregate.transactions]
    await database.close()
    return provider, operations


def anew(operation, **changes):
    own = {"transaction_id": IdKind.TRANSACTION.new(), "number": random.randrange(10**8, 10**9)}
    return replace(operation, **own, refund_reference=None, **changes)


async def fuzz_sending(tape, connector, operation):
    while connector.needs_preparation(operation):
        prepared = await tape.fuzz(partial(connector.prepare, operation))
        if prepared.result is not Result.PREPARED:
            return prepared
        reference = prepared.reference or operation.payment_reference
        operation = replace(
            operation, payment_reference=reference, notes={**operation.notes, **prepared.notes}
        )
    return await tape.fuzz(partial(connector.send, operation, connector.describe(operation)))


@pytest.mark.parametrize("name", CONNECTORS)
async def test_damaged_replies(stack, open_shop, name):
    shop = open_shop(name)
    shop.lose_webhooks()
    payment = shop.paid()
    shop.until(shop.refund(payment, 500), "succeeded")

    provider, (charge, refund) = await operations_of(stack, payment)
    connector, tape, results = provider.connector, Tape(provider, await provider.secret()), []
    try:
        for scenario in ("ok", "declined"):
            fresh = {
                "payment_id": IdKind.PAYMENT.new(),
                "payment_reference": None,
                "notes": {},
                "captured": 0,
            }
            another = anew(charge, **fresh, refunded=0, token=shop.provider.token(scenario))
            results.append((await fuzz_sending(tape, connector, another)).result)
        await fuzz_sending(tape, connector, anew(refund, amount=300))
        for operation in (charge, refund):
            await tape.fuzz(partial(connector.look_up, operation))
        for subject in sorted(connector.capabilities.lists):
            await tape.fuzz(
                partial(connector.list_records, subject, charge.created_at - timedelta(days=1), None)
            )
    finally:
        await tape.close()

    paid, declined = results
    assert paid in (Result.SUCCEEDED, Result.PENDING, Result.AUTHORIZED)
    assert declined is not Result.SUCCEEDED
    assert tape.refusals
