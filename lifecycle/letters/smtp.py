"""Sending letters as email."""

import os
import re
import smtplib
import ssl
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, time, timedelta, timezone
from email.header import Header
from email.mime.application import MIMEApplication
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from email.policy import compat32
from email.utils import format_datetime
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.fields import Model
from lifecycle.letters.markup import one_line
from lifecycle.letters.smtp_replies import TOO_LARGE, check_reply, without_addresses
from lifecycle.letters.transports import (
    Letter,
    PermanentFailure,
    SenderFailure,
    TemporaryFailure,
    fingerprint,
)

_ADDRESS = re.compile(r"[A-Za-z0-9_.+'=-]+@[A-Za-z0-9_-]+(\.[A-Za-z0-9_-]+)+")
_PORTS = {"starttls": 587, "tls": 465, "plain": 25}
_JAPAN = timezone(timedelta(hours=9))
_CLOSING = 421


class SmtpSettings(Model):
    """The password is never a setting: `password_env` names the environment variable that holds it."""

    host: str = Field(pattern=r"^[A-Za-z0-9_.:-]{1,253}$")
    sender: str
    security: Literal["starttls", "tls", "plain"] = "starttls"
    port: int | None = Field(default=None, ge=1, le=65535)
    username: str | None = None
    password_env: str = Field(default="LIFECYCLE_SMTP_PASSWORD", pattern=r"^[A-Za-z_][A-Za-z0-9_]*$")
    ca_file: Path | None = None
    timeout_seconds: int = Field(default=30, ge=1, le=600)

    @field_validator("sender")
    @classmethod
    def _is_a_bare_address(cls, sender: str) -> str:
        if not _ADDRESS.fullmatch(sender):
            raise ValueError("give an address alone, such as billing@example.com")
        return sender

    @model_validator(mode="after")
    def _never_logs_in_without_tls(self) -> Self:
        if self.username and self.security == "plain":
            raise ValueError('security = "plain" would show the password to the network: use starttls or tls')
        return self


