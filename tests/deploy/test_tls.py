"""Every call to a provider or a merchant goes through this client."""

import ssl

import pytest

from paykeel.devtools.embedded.receiver import Receiver
from paykeel.runtime.http import HttpClient, RequestNotSent


async def post(url):
    client = HttpClient()
    try:
        return (await client.request("POST", url, headers={}, body=b"{}", timeout=20, limit=100)).status
    except RequestNotSent as refusal:
        return refusal.cause
    finally:
        await client.close()


@pytest.mark.filterwarnings("ignore:ssl.TLSVersion.TLSv1_1 is deprecated")
@pytest.mark.parametrize(
    ("is_trusted", "host", "newest", "expected"),
    [
        (True, "localhost", "TLSv1_3", 200),
        (True, "localhost", "TLSv1_2", 200),
        (True, "localhost", "TLSv1_1", "tls_failed"),
        (True, "127.0.0.1", "TLSv1_3", "tls_failed"),
        (False, "localhost", "TLSv1_3", "tls_failed"),
    ],
)
async def test_it_needs_a_trusted_certificate_for_the_host_and_tls_1_2(
    certificate, monkeypatch, is_trusted, host, newest, expected
):
    if is_trusted:
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.set_ciphers("DEFAULT@SECLEVEL=0")
    tls.minimum_version, tls.maximum_version = ssl.TLSVersion.TLSv1_1, ssl.TLSVersion[newest]
    tls.load_cert_chain(certificate)
    receiver = Receiver()
    receiver.socket = tls.wrap_socket(receiver.socket, server_side=True)

    with receiver:
        assert await post(f"https://{host}:{receiver.server_port}/") == expected

    assert len(receiver.deliveries) == (expected == 200)
