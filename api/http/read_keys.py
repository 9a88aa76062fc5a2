"""Removes from responses to a `read` key any secret that would let its holder act."""

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from paykeel.domain.redaction import Json, rewrite_objects

# Authentication sets this in the request's scope.
IS_READ_KEY = "is_read_key"

# By `object`. A page's URL can charge saved cards, and a `next_action` can hold a client secret. An exported
# payment's `return_url` can be that page's.
_WITHHELD = {"checkout": ("url", "next_action"), "payment": ("next_action", "return_url")}


def for_read_key(document: str | bytes) -> str:
    return rewrite_objects(document, _without_secrets)


def _without_secrets(view: Json) -> Json:
    if view["object"] == "webhook_delivery":
        # The receiver's response may have echoed the event.
        return view | {"tries": [each | {"excerpt": None} for each in view["tries"]]}
    return view | {name: None for name in _WITHHELD.get(view["object"], ()) if name in view}


class ReadKeyRedaction:
    """Rewrites whole JSON replies. A route that streams its JSON calls `for_read_key` on each item."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        held: Message | None = None

        async def send_redacted(message: Message) -> None:
            nonlocal held
            if message["type"] == "http.response.start" and scope.get(IS_READ_KEY):
                headers = MutableHeaders(scope=message)
                if headers.get("content-type") == "application/json" and "content-length" in headers:
                    held = message
                    return
            if held:
                message["body"] = for_read_key(message["body"]).encode()
                MutableHeaders(scope=held)["content-length"] = str(len(message["body"]))
                await send(held)
                held = None
            await send(message)

        await self._app(scope, receive, send_redacted)
