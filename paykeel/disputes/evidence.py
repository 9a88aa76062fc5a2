"""The content of evidence files, encrypted in the storage under the key ring.

Release 0.1 stored a file unencrypted, at `EvidenceFile.path`. An encrypted one has a suffix, so that a worker
of that release cannot send it to a provider during an upgrade.
"""

from contextlib import suppress

from cryptography.fernet import InvalidToken

from paykeel.db.database import Database
from paykeel.disputes.tables import EvidenceFile
from paykeel.integrations.files import FileMissing, StorageUnavailable


async def write(database: Database, file: EvidenceFile, content: bytes) -> None:
    await database.files.write(_encrypted_path(file), database.keys.encrypt_bytes(content))


async def read(database: Database, file: EvidenceFile) -> bytes:
    # The unencrypted file first: rotation deletes it only after it has written the encrypted one.
    with suppress(FileMissing):
        return await database.files.read(file.path)
    try:
        return database.keys.decrypt_bytes(await database.files.read(_encrypted_path(file)))
    except InvalidToken:
        raise StorageUnavailable(f"No key decrypts {file.id}. Check PAYKEEL_ENCRYPTION_KEYS.") from None


async def delete(database: Database, file: EvidenceFile) -> None:
    for path in (file.path, _encrypted_path(file)):
        await database.files.delete(path)


async def reencrypt(database: Database, file: EvidenceFile) -> bool:
    """Re-encrypt the file under the first key, and return whether it changed. Can raise InvalidToken."""
    with suppress(FileMissing):
        await write(database, file, await database.files.read(file.path))
        await database.files.delete(file.path)
        return True
    with suppress(FileMissing):
        old = await database.files.read(_encrypted_path(file))
        if (new := database.keys.reencrypt(old)) != old:
            await database.files.write(_encrypted_path(file), new)
            return True
    return False


def _encrypted_path(file: EvidenceFile) -> str:
    return f"{file.path}.sealed"
