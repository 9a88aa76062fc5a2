"""The connector contract. All that a connector needs is importable from here."""

from paykeel.connectors.capabilities import EVERY_OPERATION, Capabilities, MethodSupport, Quota, Recovery
from paykeel.connectors.client import CallFailed, ProviderClient, ProviderRequest, Upload
from paykeel.connectors.contract import (
    AccountConfig,
    BadSignature,
    BaseUrl,
    CardEntry,
    Connector,
    Credential,
    ProviderEvent,
    SigningSecrets,
    origin_of,
)
from paykeel.connectors.disputes import DisputeResponder
from paykeel.connectors.wire import (
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    parse_json,
    read_as,
    read_listed,
    scrub,
    verify_timestamped_signature,
)
from paykeel.domain.business_days import end_of_business_days
from paykeel.domain.customers import Address, BankAccountType, Buyer, SavedMethod
from paykeel.domain.disputes import (
    DisputedCharge,
    DisputeStatus,
    DisputeUpdate,
    EvidenceKind,
    EvidenceSubmission,
)
from paykeel.domain.errors import InvalidInput
from paykeel.domain.merchants import Environment
from paykeel.domain.outcomes import (
    DisputeCase,
    Fault,
    LineItem,
    NextAction,
    Operation,
    Outcome,
    PaymentMethodSetup,
    ProviderDetails,
    ProviderError,
    ProviderRecord,
    ProviderReport,
    RecordPage,
    Result,
    SplitRule,
    Subject,
)
from paykeel.domain.payments import FailureCode, MethodType, TransactionType
from paykeel.runtime.http import Reply

# The names that these had in release 0.1.
DisputeDesk = DisputeResponder
DisputeNews = DisputeUpdate
Enrolment = PaymentMethodSetup
Line = ProviderClient
Record = ProviderRecord
Report = ProviderReport
Submission = EvidenceSubmission

__all__ = [
    "EVERY_OPERATION",
    "AccountConfig",
    "Address",
    "BadSignature",
    "BankAccountType",
    "BaseUrl",
    "Buyer",
    "CallFailed",
    "Capabilities",
    "CardEntry",
    "Connector",
    "Credential",
    "DisputeCase",
    "DisputeDesk",
    "DisputeNews",
    "DisputeResponder",
    "DisputeStatus",
    "DisputeUpdate",
    "DisputedCharge",
    "Enrolment",
    "Environment",
    "EvidenceKind",
    "EvidenceSubmission",
    "FailureCode",
    "Fault",
    "InvalidInput",
    "Line",
    "LineItem",
    "MethodSupport",
    "MethodType",
    "NextAction",
    "Operation",
    "Outcome",
    "PaymentMethodSetup",
    "ProviderClient",
    "ProviderDetails",
    "ProviderError",
    "ProviderEvent",
    "ProviderRecord",
    "ProviderReport",
    "ProviderRequest",
    "Quota",
    "Record",
    "RecordPage",
    "Recovery",
    "Reply",
    "Report",
    "Result",
    "SavedMethod",
    "SigningSecrets",
    "SplitRule",
    "Subject",
    "Submission",
    "TransactionType",
    "Unreadable",
    "Upload",
    "WireAmount",
    "WireCurrency",
    "WireId",
    "end_of_business_days",
    "origin_of",
    "parse_json",
    "read_as",
    "read_listed",
    "scrub",
    "verify_timestamped_signature",
]
