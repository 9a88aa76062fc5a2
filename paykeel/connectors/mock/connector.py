import json
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any
from urllib.parse import quote

from pydantic import BaseModel, Field

from paykeel.connectors import (
    EVERY_OPERATION,
    AccountConfig,
    CallFailed,
    Capabilities,
    Connector,
    Credential,
    DisputeCase,
    DisputeResponder,
    DisputeUpdate,
    EvidenceSubmission,
    MethodSupport,
    MethodType,
    Operation,
    Outcome,
    PaymentMethodSetup,
    ProviderClient,
    ProviderEvent,
    ProviderReport,
    ProviderRequest,
    RecordPage,
    Recovery,
    Reply,
    Result,
    SigningSecrets,
    Subject,
    TransactionType,
    Upload,
    WireId,
    parse_json,
    read_as,
    scrub,
    verify_timestamped_signature,
)
from paykeel.connectors.json_api import call
from paykeel.connectors.mock.replies import (
    KEPT_FIELDS,
    Card,
    Refund,
    accepted,
    dispute_record,
    failure_code,
    read_charge,
    read_record,
    read_refund,
    read_refusal,
)
from paykeel.connectors.wire import EventEnvelope, Named

_LISTS = {Subject.PAYMENT: "/charges", Subject.REFUND: "/refunds", Subject.DISPUTE: "/disputes"}


class MockSecret(SigningSecrets):
    api_key: Credential

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.api_key.get_secret_value()}"}


MockClient = ProviderClient[MockSecret]


class MockConfig(AccountConfig):
    """The switches let `mock` stand in for providers that give less help with unknown outcomes."""

    idempotency: bool = True
    look_ups: bool = True
    lists: bool = True
    not_found_is_proof_after: float | None = Field(default=None, gt=0, le=86400)


class _Page(BaseModel):
    data: list[dict[str, Any]]
    next_cursor: WireId | None = None


