"""Chooses the account for a payment, and keeps the circuit breaker that avoids a failing account."""

import random
from collections.abc import Callable, Sequence
from contextlib import suppress

from pydantic import TypeAdapter
from sqlalchemy import case, update

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, RequestError
from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.domain.payments import FailureCode
from paykeel.domain.routing import Facts, Route, Rule, first_fitting, route_by
from paykeel.merchants.accounts import no_account, payment_accounts
from paykeel.merchants.merchants import act_for_merchant
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.runtime.clock import after

_RULES = TypeAdapter(list[Rule])

# Raises a RequestError if the account cannot take the payment.
Check = Callable[[ConnectorAccount], None]


def rules_of(merchant: Merchant) -> list[Rule]:
    return _RULES.validate_python(merchant.routing.get("rules", []))


async def set_rules(unit: UnitOfWork, merchant_id: str, rules: list[Rule]) -> Merchant:
    merchant = await act_for_merchant(unit, merchant_id, lock=True)
    for number, rule in enumerate(rules):
        for account_id in rule.account_ids:
            await unit.get(ConnectorAccount, account_id, field=f"rules.{number}")
    merchant.routing = {"rules": _RULES.dump_python(rules, mode="json")}
    return merchant


async def choose_route(
    unit: UnitOfWork, facts: Facts, check: Check, *, has_bare_token: bool
) -> tuple[ConnectorAccount, Route]:
    """Chooses among the accounts of the merchant's own mode, so a live merchant never gets a test account.

    A bare token was made for one account, so it always goes to its rule's first account, with no split or
    failover.
    """
    merchant = await unit.get(Merchant, unit.merchant_id)
    same_mode = [each for each in await payment_accounts(unit) if each.livemode == merchant.livemode]
    accounts = {account.id: account for account in same_mode if account.active}
    if not accounts:
        raise no_account(livemode=merchant.livemode)
    allowed = {account.id for account in same_mode}
    rule = first_fitting([each.limited_to(allowed) for each in rules_of(merchant)], facts)
    if rule is None:
        account = _first_usable(list(accounts.values()), check)
        return account, Route(account.id, "The oldest active account that takes it; no rule fits")
    named = [accounts[each] for each in rule.account_ids if each in accounts]
    if has_bare_token:
        if not named or named[0].id != rule.account_ids[0]:
            message = f"The token is for the first account of rule {rule.name}, which is deactivated."
            raise Conflict("connector_account_inactive", message, field="connector_account_id")
        account = _first_usable(named[:1], check)
        return account, Route(account.id, f"Rule {rule.name}: its first account, for a token")
    _first_usable(named, check)
    usable = [account.id for account in named if _passes(account, check)]
    failing = [account.id for account in named if account.is_failing]
    if route := route_by(rule, usable, failing, random.random()):
        return accounts[route.account_id], route
    raise no_account()


async def note_health(unit: UnitOfWork, account: ConnectorAccount, outcome: Outcome) -> None:
    """Updates the account's circuit breaker. A decline is no fault, and a healthy account costs no write."""
    settings, own = unit.settings, update(ConnectorAccount).filter_by(id=account.id)
    own = own.execution_options(synchronize_session=False)
    is_fault = (
        outcome.result in (Result.NOT_SENT, Result.UNKNOWN) and outcome.fault is not Fault.CLAIM_EXPIRED
    )
    if is_fault or outcome.failure_code is FailureCode.PROVIDER_CREDENTIALS:
        in_a_row = ConnectorAccount.failures_in_a_row + 1
        until = case((in_a_row >= settings.breaker_failures, after(settings.breaker_pause)), else_=None)
        await unit.session.execute(own.values(failures_in_a_row=in_a_row, breaker_open_until=until))
    elif account.failures_in_a_row and outcome.result is not Result.PREPARED:
        await unit.session.execute(own.values(failures_in_a_row=0, breaker_open_until=None))


def _first_usable(accounts: Sequence[ConnectorAccount], check: Check) -> ConnectorAccount:
    """Returns the first account that passes the check, or raises the most specific of their errors."""
    refusals = []
    for account in accounts:
        try:
            check(account)
        except RequestError as refusal:
            refusals.append(refusal)
        else:
            return account
    raise min(
        refusals, key=lambda each: each.field in ("payment_method.type", "currency"), default=no_account()
    )


def _passes(account: ConnectorAccount, check: Check) -> bool:
    with suppress(RequestError):
        check(account)
        return True
    return False
