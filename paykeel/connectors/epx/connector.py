import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from importlib.resources import files
from urllib.parse import parse_qsl

from paykeel.connectors import (
    EVERY_OPERATION,
    BadSignature,
    CallFailed,
    Capabilities,
    CardEntry,
    Connector,
    DisputeCase,
    DisputeUpdate,
    Environment,
    FailureCode,
    MethodSupport,
    MethodType,
    Operation,
    Outcome,
    PaymentMethodSetup,
    ProviderEvent,
    ProviderReport,
    ProviderRequest,
    RecordPage,
    Recovery,
    Result,
    Subject,
    TransactionType,
    Unreadable,
    origin_of,
)
from paykeel.connectors.contract import host_environments
from paykeel.connectors.epx import browser_post, codes, north, replies, requests, storage
from paykeel.connectors.epx.config import HOSTS, EpxClient, EpxConfig, EpxSecret
from paykeel.connectors.epx.custom_pay import SALES, CustomPay
from paykeel.connectors.epx.requests import BRIC
from paykeel.connectors.epx.wire import Pair, pair_in, post, read_fields

_REVERSAL_LIMIT = timedelta(minutes=2)
_DOLLARS = frozenset({"USD"})
_CARD = MethodSupport(
    EVERY_OPERATION,
    _DOLLARS,
    token="optional",
    saves=True,
    takes_expiry=True,
    watch_after_expiry=browser_post.LONGEST_KEY_LIFE,
)
_ACH = MethodSupport(
    frozenset({TransactionType.CHARGE, TransactionType.REFUND}),
    _DOLLARS,
    saves=True,
    pre_note=True,
    buyer_needs=frozenset({"name"}),
)