class MockConnector(Connector[MockConfig, MockSecret], DisputeResponder):
    name = "mock"
    config_model = MockConfig
    secret_model = MockSecret
    longest_submission = 20_000
    declared = Capabilities(
        methods={MethodType.CARD: MethodSupport(EVERY_OPERATION, saves=True, closable=True)},
        recovery=Recovery(look_up=True, key_lifetime=timedelta(hours=24)),
        partial_capture=True,
        partial_refund=True,
        lists=frozenset(Subject),
    )

    @property
    def capabilities(self) -> Capabilities:
        proof_after = self.config.not_found_is_proof_after
        recovery = Recovery(
            look_up=self.config.look_ups,
            key_lifetime=self.declared.recovery.key_lifetime if self.config.idempotency else None,
            not_found_is_proof_after=timedelta(seconds=proof_after) if proof_after else None,
        )
        lists = self.declared.lists if self.config.lists else frozenset()
        return replace(self.declared, recovery=recovery, lists=lists)

    async def verify_credentials(self, line: MockClient) -> None:
        read_as(_Page, await _fetch(line, "/charges?reference=none"))

    def check_amount(self, amount: int, currency: str) -> None:
        """The mock provider counts in ISO minor units, as Paykeel does."""

    def describe(self, operation: Operation) -> ProviderRequest:
        charge, key = operation.payment_reference, operation.transaction_id
        body: dict[str, Any]
        match operation.type:
            case TransactionType.CAPTURE:
                path, body = f"/charges/{charge}/capture", {"amount": operation.amount}
            case TransactionType.VOID:
                path, body = f"/charges/{charge}/cancel", {}
            case TransactionType.REFUND:
                path, body = "/refunds", {"reference": key, "charge": charge, "amount": operation.amount}
            case _:
                path, body = "/charges", _charge_body(operation)
        headers = {"Content-Type": "application/json", "Idempotency-Key": key}
        return ProviderRequest("POST", path, json.dumps(body), headers, key)

    async def send(self, operation: Operation, request: ProviderRequest, line: MockClient) -> Outcome:
        reply = await call(line, request)
        if reply.status >= 400:
            return read_refusal(reply)
        read = read_refund if operation.type is TransactionType.REFUND else read_charge
        return read(parse_json(reply.body))

    async def look_up(self, operation: Operation, line: MockClient) -> Outcome:
        if operation.type is TransactionType.REFUND:
            path, reference, read = "/refunds", operation.refund_reference, read_refund
        else:
            path, reference, read = "/charges", operation.payment_reference, read_charge
        if reference:
            return read(await _fetch(line, f"{path}/{reference}"))
        found = read_as(_Page, await _fetch(line, f"{path}?reference={operation.transaction_id}")).data
        return read(found[0]) if found else Outcome(Result.NOT_FOUND)

    async def find_reference(
        self, reference: str, operation: Operation, line: MockClient
    ) -> ProviderReport | None:
        if not self.config.look_ups:
            raise NotImplementedError
        subject = Subject.REFUND if operation.type is TransactionType.REFUND else Subject.PAYMENT
        reply = await call(line, ProviderRequest("GET", f"{_LISTS[subject]}/{quote(reference, safe='')}"))
        return None if reply.status == 404 else read_record(subject, accepted(reply)).report

    async def enrol(self, enrolment: PaymentMethodSetup, line: MockClient) -> Outcome:
        reply = await _post(line, "/cards", token=enrolment.token)
        if reply.status >= 400:
            return read_refusal(reply)
        return Outcome(Result.SUCCEEDED, method=read_as(Card, parse_json(reply.body)).as_saved())

    async def detach(self, token: str, notes: Mapping[str, str], line: MockClient) -> None:
        reply = await call(line, ProviderRequest("DELETE", f"/cards/{quote(token, safe='')}"))
        if reply.status not in (200, 404):
            raise CallFailed(read_refusal(reply))

    async def read_dispute(self, case: DisputeCase, line: MockClient) -> DisputeUpdate | None:
        return dispute_record(await _fetch(line, f"/disputes/{case.case_number}")).report.outcome.dispute

    async def upload_evidence(self, file: Upload, line: MockClient) -> str:
        return read_as(Named, accepted(await line.upload("/files", line.secret.headers, {}, file))).id

    async def submit_evidence(
        self, case_number: str, submission: EvidenceSubmission, line: MockClient
    ) -> None:
        path = f"/disputes/{case_number}/submit"
        accepted(await _post(line, path, text=submission.text, files=dict(submission.files)))

    async def accept_dispute(self, case_number: str, line: MockClient) -> None:
        accepted(await _post(line, f"/disputes/{case_number}/accept"))

    async def list_records(
        self, subject: Subject, since: datetime, cursor: str | None, line: MockClient
    ) -> RecordPage:
        path = f"{_LISTS[subject]}?since={int(since.timestamp())}" + (f"&after={cursor}" if cursor else "")
        page = read_as(_Page, await _fetch(line, path))
        return RecordPage([read_record(subject, each) for each in page.data], page.next_cursor)

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: MockSecret) -> ProviderEvent:
        signature = headers.get("mock-signature", "")
        verify_timestamped_signature(signature, body, secret.signing_secrets)
        event = read_as(EventEnvelope, parse_json(body))
        return ProviderEvent(event.id, event.type, scrub(event.data, KEPT_FIELDS))

    async def read_event(self, event: ProviderEvent, line: MockClient) -> list[ProviderReport]:
        """Events are signed and carry the whole object, so they are trusted as they are."""
        ours = event.payload.get("reference")
        ours = ours if isinstance(ours, str) else None
        match event.type.split("."):
            case ["charge", change] if self.config.look_ups and (
                change == "requires_action" or event.payload.get("save")
            ):
                # The link for the buyer, and the saved card, are scrubbed from the stored event.
                charge = read_charge(await _fetch(line, f"/charges/{read_charge(event.payload).reference}"))
            case ["charge", "pending" | "authorized" | "succeeded" | "declined" | "canceled" | "reversed"]:
                charge = read_charge(event.payload)
            case ["refund", "pending" | "succeeded" | "failed"]:
                charge_id = read_as(Refund, event.payload).charge
                return [ProviderReport(Subject.REFUND, read_refund(event.payload), ours, charge_id)]
            case ["dispute", _]:
                dispute_id = read_as(Named, event.payload).id
                return [dispute_record(await _fetch(line, f"/disputes/{dispute_id}")).report]
            case _:
                return []
        return [ProviderReport(Subject.PAYMENT, charge, ours, charge.reference)]


def _charge_body(operation: Operation) -> dict[str, Any]:
    body = {
        "reference": operation.transaction_id,
        "order": operation.payment_id,
        "amount": operation.amount,
        "currency": operation.currency,
        "token": operation.token,
        "capture": operation.type is TransactionType.CHARGE,
        "save": operation.save_method,
    }
    return body | {"return_url": operation.return_url} if operation.return_url else body


async def _post(line: MockClient, path: str, **fields: object) -> Reply:
    request = ProviderRequest("POST", path, json.dumps(fields), {"Content-Type": "application/json"})
    return await call(line, request)


async def _fetch(line: MockClient, path: str) -> dict[str, Any]:
    reply = await call(line, ProviderRequest("GET", path))
    if reply.status >= 400:
        raise CallFailed(Outcome(Result.UNKNOWN, failure_code=failure_code(reply, None)))
    return parse_json(reply.body)
