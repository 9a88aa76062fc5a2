import json
import ssl
import threading

import pytest

from paykeel.integrations.secret_stores import SecretUnavailable, from_vault
from tests.integrations.conftest import VAULT_TOKEN, Store


@pytest.fixture
def private_vault(certificate, monkeypatch):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate)
    with Store() as store:
        store.socket, store.secrets["one"] = tls.wrap_socket(store.socket, server_side=True), {"key": "kept"}
        threading.Thread(target=store.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("VAULT_ADDR", f"https://localhost:{store.server_port}")
        monkeypatch.setenv("VAULT_TOKEN", VAULT_TOKEN)
        yield
        store.shutdown()


async def test_a_private_authority_is_trusted_only_if_vault_cacert_names_it(
    private_vault, certificate, monkeypatch
):
    async def read(authority):
        monkeypatch.setenv("VAULT_CACERT", str(authority))
        return json.loads(await from_vault("kv/shops/one"))

    assert await read(certificate) == {"key": "kept"}
    with pytest.raises(SecretUnavailable, match="TLS to Vault failed"):
        await read("")
    for unusable in (certificate.with_name("missing.pem"), __file__):
        with pytest.raises(SecretUnavailable, match="readable file of PEM"):
            await read(unusable)
