"""A stack whose Vault and OCI Vault are one stand-in on loopback."""

import base64
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.conftest import QUICK_RETRIES

VAULT_TOKEN = "made-up-token"


class Store(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.secrets, self.is_down = {}, False

    def answer(self, path, headers):
        is_oci = path.startswith("/20190301/secretbundles/")
        secret = self.secrets.get(path.rpartition("/")[2])
        if self.is_down:
            return 503, {"code": "ServiceUnavailable", "message": "", "errors": []}
        if not (
            headers["Authorization"].startswith("Signature ")
            if is_oci
            else headers["X-Vault-Token"] == VAULT_TOKEN
        ):
            return 403, {"code": "NotAuthenticated", "message": "", "errors": []}
        if secret is None or not (is_oci or path.startswith("/v1/kv/data/shops/")):
            return 404, {"code": "NotAuthorizedOrNotFound", "message": "", "errors": []}
        if is_oci:
            content = base64.b64encode(json.dumps(secret).encode()).decode()
            return 200, {"secretBundleContent": {"contentType": "BASE64", "content": content}}
        return 200, {"data": {"data": secret, "metadata": {"version": 1}}}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        status, answer = self.server.answer(self.path, self.headers)
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())

    def log_message(self, *_):
        """Silent."""


@pytest.fixture(scope="module")
def running_store():
    with Store() as store:
        threading.Thread(target=store.serve_forever, daemon=True).start()
        yield store
        store.shutdown()


@pytest.fixture
def store(running_store):
    yield running_store
    running_store.is_down = False


@pytest.fixture(scope="module")
def chosen_stack(running_store, tmp_path_factory):
    folder = tmp_path_factory.mktemp("oci")
    (folder / "key.pem").write_bytes(
        rsa.generate_private_key(65537, 2048).private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
    )
    (folder / "config").write_text(
        "[DEFAULT]\nuser=ocid1.user.oc1..a\ntenancy=ocid1.tenancy.oc1..a\nregion=sa-saopaulo-1\n"
        f"fingerprint={':'.join(['00'] * 16)}\nkey_file={folder / 'key.pem'}\n"
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("OCI_CLI_AUTH", raising=False)
        patch.setenv("OCI_CLI_CONFIG_FILE", str(folder / "config"))
        patch.setenv("OCI_CLI_ENDPOINT", running_store.url)
        patch.setenv("VAULT_ADDR", running_store.url)
        patch.setenv("VAULT_TOKEN", VAULT_TOKEN)
        patch.setenv("NO_PROXY", "127.0.0.1")
        with throwaway_stack(Layout(settings=QUICK_RETRIES | {"secret_cache_lifetime": 0.05})) as stack:
            yield stack