class EpxConnector(Connector[EpxConfig, EpxSecret]):
    name = "epx"
    personal_notes = storage.SAVED_BRIC_NOTES
    config_model = EpxConfig
    secret_model = EpxSecret
    card_entry_needs = ("browser_post_url", "key_exchange_url", "custom_pay_url")
    declared = Capabilities(
        methods={MethodType.CARD: _CARD, MethodType.ACH: _ACH},
        recovery=Recovery(look_up=True, reverse_within=_REVERSAL_LIMIT),
        partial_capture=True,
        partial_refund=True,
        lists=frozenset({Subject.DISPUTE}),
        polls_disputes=True,
    )

    @property
    def capabilities(self) -> Capabilities:
        config, proof_after = self.config, self.config.not_found_is_proof_after
        card = _CARD if config.has_browser_post else replace(_CARD, token="required")
        recovery = Recovery(
            look_up=config.custom_pay_url is not None,
            not_found_is_proof_after=timedelta(seconds=proof_after) if proof_after else None,
            reverse_within=timedelta(seconds=config.reversal_window),
        )
        return replace(
            self.declared,
            methods={MethodType.CARD: card, MethodType.ACH: _ACH},
            recovery=recovery,
            lists=self.declared.lists if config.north_url else frozenset(),
            polls_disputes=config.north_url is not None,
        )

    @property
    def card_entry(self) -> CardEntry | None:
        url = self.config.browser_post_url
        if not (url and self.config.has_browser_post):
            return None
        return CardEntry(files(__package__) / "card.js", (origin_of(url),), gives_token=False)

    def config_environments(self) -> Mapping[str, Environment]:
        return host_environments(self.config, HOSTS)

    async def verify_credentials(self, line: EpxClient) -> None:
        """Checks the four-part key and `custom_pay_key`. No read-only call is known that checks the MAC."""
        if self.config.custom_pay_url is None:
            raise NotImplementedError("Only Custom Pay has a read-only call.")
        await CustomPay(self.config, line).ping()

    def check_amount(self, amount: int, currency: str) -> None:
        """Paykeel's largest amount just fits EPX's 13 characters."""

    def needs_preparation(self, operation: Operation) -> bool:
        if operation.type.opens_payment:
            return operation.payment_reference is None or operation.token is None
        return BRIC not in operation.notes

    async def prepare(self, operation: Operation, line: EpxClient) -> Outcome:
        if not operation.type.opens_payment:
            return await self._recover_bric(operation, line)
        if operation.token is None:
            return await self._open_form(operation, line)
        if not replies.is_bric(operation.token):
            return Outcome(Result.REJECTED, failure_code=FailureCode.INVALID_PAYMENT_METHOD)
        # Store the batch and transaction number before sending, so that a lost reply can be looked up.
        return Outcome(Result.PREPARED, reference=str(Pair.of(operation)))

    def describe(self, operation: Operation) -> ProviderRequest:
        return requests.for_operation(self.config, operation)

    async def send(self, operation: Operation, request: ProviderRequest, line: EpxClient) -> Outcome:
        outcome = replies.read_reply(operation, await post(line, request))
        return await storage.with_saved_method(self.config, operation, outcome, line)

    async def look_up(self, operation: Operation, line: EpxClient) -> Outcome:
        outcome = await CustomPay(self.config, line).look_up(operation)
        return await storage.with_saved_method(self.config, operation, outcome, line)

    async def find_reference(
        self, reference: str, operation: Operation, line: EpxClient
    ) -> ProviderReport | None:
        if self.config.custom_pay_url is None:
            raise NotImplementedError("Only Custom Pay has look-ups.")
        return await CustomPay(self.config, line).find_reference(reference, operation)

    async def reverse(self, operation: Operation, line: EpxClient) -> Outcome:
        """Sends a timeout reversal, which names the original by its pair of numbers, with no BRIC."""
        answer = await post(line, requests.build(self.config, "CCE7", Pair.of_payment(operation), {}))
        if answer.get("AUTH_RESP") == codes.ORIGINAL_NOT_FOUND:
            # After the time limit, "not found" may only mean that the reversal arrived too late.
            is_in_time = datetime.now(UTC) < operation.created_at + _REVERSAL_LIMIT
            return replies.outcome_from(Result.NOT_FOUND if is_in_time else Result.UNKNOWN, answer)
        outcome = replies.read_reversal(operation, answer)
        if outcome.result is Result.REJECTED and self.config.custom_pay_url:
            outcome = await self._void_sale(operation, line) or outcome
        # A refused reversal proves nothing about the charge.
        return outcome if outcome.result is Result.CANCELED else replace(outcome, result=Result.UNKNOWN)

    async def enrol(self, enrolment: PaymentMethodSetup, line: EpxClient) -> Outcome:
        return await storage.enrol(self.config, enrolment, line)

    async def list_records(
        self, subject: Subject, since: datetime, cursor: str | None, line: EpxClient
    ) -> RecordPage:
        return RecordPage(await north.list_disputes(self.config, line, since), None)

    async def read_dispute(self, case: DisputeCase, line: EpxClient) -> DisputeUpdate | None:
        listed = await north.list_disputes(self.config, line, case.opened_at) if self.config.north_url else []
        outcomes = (record.report.outcome for record in listed)
        return next((each.dispute for each in outcomes if each.reference == case.case_number), None)

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: EpxSecret) -> ProviderEvent:
        """Keeps only the fields that identify a transaction, since PostMaster webhooks are unsigned."""
        try:
            fields = read_fields(body)
        except Unreadable:
            fields = dict(parse_qsl(body.decode(errors="replace")))
        pair, ours = pair_in(fields), fields.get("USER_DATA_2", "")
        if pair is None:
            raise BadSignature("It has no BATCH_ID and TRAN_NBR. Ask EPX for PostMaster's verbose echo.")
        named = {"transaction_id": ours} if re.fullmatch(r"txn_[0-9a-f]{32}", ours) else {}
        hint = ProviderReport.hint(transaction_id=named.get("transaction_id"), payment_reference=str(pair))
        payload = {"reference": str(pair), **named}
        return ProviderEvent(None, "postmaster", payload, is_signed=False, hint=hint)

    async def read_event(self, event: ProviderEvent, line: EpxClient) -> list[ProviderReport]:
        if self.config.custom_pay_url is None:
            return []
        ours, reference = event.payload.get("transaction_id"), event.payload["reference"]
        return [ProviderReport.hint(transaction_id=ours, payment_reference=reference)]

    async def _open_form(self, operation: Operation, line: EpxClient) -> Outcome:
        """Issues a card form. If Custom Pay's list is unreadable, the payment may later end in review."""
        form = await browser_post.open_form(self.config, operation, line)
        if form.result is Result.NEEDS_ACTION:
            with suppress(CallFailed):
                return replace(form, notes={**form.notes, **await CustomPay(self.config, line).mark_list()})
        return form

    async def _void_sale(self, operation: Operation, line: EpxClient) -> Outcome | None:
        """Voids a sale by its BRIC. A sale whose reversal the issuer declined would otherwise settle."""
        sale = await CustomPay(self.config, line).find(Pair.of_payment(operation), SALES)
        if sale is None:
            return None
        request = requests.build(self.config, "CCEX", Pair.extra(operation), requests.on_bric(sale.authbric))
        return replies.read_reversal(operation, await post(line, request))

    async def _recover_bric(self, operation: Operation, line: EpxClient) -> Outcome:
        """Looks up the BRIC that later steps need. A payment resolved by an operator's verdict lacks it."""
        notes: Mapping[str, str] = {}
        if self.config.custom_pay_url:
            notes = (await CustomPay(self.config, line).look_up_primary(operation)).notes
        if BRIC not in notes:
            return Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED)
        return Outcome(Result.PREPARED, notes=notes)
