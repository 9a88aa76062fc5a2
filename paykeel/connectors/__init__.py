"""The connector contract. All that a connector needs is importable from here."""

from paykeel.connectors.contract import (
    AccountConfig,
    BadSignature,
    BaseUrl,
    Capabilities,
    Connector,
    Credential,
    ProviderEvent,
    Recovery,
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
from paykeel.domain.errors import InvalidInput
from paykeel.domain.outcomes import (
    Fault,
    NextAction,
    Operation,
    Outcome,
    ProviderDetails,
    Record,
    RecordPage,
    Report,
    Result,
    Subject,
)
from paykeel.domain.payments import FailureCode, MethodType, TransactionType
from paykeel.runtime.http import Reply

__all__ = [
    "AccountConfig",
    "BadSignature",
    "BaseUrl",
    "CallFailed",
    "Capabilities",
    "Connector",
    "Credential",
    "FailureCode",
    "Fault",
    "InvalidInput",
    "Line",
    "MethodType",
    "NextAction",
    "Operation",
    "Outcome",
    "ProviderDetails",
    "ProviderEvent",
    "ProviderRequest",
    "Record",
    "RecordPage",
    "Recovery",
    "Reply",
    "Report",
    "Result",
    "SigningSecrets",
    "Subject",
    "TransactionType",
    "Unreadable",
    "WireAmount",
    "WireCurrency",
    "WireId",
    "parse_json",
    "read_as",
    "read_listed",
    "scrub",
    "verify_timestamped_signature",
]
