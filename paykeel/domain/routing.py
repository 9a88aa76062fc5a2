"""A merchant's rules for which account takes a payment. The first matching rule applies."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from paykeel.domain.payments import MethodType


@dataclass(frozen=True)
class Facts:
    method: MethodType | None
    # Currency and amount are None when only saving a method. A rule that tests either does not match.
    currency: str | None
    amount: int | None
    country: str | None


@dataclass(frozen=True)
class Condition:
    """A field that is None matches any payment."""

    methods: Sequence[MethodType] | None = None
    currencies: Sequence[str] | None = None
    countries: Sequence[str] | None = None
    min_amount: int | None = None
    max_amount: int | None = None

    def fits(self, facts: Facts) -> bool:
        return (
            (self.methods is None or facts.method in self.methods)
            and (self.currencies is None or facts.currency in self.currencies)
            and (self.countries is None or facts.country in self.countries)
            and (not self.min_amount or (facts.amount is not None and facts.amount >= self.min_amount))
            and (not self.max_amount or (facts.amount is not None and facts.amount <= self.max_amount))
        )


@dataclass(frozen=True)
class Share:
    connector_account_id: str
    weight: int = 1


@dataclass(frozen=True)
class Rule:
    name: str
    when: Condition
    split: Sequence[Share]
    fallback: Sequence[str] = ()

    @property
    def account_ids(self) -> list[str]:
        return list(dict.fromkeys([*(share.connector_account_id for share in self.split), *self.fallback]))

    def limited_to(self, account_ids: Collection[str]) -> "Rule":
        return replace(
            self,
            split=[share for share in self.split if share.connector_account_id in account_ids],
            fallback=[each for each in self.fallback if each in account_ids],
        )


@dataclass(frozen=True)
class Route:
    account_id: str
    reason: str
    # Where to fail over, in order.
    fallbacks: Sequence[str] = ()


def first_fitting(rules: Sequence[Rule], facts: Facts) -> Rule | None:
    return next((rule for rule in rules if rule.account_ids and rule.when.fits(facts)), None)


def route_by(rule: Rule, usable: Collection[str], failing: Collection[str], chance: float) -> Route | None:
    """Picks an account by weight, with a random `chance` in [0, 1). Avoids failing accounts if it can."""
    healthy = [each for each in rule.account_ids if each in usable and each not in failing]
    candidates = healthy or [each for each in rule.account_ids if each in usable]
    if not candidates:
        return None
    shares = [share for share in rule.split if share.connector_account_id in candidates]
    chosen, how = candidates[0], "its first usable fallback"
    point = chance * (total := sum(share.weight for share in shares))
    for share in shares:
        chosen, how = share.connector_account_id, f"weight {share.weight} of {total}"
        if (point := point - share.weight) < 0:
            break
    avoided = [each for each in rule.account_ids if each in usable and each not in candidates]
    steering = f"; the breaker is open for {', '.join(avoided)}" if avoided else ""
    fallbacks = [each for each in dict.fromkeys(rule.fallback) if each in usable and each != chosen]
    return Route(chosen, f"Rule {rule.name}: {how}{steering}", fallbacks)
