import asyncio
import ssl
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from aiosmtpd.smtp import SMTP
from iso4217 import Currency

from paykeel.domain.money import display, exponent, for_buyer, is_currency
from paykeel.runtime import smtp
from paykeel.runtime.settings import BadSettings, Settings, load

NOW = datetime.now(UTC)
MAIL = smtp.Mail("evt_1", NOW, "Acme", "billing@example.com", "buyer@example.com", "Hello", "Text\n")


@pytest.fixture
def certificate(certificate):
    smtp._tls.cache_clear()
    yield certificate
    smtp._tls.cache_clear()


@pytest.mark.parametrize(
    ("scheme", "server_has_tls", "is_trusted", "expected"),
    [
        ("smtp", True, True, "delivered"),
        ("smtps", True, True, "delivered"),
        ("smtp", True, False, "tls_failed"),
        ("smtps", True, False, "tls_failed"),
        ("smtp", False, True, "tls_failed"),
    ],
)
async def test_mail_goes_only_over_verified_tls(
    certificate, monkeypatch, scheme, server_has_tls, is_trusted, expected
):
    if is_trusted:
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    tls, results = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), []
    tls.load_cert_chain(certificate)

    class Handler:
        async def handle_DATA(self, *_):  # noqa: N802
            results.append("delivered")
            return "250 OK"

    upgrade = tls if scheme == "smtp" and server_has_tls else None
    async with await asyncio.get_running_loop().create_server(
        lambda: SMTP(Handler(), hostname="test", tls_context=upgrade),
        "127.0.0.1",
        ssl=tls if scheme == "smtps" else None,
    ) as server:
        try:
            await smtp.send(
                smtp.Server.at(f"{scheme}://localhost:{server.sockets[0].getsockname()[1]}"), MAIL, 20
            )
        except smtp.NotSent as refusal:
            results.append(refusal.cause)

    assert results == [expected]


@pytest.mark.unit
@pytest.mark.parametrize(
    ("url", "sender", "cause"),
    [
        ("smtps://user:hunter2@localhost", None, "MAIL_FROM is wrong .PAYKEEL_SMTP_URL needs it"),
        ("smtps://user:hunter2@localhost", "Acme <a@example.com>", "bare address"),
        ("smtp+plain://user:hunter2@localhost", "a@example.com", "unencrypted"),
        ("smtp://user:hunter2/x@localhost", "a@example.com", "Percent-encode"),
        ("localhost:25", "a@example.com", "it must be smtps://"),
    ],
)
def test_bad_settings_are_named_without_the_password(url, sender, cause):
    with pytest.raises(BadSettings, match=cause) as refusal:
        load(Settings, database_url="postgresql://", encryption_keys="k" * 32, smtp_url=url, mail_from=sender)

    assert "hunter2" not in str(refusal.value)


@pytest.mark.unit
def test_amounts_keep_every_decimal_of_their_currency():
    shown = [for_buyer(1234567, currency, "en_US") for currency in ("USD", "JPY", "KWD", "IQD")]

    assert shown == ["$12,345.67", "¥1,234,567", "KWD\xa01,234.567", "IQD\xa01,234.567"]
    assert for_buyer(123450, "HUF", "en_US") == "HUF\xa01,234.50"
    assert for_buyer(123450, "IDR", "pt_BR") == "IDR\xa01.234,50"
    assert for_buyer(Decimal("0.35"), "USD", "en_US") == "$0.0035"
    assert display(-150, "USD") == "-1.50 USD"
    for code in filter(is_currency, (each.code for each in Currency)):
        for locale, point in (("en_US", "."), ("pt_BR", ",")):
            decimals = for_buyer(1_000_000, code, locale).partition("1")[2].partition(point)[2]
            assert decimals == "0" * exponent(code), code
