"""A mixin for a `Connector` whose provider accepts responses to disputes.

Paykeel reads the dispute before each attempt, so a response that has arrived is not sent again. A call that
is refused raises CallFailed with `rejected`.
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
        """Uploads a file, and returns the provider's id for it."""

    @abstractmethod
    async def submit_evidence(
        self, case_number: str, submission: EvidenceSubmission, line: ProviderClient[Any]
    ) -> None:
        """Submits the evidence as final, not as a draft."""

    @abstractmethod
    async def accept_dispute(self, case_number: str, line: ProviderClient[Any]) -> None: ...