class SmtpTransport:
    """Keeps one connection open until `close()`. Give each thread a transport of its own.

    `now` stamps the Date header. Without it, the header has the start of the letter's day in Japan.
    """

    def __init__(self, settings: SmtpSettings, *, now: Callable[[], datetime] | None = None) -> None:
        self.settings = settings
        self._now = now
        self._connection: smtplib.SMTP | None = None
        try:
            self._tls = ssl.create_default_context(cafile=settings.ca_file)
        except OSError as error:
            cause = f"cannot be read as certificates: {error.strerror}"
            raise InputError(Problem(cause, str(settings.ca_file), field="ca_file")) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        if self._connection:
            with suppress(OSError):
                self._connection.quit()
        self._hang_up()

    def send(self, letter: Letter) -> None:
        recipient = _recipient(letter)
        message = self._message(letter, recipient)
        try:
            connection = self._begin(len(message), recipient)
            check_reply("the recipient", *connection.rcpt(recipient), recipient=recipient)
            reply: tuple[int, bytes | str]
            try:
                reply = connection.data(message)
            except smtplib.SMTPDataError as error:
                reply = (error.smtp_code, error.smtp_error)
            check_reply("the message", *reply, recipient=recipient)
        except (TemporaryFailure, PermanentFailure):
            self._abandon_message()
            raise
        except (OSError, UnicodeError) as error:
            self._hang_up()
            failure, cause = _trouble(error)
            raise failure(f"mail server {self.settings.host}: {cause}") from None

    def _begin(self, size: int, recipient: str) -> smtplib.SMTP:
        """Start a message. Nothing has been sent yet, so a connection that went stale is safely replaced."""
        code = _CLOSING
        if self._connection:
            with suppress(OSError):
                code, reply = self._announce(self._connection, size)
        if self._connection is None or code == _CLOSING:
            self._hang_up()
            self._connection = self._connect()
            code, reply = self._announce(self._connection, size)
        check_reply("the message" if code == TOO_LARGE else "the sender", code, reply, recipient=recipient)
        return self._connection

    def _announce(self, connection: smtplib.SMTP, size: int) -> tuple[int, bytes]:
        return connection.mail(self.settings.sender, [f"SIZE={size}"] if connection.has_extn("size") else [])

    def _connect(self) -> smtplib.SMTP:
        settings = self.settings
        password = os.environ.get(settings.password_env, "")
        if settings.username and not password:
            raise SenderFailure(f"no SMTP password: set the environment variable {settings.password_env}")
        host, port, timeout = (
            settings.host,
            settings.port or _PORTS[settings.security],
            settings.timeout_seconds,
        )
        connection = (
            smtplib.SMTP_SSL(host, port, timeout=timeout, context=self._tls)
            if settings.security == "tls"
            else smtplib.SMTP(host, port, timeout=timeout)
        )
        try:
            if settings.security == "starttls":
                connection.starttls(context=self._tls)
            connection.ehlo_or_helo_if_needed()
            if settings.username:
                connection.login(settings.username, password)
        except BaseException:
            connection.close()
            raise
        return connection

    def _abandon_message(self) -> None:
        try:
            if self._connection:
                self._connection.rset()
        except OSError:
            self._hang_up()

    def _hang_up(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def _message(self, letter: Letter, recipient: str) -> bytes:
        # Header text is always encoded, so that nothing in it can be read as a header's own syntax.
        sender = Header(one_line(letter.issuer.name), "utf-8", header_name="From")
        sender.append(f"<{self.settings.sender}>", "us-ascii")
        sent_at = self._now() if self._now else datetime.combine(letter.date, time(), _JAPAN)
        message = _content(letter)
        message["From"] = sender.encode()
        message["To"] = recipient
        message["Subject"] = Header(one_line(letter.subject), "utf-8", header_name="Subject").encode()
        message["Date"] = format_datetime(sent_at)
        message["Message-ID"] = f"<{fingerprint(letter)}@denki-lifecycle.invalid>"
        message["Auto-Submitted"] = "auto-generated"
        return message.as_bytes(policy=compat32.clone(linesep="\r\n", max_line_length=998))


def _content(letter: Letter) -> MIMEMultipart:
    """Every part is in Base64, so no text can be taken for a boundary."""
    forms = (("plain", letter.text), ("html", letter.html))
    texts = [MIMEText(text.replace("\n", "\r\n"), form, "utf-8") for form, text in forms]
    parts = [MIMEMultipart("alternative", "=_text", texts)]
    if not letter.attachments:
        return parts[0]
    whole = MIMEMultipart("mixed", "=_whole", parts)
    for name, content in letter.attachments:
        file = MIMEApplication(content, "pdf")
        file.add_header("Content-Disposition", "attachment", filename=name)
        whole.attach(file)
    return whole


def _recipient(letter: Letter) -> str:
    if not letter.customer.email:
        raise PermanentFailure("the customer has no email address")
    local, _, domain = letter.customer.email.rpartition("@")
    local = re.sub('^"(.*)"$', r"\1", local)
    with suppress(UnicodeError):
        domain = domain.encode("idna").decode()
        if _ADDRESS.fullmatch(f"{local}@{domain}"):
            # Two dots together, or one at either end, are valid only in quotes (RFC 5321 §4.1.2).
            return f'"{local}"@{domain}' if "" in local.split(".") else f"{local}@{domain}"
    raise PermanentFailure("the customer's email address cannot be used: it has unusual characters")


def _trouble(error: OSError | UnicodeError) -> tuple[type[TemporaryFailure], str]:
    """What went wrong with the connection itself. Only a change of settings mends a `SenderFailure`."""
    match error:
        case ssl.SSLCertVerificationError():
            return SenderFailure, f"its certificate is not trusted ({error.verify_message})"
        case smtplib.SMTPResponseException(smtp_code=code):
            what = "login" if isinstance(error, smtplib.SMTPAuthenticationError) else "connection"
            cause = f"the {what} was refused ({code}): {without_addresses(error.smtp_error)}"
            return SenderFailure if code >= 500 else TemporaryFailure, cause
        case smtplib.SMTPNotSupportedError():
            return SenderFailure, str(error)
        case UnicodeError():
            return SenderFailure, "the host, user name or password has characters that SMTP cannot carry"
    return TemporaryFailure, str(error) or type(error).__name__
