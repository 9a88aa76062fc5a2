import asyncio
import secrets

import psycopg
import pytest
from pydantic import SecretStr

from paykeel.db.schema import migrate
from paykeel.wiring import open_database
from tests.payments.state.driver import Driver


@pytest.fixture(scope="session")
def driver(default_stack):
    """A database of its own, which no worker or relay touches."""
    name, server = f"state_{secrets.token_hex(4)}", default_stack.info.database_url
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        connection.execute(f"ALTER DATABASE {name} SET synchronous_commit = off")
    url = SecretStr(f"{server.rpartition('/')[0]}/{name}")
    settings = default_stack.settings.model_copy(update={"database_url": url})
    migrate(settings)
    with asyncio.Runner() as runner:
        database = open_database(settings, handlers=[])
        yield Driver(runner, database, default_stack.folder.secrets)
        runner.run(database.close())
