"""Sends a plain-text e-mail, which may have a PDF attached.

Only a reply's code is kept, since its text can quote the address.
"""

import ssl
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from email.header import Header
from email.message import EmailMessage
from email.policy import SMTPUTF8
from email.utils import format_datetime
from functools import cache
from typing import Self
from urllib.parse import unquote, urlsplit

import aiosmtplib
from email_validator import EmailNotValidError, validate_email

_PORTS = {"smtps": 465, "smtp": 587, "smtp+plain": 25}
_POLICY = SMTPUTF8.clone(refold_source="none")
# Authentication errors are not permanent: the mail can be sent once an operator fixes the password.
_NOT_LOGGED_IN = (530, 534, 535, 538)


class NotSent(Exception):
    def __init__(self, cause: str, *, is_permanent: bool = False) -> None:
        super().__init__(cause)
        self.cause, self.is_permanent = cause, is_permanent


@dataclass(frozen=True)
class Server:
    scheme: str
    host: str
    port: int
    username: str | None
    password: str | None = field(repr=False)

    @classmethod
    def at(cls, url: str) -> Self:
        """Parses an SMTP URL. A ValueError gives the cause, and never quotes the URL."""
        try:
            parts = urlsplit(url.strip())
            port = parts.port or _PORTS.get(parts.scheme)
        except ValueError:
            raise ValueError("its host or port cannot be read. Percent-encode the password") from None
        if not (parts.scheme in _PORTS and parts.hostname and port):
            raise ValueError("it must be smtps://, smtp:// or smtp+plain://, and a host")
        if parts.path.strip("/") or parts.query or parts.fragment:
            raise ValueError("it takes no path or query. Percent-encode the password")
        if parts.scheme == "smtp+plain" and parts.password:
            raise ValueError("smtp+plain:// would send the password unencrypted")
        username, password = (each and unquote(each) for each in (parts.username, parts.password))
        return cls(parts.scheme, parts.hostname, port, username, password)


@dataclass(frozen=True, repr=False)
class Mail:
    # Stays the same across attempts, so that a mailbox can drop a duplicate.
    id: str
    date: datetime
    sender_name: str
    sender: str
    recipient: str
    subject: str
    text: str
    # By file name.
    pdfs: Mapping[str, bytes] = field(default_factory=dict)


def ascii_address(address: str) -> str:
    """Converts the domain to ASCII. The local part has no ASCII form, and is left as it is."""
    try:
        valid = validate_email(address, check_deliverability=False, test_environment=True)
    except EmailNotValidError:
        raise ValueError("it must be a bare address, such as billing@example.com") from None
    return f"{valid.local_part}@{valid.ascii_domain}"


async def send(server: Server, mail: Mail, timeout: float) -> None:
    recipient = ascii_address(mail.recipient)
    try:
        await aiosmtplib.send(
            _as_bytes(mail, recipient),
            sender=mail.sender,
            recipients=[recipient],
            mail_options=[] if recipient.isascii() else ["SMTPUTF8"],
            hostname=server.host,
            port=server.port,
            username=server.username,
            password=server.password,
            local_hostname=mail.sender.rpartition("@")[2],
            use_tls=server.scheme == "smtps",
            start_tls=server.scheme == "smtp",
            tls_context=None if server.scheme == "smtp+plain" else _tls(),
            timeout=timeout,
        )
    except (aiosmtplib.SMTPException, OSError) as error:
        raise _not_sent(error) from None


def _as_bytes(mail: Mail, recipient: str) -> bytes:
    message = EmailMessage(_POLICY)
    # Set raw headers. Otherwise a name that looks like an encoded word is decoded, and can add line breaks.
    message.set_raw("From", f"{_encoded(mail.sender_name, 'From')}\n <{mail.sender}>")
    message.set_raw("To", recipient)
    message.set_raw("Subject", _encoded(mail.subject, "Subject"))
    message.set_raw("Date", format_datetime(mail.date))
    message.set_raw("Message-ID", f"<{mail.id}@{mail.sender.rpartition('@')[2]}>")
    message.set_raw("Auto-Submitted", "auto-generated")
    message.set_content(mail.text, cte="quoted-printable")
    for name, content in mail.pdfs.items():
        message.add_attachment(content, "application", "pdf", filename=name)
    return message.as_bytes()


def _encoded(text: str, header: str) -> str:
    return Header(" ".join(text.split()), "utf-8", header_name=header).encode()


def _not_sent(error: Exception) -> NotSent:
    refusal = error.recipients[0] if isinstance(error, aiosmtplib.SMTPRecipientsRefused) else error
    if isinstance(refusal, aiosmtplib.SMTPResponseException):
        is_permanent = 500 <= refusal.code < 600 and refusal.code not in _NOT_LOGGED_IN
        return NotSent(f"smtp_{refusal.code}", is_permanent=is_permanent)
    if isinstance(error, aiosmtplib.SMTPNotSupported):
        return NotSent("smtputf8_not_supported", is_permanent=True)
    is_tls_error = isinstance(error, ssl.SSLError) or isinstance(error.__cause__, ssl.SSLError)
    if is_tls_error or "STARTTLS" in str(error):
        return NotSent("tls_failed")
    return NotSent("timeout" if isinstance(error, TimeoutError) else "connection_failed")


@cache
def _tls() -> ssl.SSLContext:
    context = ssl.create_default_context()
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    return context
