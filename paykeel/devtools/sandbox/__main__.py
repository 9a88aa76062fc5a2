"""`python -m paykeel.sandbox --port N --data-dir DIR`"""

import argparse
import asyncio
import socket
import sqlite3
from pathlib import Path

from paykeel.devtools.sandbox.database import Database
from paykeel.devtools.sandbox.server import serve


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
