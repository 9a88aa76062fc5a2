"""The secret store behind `installation:<id>`: the credentials that an installation was given."""

from cryptography.fernet import InvalidToken
from sqlalchemy.exc import SQLAlchemyError

from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.domain.errors import NotFound
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.merchants.tables import Installation

INSTALLATION_STORE = "installation"


async def read_installed_secret(database: Database, installation_id: str) -> bytes:
    try:
        async with database.transaction(Actor("paykeel")) as unit:
            sealed = (await unit.get(Installation, installation_id)).sealed_credentials
        if sealed is None:
            raise SecretUnavailable("That installation has not been approved yet.")
        return database.keys.decrypt(sealed).encode()
    except NotFound as error:
        raise SecretUnavailable(error.message) from None
    except SQLAlchemyError:
        raise SecretUnavailable("The database, which holds that installation, is unavailable.") from None
    except InvalidToken:
        raise SecretUnavailable("No key of the key ring opens that installation's credentials.") from None
