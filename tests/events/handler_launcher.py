"""Runs `paykeel` with an extra, stateful outbox handler, which posts to the URL in the first argument."""

import sys
from functools import partial

from paykeel.cli.main import main
from paykeel.events.outbox.handler import HandlerResult, OutboxHandler
from paykeel.runtime.http import HttpClient
from paykeel.wiring import OUTBOX_HANDLERS


class Recorder(OutboxHandler):
    name = "recorder"
    is_stateful = True

    def __init__(self, settings, url):
        super().__init__(settings)
        self.retry_schedule = (0.1,)
        self._url = url

    async def destinations(self, unit, merchant_id, event):
        return [] if event.family == "webhook_endpoint" else [None]

    async def handle(self, database, job):
        http = HttpClient()
        try:
            reply = await http.request(
                "POST", self._url + job.aggregate_id, headers={}, body=job.body, timeout=self.timeout, limit=1
            )
        finally:
            await http.close()
        return HandlerResult(None if reply.status == 200 else "refused")


if __name__ == "__main__":
    OUTBOX_HANDLERS.append(partial(Recorder, url=sys.argv.pop(1)))
    main()
