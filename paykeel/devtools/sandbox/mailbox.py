"""An SMTP server that keeps the latest emails in memory and shows them. It forwards nothing."""

import asyncio
import socket
from collections import deque
from email import message_from_bytes, policy
from html import escape

from aiohttp import web
from aiosmtpd.smtp import SMTP, Envelope, Session

MOST_MESSAGES = 500
MAX_BYTES = 2_000_000
# Rejected recipients, keyed by the part of the address before its @ or +.
REFUSALS = {"bounce": "550 <{}>: no such mailbox", "full": "452 <{}>: the mailbox is full"}

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Caught mail (sandbox)</title>
<body style="font-family: system-ui, sans-serif; max-width: 44rem; margin: 4rem auto; padding: 0 1rem">
<h1>Caught mail</h1>
{}
</body>
</html>
"""
MESSAGE = """<hr><article>
<h2>{subject}</h2>
<p>From {from}<br>To {to}<br>{date}</p>
<pre style="white-space: pre-wrap">{text}</pre>
<p>{attachments}</p>
</article>"""


class Mailbox:
    def __init__(self) -> None:
        self._messages: deque[dict[str, str]] = deque(maxlen=MOST_MESSAGES)

    def routes(self) -> list[web.RouteDef]:
        return [web.get("/_mail", self._show), web.get("/_mail/messages", self._list)]

    async def listen(self, listener: socket.socket) -> None:
        self._server = await asyncio.get_running_loop().create_server(
            lambda: SMTP(self, hostname="sandbox", data_size_limit=MAX_BYTES, enable_SMTPUTF8=True),
            sock=listener,
        )

    async def handle_RCPT(  # noqa: N802
        self, server: SMTP, session: Session, envelope: Envelope, address: str, options: list[str]
    ) -> str:
        if refusal := REFUSALS.get(address.partition("@")[0].partition("+")[0]):
            return refusal.format(address)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server: SMTP, session: Session, envelope: Envelope) -> str:  # noqa: N802
        raw = envelope.original_content or b""
        message = message_from_bytes(raw, policy=policy.default)
        body = message.get_body(("plain",))
        caught = {name: str(message.get(name, "")) for name in ("from", "subject", "date")} | {
            "message_id": str(message.get("message-id", "")),
            "to": ", ".join(envelope.rcpt_tos),
            "text": body.get_content().replace("\r\n", "\n") if body else "",
            "attachments": ", ".join(each.get_filename("") for each in message.iter_attachments()),
            "raw": raw.decode(errors="replace"),
        }
        self._messages.appendleft(
            {name: text.encode(errors="replace").decode() for name, text in caught.items()}
        )
        return "250 OK"

    async def _list(self, request: web.Request) -> web.Response:
        return web.json_response({"data": self._matching(request)})

    async def _show(self, request: web.Request) -> web.Response:
        escaped = ({name: escape(text) for name, text in each.items()} for each in self._matching(request))
        messages = "\n".join(map(MESSAGE.format_map, escaped)) or "<p>None yet.</p>"
        return web.Response(text=PAGE.format(messages), content_type="text/html")

    def _matching(self, request: web.Request) -> list[dict[str, str]]:
        return [each for each in self._messages if request.query.get("to") in (None, each["to"])]
