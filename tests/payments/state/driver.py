"""Calls the payment use cases as activities do, one transaction at a time. The test plays the provider."""

import secrets

from paykeel.connectors.gateway import Call
from paykeel.db.audit import Actor
from paykeel.devtools.embedded.seeding import SandboxAccount
from paykeel.domain.merchants import Environment, LateMoneyPolicy
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import CaptureMethod, MethodType
from paykeel.merchants import accounts, merchants
from paykeel.payments.create import create_payment
from paykeel.payments.lock import lock_payment
from paykeel.payments.route import NewMethod, PaymentMethodInput
from paykeel.runtime.clock import now

AMOUNT = 1000


def call_with(outcome):
    return Call(outcome, now(), now())


class Driver:
    def __init__(self, runner, database, secrets_folder):
        self.runner, self.database, self.secrets_folder = runner, database, secrets_folder

    async def transact(self, function, *arguments, **keywords):
        async with self.database.transaction(Actor("test")) as unit:
            return await function(unit, *arguments, **keywords)

    def do(self, function, *arguments, **keywords):
        return self.runner.run(self.transact(function, *arguments, **keywords))

    def locked(self, payment_id, change=lambda aggregate: None):
        async def open_and_change(unit):
            async with lock_payment(unit, payment_id) as aggregate:
                change(aggregate)
            return aggregate

        return self.do(open_and_change)

    def confirmed_payment(self, manual=False, late_money=LateMoneyPolicy.REVIEW, **config):
        async def create(unit):
            merchant = merchants.create_merchant(unit, "Test shop", late_money=late_money)
            unit.restrict_to(merchant.id)
            await unit.session.flush()
            await accounts.create_account(
                unit,
                connector="mock",
                environment=Environment.TEST,
                name=None,
                config={"base_url": "https://provider.invalid", **config},
                secret_ref=SandboxAccount(
                    self.secrets_folder / f"account-{secrets.token_hex(8)}.json", "", "mock"
                ).secret_ref,
            )
            await unit.session.flush()
            return await create_payment(
                unit,
                amount=AMOUNT,
                currency="USD",
                method_input=PaymentMethodInput(NewMethod(MethodType.CARD, "tok_ok")),
                terms=PaymentOptions(),
                confirm=True,
                capture_method=CaptureMethod.MANUAL if manual else CaptureMethod.AUTOMATIC,
            )

        return self.do(create)
