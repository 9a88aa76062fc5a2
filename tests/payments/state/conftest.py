import asyncio
import secrets

import psycopg
import pytest
from pydantic import SecretStr

from paykeel.db.schema import migrate
from paykeel.wiring import open_database
from tests.payments.state.driver import Desk


@pytest.fixture(scope="session")
def desk(patient_stack):
    """A database of its own, which no worker or relay touches."""
    name, server = f"door_{secrets.token_hex(4)}", patient_stack.info.database_url
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        connection.execute(f"ALTER DATABASE {name} SET synchronous_commit = off")
    url = SecretStr(f"{server.rpartition('/')[0]}/{name}")
    settings = patient_stack.settings.model_copy(update={"database_url": url})
    migrate(settings)
    with asyncio.Runner() as runner:
        database = open_database(settings, handlers=[])
        yield Desk(runner, database, patient_stack.folder.secrets)
        runner.run(database.close())
