"""Reading one secret's bytes from each kind of store."""

import asyncio
import base64
import json
import os
import ssl
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from paykeel.runtime.http import HttpClient, NoReply, RequestNotSent

MAX_SECRET_BYTES = 64 * 1024

_TIMEOUT = 3
_VAULT_CAUSES = {
    403: "VAULT_TOKEN may not read it",
    404: "it is missing, deleted or hidden",
    503: "it is sealed",
}


class SecretUnavailable(Exception):
    """A secret cannot be read. The message gives the cause, and never the secret's content."""


async def from_environment(name: str) -> bytes:
    if name not in os.environ:
        raise SecretUnavailable("That environment variable is not set. The API and the workers both need it.")
    return os.fsencode(os.environ[name])


async def from_file(name: str) -> bytes:
    return await asyncio.to_thread(_read_file, Path(name))


async def from_vault(name: str) -> bytes:
    """Reads `<mount>/<path>` from a KV version 2 engine, using Vault's standard environment variables."""
    mount, _, path = name.partition("/")
    if not (mount and path) or {"", ".", ".."} & set(name.split("/")):
        raise SecretUnavailable("A Vault reference is vault:<mount>/<path>, without the data/ in between.")
    address, token = os.environ.get("VAULT_ADDR"), os.environ.get("VAULT_TOKEN", "").strip()
    if not address:
        raise SecretUnavailable("VAULT_ADDR is not set. The API and the workers both need it.")
    # With no token, a Vault Agent or Proxy adds its own.
    given = {
        "X-Vault-Token": token,
        "X-Vault-Namespace": os.environ.get("VAULT_NAMESPACE"),
        "X-Vault-Request": "true",
    }
    url = f"{address.rstrip('/')}/v1/{quote(mount)}/data/{quote(path)}"
    http = HttpClient(tls=await asyncio.to_thread(_vault_tls))
    try:
        headers = {name: value for name, value in given.items() if value}
        reply = await http.request(
            "GET", url, headers=headers, body=b"", timeout=_TIMEOUT, limit=MAX_SECRET_BYTES
        )
        if reply.status != 200:
            cause = _VAULT_CAUSES.get(reply.status, "it failed")
            raise SecretUnavailable(f"Vault answered {reply.status}: {cause}.")
        return json.dumps(json.loads(reply.body)["data"]["data"]).encode()
    except (RequestNotSent, NoReply) as error:
        if isinstance(error, RequestNotSent) and error.cause == "tls_failed":
            message = "TLS to Vault failed. If its authority is private, name that in VAULT_CACERT."
            raise SecretUnavailable(message) from None
        raise SecretUnavailable("Vault does not answer at VAULT_ADDR.") from None
    except (ValueError, LookupError, TypeError):
        raise SecretUnavailable("Vault's answer is not a secret of a KV version 2 engine.") from None
    finally:
        await http.close()


async def from_oci(name: str) -> bytes:
    """Reads a secret from OCI Vault by its OCID."""
    return await asyncio.to_thread(_read_oci, name)


def _vault_tls() -> ssl.SSLContext:
    """As in Vault's own client, `VAULT_CACERT` replaces the system's authorities."""
    try:
        return ssl.create_default_context(cafile=os.environ.get("VAULT_CACERT") or None)
    except OSError:
        raise SecretUnavailable("VAULT_CACERT does not name a readable file of PEM certificates.") from None


def _read_file(path: Path) -> bytes:
    if not path.is_absolute():
        raise SecretUnavailable("The file's path must be absolute.")
    try:
        if not path.is_file():
            raise SecretUnavailable("There is no such file. The API and the workers both need it.")
        with path.open("rb") as file:
            content = file.read(MAX_SECRET_BYTES + 1)
    except OSError as error:
        raise SecretUnavailable(f"The file cannot be read: {error.strerror}.") from None
    if len(content) > MAX_SECRET_BYTES:
        raise SecretUnavailable("The file is larger than 64 KiB.")
    return content


def _read_oci(secret_id: str) -> bytes:
    try:
        import oci
    except ImportError:
        raise SecretUnavailable("OCI Vault needs the `oci` extra: pip install '.[oci]'.") from None
    try:
        return base64.b64decode(_oci_client().get_secret_bundle(secret_id).data.secret_bundle_content.content)
    except oci.exceptions.ServiceError as error:
        raise SecretUnavailable(f"OCI answered {error.status} ({error.code}).") from None
    except Exception as error:
        raise SecretUnavailable(
            f"OCI Vault cannot be used ({type(error).__name__}). Check its config file."
        ) from None


@cache
def _oci_client() -> Any:
    """Builds a client from the environment variables that the OCI command line uses."""
    import oci

    options = {"timeout": _TIMEOUT, "retry_strategy": oci.retry.NoneRetryStrategy()}
    if endpoint := os.environ.get("OCI_CLI_ENDPOINT"):
        options["service_endpoint"] = endpoint
    if os.environ.get("OCI_CLI_AUTH") == "instance_principal":
        return oci.secrets.SecretsClient(
            {}, signer=oci.auth.signers.InstancePrincipalsSecurityTokenSigner(), **options
        )
    file = os.environ.get("OCI_CLI_CONFIG_FILE", "~/.oci/config")
    profile = os.environ.get("OCI_CLI_PROFILE", "DEFAULT")
    return oci.secrets.SecretsClient(oci.config.from_file(file, profile), **options)
