"""Serves the simulators and the control API on one port: `python -m paykeel.sandbox`."""

import argparse
import asyncio
import signal
import socket
import sqlite3
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

from paykeel.devtools.sandbox.control import control_routes
from paykeel.devtools.sandbox.control.messages import BadControlRequest
from paykeel.devtools.sandbox.database import Database
from paykeel.devtools.sandbox.gateway import Gateway
from paykeel.devtools.sandbox.nextcloud import Nextcloud
from paykeel.devtools.sandbox.providers import PROVIDERS
from paykeel.devtools.sandbox.world import World

# Short, since deliberately hung requests never finish and all state is already on disk.
SHUTDOWN_GRACE = 0.05
LARGEST_REQUEST = 5_000_000


async def serve(
    listener: socket.socket, base_url: str, database: Database, smtp_listener: socket.socket | None = None
) -> None:
    stopping = asyncio.Event()
    for stop_signal in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(stop_signal, stopping.set)

    world = World(database, [provider(base_url) for provider in PROVIDERS])
    app = web.Application(middlewares=[explain_bad_input], client_max_size=LARGEST_REQUEST)
    app.router.add_get("/healthz", report_health)
    app.add_routes(control_routes(world))
    for provider in world.providers.values():
        app.add_routes(Gateway(world, provider).routes())
    app.add_routes(Nextcloud().routes())
    if smtp_listener:
        # Imported here because it needs the `embedded` extra, which the simulators do not.
        from paykeel.devtools.sandbox.mailbox import Mailbox

        mailbox = Mailbox()
        app.add_routes(mailbox.routes())
        await mailbox.listen(smtp_listener)

    runner = web.AppRunner(app, access_log=None, shutdown_timeout=SHUTDOWN_GRACE)
    await runner.setup()
    world.timers.resume()
    world.webhooks.resume()
    await web.SockSite(runner, listener, backlog=2048).start()
    await stopping.wait()
    await runner.cleanup()
    await world.webhooks.close()


async def report_health(request: web.Request) -> web.Response:
    return web.json_response({"status": "ok"})


@web.middleware
async def explain_bad_input(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        stored = [request.headers.get(name, "") for name in ("Authorization", "Idempotency-Key")]
        if not all(text.isascii() for text in (request.raw_path, *stored)):
            raise BadControlRequest(400, "invalid_request", "The URL and the keys must be ASCII.")
        return await handler(request)
    except BadControlRequest as error:
        return error.response()


def main() -> None:
    parser = argparse.ArgumentParser("python -m paykeel.sandbox", description="Simulate payment providers.")
    parser.add_argument("--port", type=int, required=True, help="0 picks a free one and prints the address")
    parser.add_argument("--data-dir", type=Path, required=True, help="where the books are kept")
    parser.add_argument("--smtp-port", type=int, help="catch e-mail there, and show it at /_mail")
    arguments = parser.parse_args()

    def listen_on(port: int) -> socket.socket:
        try:
            return socket.create_server(("127.0.0.1", port))
        except (OSError, OverflowError) as error:
            parser.exit(1, f"Cannot listen on port {port}: {error}\n")

    listener = listen_on(arguments.port)
    smtp_listener = listen_on(arguments.smtp_port) if arguments.smtp_port else None
    try:
        database = Database(arguments.data_dir)
    except (OSError, sqlite3.Error) as error:
        parser.exit(1, f"Cannot keep the books in {arguments.data_dir}: {error}\n")

    base_url = f"http://127.0.0.1:{listener.getsockname()[1]}"
    if arguments.port == 0:
        print(base_url, flush=True)
    try:
        asyncio.run(serve(listener, base_url, database, smtp_listener))
    finally:
        database.close()


if __name__ == "__main__":
    main()
