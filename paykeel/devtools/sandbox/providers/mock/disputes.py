"""`/disputes` and `/files`"""

from paykeel.devtools.sandbox.evidence import keep_file, knows_file
from paykeel.devtools.sandbox.fields import StrictJson
from paykeel.devtools.sandbox.provider import Refusal, Reply, Visit
from paykeel.devtools.sandbox.providers.mock import objects
from paykeel.devtools.sandbox.providers.mock.wire import error, only, page, parse
from paykeel.devtools.sandbox.records import Dispute, WrongState


class Submission(StrictJson):
    text: str
    files: dict[str, str]


def list_all(visit: Visit) -> Reply:
    return page(visit, visit.books.disputes, objects.dispute)


def read(visit: Visit) -> Reply:
    return Reply(200, objects.dispute(_named(visit)))


def answer(visit: Visit) -> Reply:
    dispute = _named(visit)
    try:
        if visit.call.path.endswith("/accept"):
            visit.bank.disputes.concede(dispute)
        else:
            asked = parse(Submission, visit.call)
            if not all(knows_file(visit, each) for each in asked.files.values()):
                raise Refusal(error(400, "invalid_request", "files: there is no such file"))
            visit.bank.disputes.contest(dispute, {"text": asked.text, **asked.files})
    except WrongState as wrong:
        raise Refusal(error(422, "dispute_answered", str(wrong))) from wrong
    return Reply(200, objects.dispute(dispute))


def create_file(visit: Visit) -> Reply:
    if (file_id := keep_file(visit, "file")) is None:
        raise Refusal(error(400, "invalid_request", "file: send a PDF, JPEG or PNG"))
    return Reply(200, {"id": file_id})


def _named(visit: Visit) -> Dispute:
    return only(visit.books.disputes.where(id=visit.call.object_id, **visit.account), "dispute")
