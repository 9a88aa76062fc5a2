"""The part of the contract for providers that take responses to disputes, for a `Connector` to inherit.

Paykeel reads the dispute before each try, so a response that has arrived is not sent again. A call that is
refused raises CallFailed with `rejected`.
"""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from paykeel.connectors.client import ProviderClient, Upload
from paykeel.domain.disputes import EvidenceSubmission


class DisputeResponder(ABC):
    longest_submission: ClassVar[int]
    submission_needs_file: ClassVar[bool] = False

    @abstractmethod
    async def upload_evidence(self, file: Upload, line: ProviderClient[Any]) -> str:
        """Returns the provider's id for the file."""

    @abstractmethod
    async def submit_evidence(
        self, case_number: str, submission: EvidenceSubmission, line: ProviderClient[Any]
    ) -> None:
        """For good, and not as a draft."""

    @abstractmethod
    async def accept_dispute(self, case_number: str, line: ProviderClient[Any]) -> None: ...
