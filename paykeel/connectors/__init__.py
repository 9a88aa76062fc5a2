"""The connector contract. All that a connector needs is importable from here."""

from paykeel.connectors.capabilities import EVERY_OPERATION, Capabilities, MethodSupport, Quota, Recovery
from paykeel.connectors.contract import (
    AccountConfig,
    BadSignature,
    BaseUrl,
    Connector,
    Credential,
    ProviderEvent,
    SigningSecrets,
)
from paykeel.connectors.line import CallFailed, Line, ProviderRequest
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
from paykeel.domain.errors import InvalidInput
from paykeel.domain.outcomes import (
    Enrolment,
    Fault,
    NextAction,
    Operation,
    Outcome,
    ProviderDetails,
    Record,
    RecordPage,
    Report,
    Result,
    SplitRule,
    Subject,
)
from paykeel.domain.payments import FailureCode, MethodType, TransactionType
from paykeel.domain.vault import Address, BankAccountType, Buyer, SavedMethod
from paykeel.runtime.http import Reply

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
    "Connector",
    "Credential",
    "Enrolment",
    "FailureCode",
    "Fault",
    "InvalidInput",
    "Line",
    "MethodSupport",
    "MethodType",
    "NextAction",
    "Operation",
    "Outcome",
    "ProviderDetails",
    "ProviderEvent",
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
    "TransactionType",
    "Unreadable",
    "WireAmount",
    "WireCurrency",
    "WireId",
    "end_of_business_days",
    "parse_json",
    "read_as",
    "read_listed",
    "scrub",
    "verify_timestamped_signature",
]
