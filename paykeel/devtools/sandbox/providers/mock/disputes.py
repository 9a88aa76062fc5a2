from paykeel.devtools.sandbox.evidence import file_exists, save_file
from paykeel.devtools.sandbox.fields import StrictJson
from paykeel.devtools.sandbox.provider import CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.mock import objects
from paykeel.devtools.sandbox.providers.mock.wire import error, only, page, parse
from paykeel.devtools.sandbox.records import Dispute, WrongState


class Submission(StrictJson):
    text: str
    files: dict[str, str]


def list_all(ctx: CallContext) -> Reply:
    return page(ctx, ctx.books.disputes, objects.dispute)


def read(ctx: CallContext) -> Reply:
    return Reply(200, objects.dispute(_named(ctx)))


def answer(ctx: CallContext) -> Reply:
    dispute = _named(ctx)
    try:
        if ctx.call.path.endswith("/accept"):
            ctx.bank.disputes.concede(dispute)
        else:
            asked = parse(Submission, ctx.call)
            if not all(file_exists(ctx, each) for each in asked.files.values()):
                raise CallError(error(400, "invalid_request", "files: there is no such file"))
            ctx.bank.disputes.contest(dispute, {"text": asked.text, **asked.files})
    except WrongState as wrong:
        raise CallError(error(422, "dispute_answered", str(wrong))) from wrong
    return Reply(200, objects.dispute(dispute))


def create_file(ctx: CallContext) -> Reply:
    if (file_id := save_file(ctx, "file")) is None:
        raise CallError(error(400, "invalid_request", "file: send a PDF, JPEG or PNG"))
    return Reply(200, {"id": file_id})


def _named(ctx: CallContext) -> Dispute:
    return only(ctx.books.disputes.where(id=ctx.call.object_id, **ctx.account), "dispute")
