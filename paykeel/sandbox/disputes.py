"""How disputes change, and the files that answer them."""

from collections.abc import Callable
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl

from paykeel.sandbox.books import Books
from paykeel.sandbox.records import Charge, Dispute, DisputeStatus, Json, Note, WrongState, new_id, unix_now

if TYPE_CHECKING:
    from paykeel.sandbox.provider import Visit

RESPOND_WITHIN = 7 * 86400

_FILE_TYPES = ("application/pdf", "image/jpeg", "image/png")


class Disputes:
    def __init__(self, books: Books, announce: Callable[[Dispute, bool], None]) -> None:
        self._books, self._announce = books, announce

    def open(self, charge: Charge, amount: int | None, respond_within: int) -> Dispute:
        dispute = Dispute(
            id=new_id("dp"),
            connector=charge.connector,
            api_key=charge.api_key,
            order=charge.order,
            charge=charge.id,
            amount=amount or charge.amount_captured,
            currency=charge.currency,
            respond_by=unix_now() + respond_within,
        )
        self._books.disputes.save(dispute)
        self._announce(dispute, True)
        return dispute

    def contest(self, dispute: Dispute, evidence: Json, *, is_draft: bool = False) -> None:
        """There is one chance."""
        if dispute.status != "needs_response":
            raise WrongState(dispute)
        dispute.evidence, dispute.submissions = evidence, dispute.submissions + (not is_draft)
        self.move(dispute, dispute.status if is_draft else "under_review")

    def concede(self, dispute: Dispute) -> None:
        if dispute.status != "needs_response":
            raise WrongState(dispute)
        self.move(dispute, "lost")

    def appeal(self, dispute: Dispute) -> None:
        dispute.appeals, dispute.respond_by = dispute.appeals + 1, unix_now() + RESPOND_WITHIN
        self.move(dispute, "needs_response")

    def move(self, dispute: Dispute, status: DisputeStatus) -> None:
        dispute.status = status
        self._books.disputes.save(dispute)
        self._announce(dispute, False)


def keep_file(visit: "Visit", prefix: str, purpose: str | None = None) -> str | None:
    """Returns its id, which ends in the start of its SHA-256. None if it is no file for this purpose."""
    form = dict(parse_qsl(visit.call.body))
    if form.get("purpose") != purpose or form.get("file.type") not in _FILE_TYPES:
        return None
    file_id = new_id(prefix) + form["file.sha256"][:16]
    visit.books.notes.save(
        Note(id=file_id, connector=visit.account["connector"], api_key=visit.call.api_key, kind="file")
    )
    return file_id


def knows_file(visit: "Visit", file_id: str) -> bool:
    return visit.books.notes.first(id=file_id, kind="file", **visit.account) is not None
