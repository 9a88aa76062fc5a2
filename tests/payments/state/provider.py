"""A model provider: one payment, its refunds, and everything that it has ever said of them."""

from dataclasses import replace

from paykeel.domain.outcomes import NextAction, Outcome, ProviderReport, Result, Subject
from paykeel.domain.payments import TransactionType

REFERENCE = "ch_1"
UNDECIDED = (Result.PENDING, Result.NEEDS_ACTION)


class Provider:
    def __init__(self, amount, manual):
        self.amount, self.manual = amount, manual
        self.state, self.captured = None, 0
        self.refunds = {}
        self.reports = []
        self.answers = {}
        self.primary_id = None

    @property
    def kept(self):
        return self.captured if self.state is Result.SUCCEEDED else 0

    def refunded(self, *results):
        return sum(each.outcome.amount for each in self.refunds.values() if each.outcome.result in results)

    @property
    def refundable(self):
        return self.kept - self.refunded(Result.SUCCEEDED, Result.PENDING)

    @property
    def payment(self):
        return Outcome(
            self.state,
            reference=REFERENCE,
            amount=self.captured or self.amount,
            currency="USD",
            next_action=NextAction(type="redirect", url="https://bank.invalid/"),
        )

    def move(self, state, captured=None):
        if state is Result.SUCCEEDED:
            self.captured = captured or self.amount
        self.state = state
        self.reports.append(ProviderReport(Subject.PAYMENT, self.payment, self.primary_id, REFERENCE))
        return self.payment

    def approve(self):
        """A hold that was released is never placed again, but it can still be captured."""
        was_held = any(report.outcome.result is Result.AUTHORIZED for report in self.reports)
        return self.move(Result.AUTHORIZED if self.manual and not was_held else Result.SUCCEEDED)

    def refund(self, amount, result, transaction_id=None):
        if amount > self.refundable:
            return Outcome(Result.REJECTED, replayed=True)
        outcome = Outcome(result, reference=f"re_{len(self.refunds)}", amount=amount, currency="USD")
        return self._tell(ProviderReport(Subject.REFUND, outcome, transaction_id, REFERENCE))

    def move_refund(self, reference, result):
        report = self.refunds[reference]
        self._tell(replace(report, outcome=replace(report.outcome, result=result)))

    def _tell(self, report):
        self.refunds[report.outcome.reference] = report
        self.reports.append(report)
        return report.outcome

    def receive(self, operation, inclination):
        """Carries out a request, once for each key."""
        if operation.transaction_id not in self.answers:
            self.answers[operation.transaction_id] = self._carry_out(operation, inclination)
        return self.answers[operation.transaction_id]

    def _carry_out(self, operation, inclination):
        match operation.type:
            case TransactionType.REFUND:
                result = Result.PENDING if inclination in UNDECIDED else inclination
                return self.refund(operation.amount, result, operation.transaction_id)
            case TransactionType.CAPTURE if self.state is Result.AUTHORIZED:
                return self.move(Result.SUCCEEDED, operation.amount)
            case TransactionType.VOID if self.state in (*UNDECIDED, Result.AUTHORIZED):
                return self.move(Result.CANCELED)
            case TransactionType.CAPTURE | TransactionType.VOID:
                is_over = self.state not in (None, *UNDECIDED)
                return self.payment if is_over else Outcome(Result.REJECTED, replayed=True)
        assert self.state is None, "a second charge was sent"
        self.primary_id = operation.transaction_id
        return self.approve() if inclination is Result.SUCCEEDED else self.move(inclination)
