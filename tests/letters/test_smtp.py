"""Against a real SMTP server, which each test starts on the loopback address."""

import smtplib
import socket
import ssl
from contextlib import ExitStack
from datetime import UTC, datetime
from email import message_from_bytes, policy

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from lifecycle.basics.errors import InputError, LifecycleError
from lifecycle.contract.core.customer import Customer
from lifecycle.letters.issuer import SAMPLE_ISSUER
from lifecycle.letters.smtp import SmtpSettings, SmtpTransport
from lifecycle.letters.smtp_replies import check_reply
from lifecycle.letters.transports import Attachment, PermanentFailure, SenderFailure, TemporaryFailure
from tests.letters.support import letter

LOOPBACK = "127.0.0.1"
SENDER = "billing@example.com"
AUTHORITY = trustme.CA()


class Mailbox:
    """Keeps what arrives. A reply put in `refusals` is given once, to that command."""

    def __init__(self):
        self.envelopes, self.sessions, self.refusals = [], [], {}

    async def handle_MAIL(self, server, session, envelope, address, options):
        if "MAIL" not in self.refusals:
            envelope.mail_from = address
        return self.refusals.pop("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.refusals.pop("RCPT", "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if "DATA" not in self.refusals:
            self.envelopes.append(envelope)
            self.sessions.append((session, server.transport.get_extra_info("ssl_object") is not None))
        return self.refusals.pop("DATA", "250 OK")

    @property
    def messages(self):
        return [message_from_bytes(each.content, policy=policy.default) for each in self.envelopes]


class Post:
    """A server and the transports aimed at it."""

    def __init__(self, stack, ca_file):
        self.stack, self.ca_file, self.mailbox, self.server = stack, ca_file, Mailbox(), None
        with socket.create_server((LOOPBACK, 0)) as probe:
            self.port = probe.getsockname()[1]
        stack.callback(self.stop)

    def start(self, security="starttls", certified=LOOPBACK, **options):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        AUTHORITY.issue_cert(certified).configure_cert(context)
        options |= {"starttls": {"tls_context": context}, "tls": {"ssl_context": context}, "plain": {}}[
            security
        ]
        self.server = Controller(self.mailbox, hostname=LOOPBACK, port=self.port, **options)
        self.server.start()

    def stop(self):
        if self.server:
            self.server.stop()
        self.server = None

    def transport(self, now=None, **given):
        usual = {"host": LOOPBACK, "port": self.port, "sender": SENDER, "ca_file": self.ca_file}
        settings = SmtpSettings(**usual | given, timeout_seconds=5)
        return self.stack.enter_context(SmtpTransport(settings, now=now))


@pytest.fixture
def post(tmp_path):
    AUTHORITY.cert_pem.write_to_path(tmp_path / "ca.pem")
    with ExitStack() as stack:
        yield Post(stack, tmp_path / "ca.pem")


@pytest.mark.parametrize("security", ["starttls", "tls", "plain"])
def test_a_letter_arrives_as_it_was_written(post, security):
    post.start(security)
    post.transport(security=security).send(letter())
    (message,) = post.mailbox.messages
    assert (post.mailbox.envelopes[0].mail_from, message["To"]) == (SENDER, "taro@example.com")
    assert message["From"] == f"見本電力株式会社（架空） <{SENDER}>"
    assert message["Subject"] == "電気料金等ご請求書"
    assert message["Date"] == "Tue, 10 Dec 2024 00:00:00 +0900"
    assert message.get_body("plain").get_content().splitlines() == [
        "見本　太郎 様",
        ".",
        "ご請求いたします。",
    ]
    assert "ご請求いたします。</p>" in message.get_body("html").get_content()
    assert post.mailbox.sessions[0][1] == (security != "plain")


def test_a_pdf_goes_as_an_attachment(post):
    post.start()
    post.transport().send(letter(attachments=(Attachment("receipt.pdf", b"%PDF\x00\xff"),)))
    (file,) = post.mailbox.messages[0].iter_attachments()
    assert (file.get_filename(), file.get_content()) == ("receipt.pdf", b"%PDF\x00\xff")


def test_the_message_id_follows_the_letters_id_alone(post):
    post.start()
    post.transport().send(letter(id="a"))
    later = post.transport(sender="other@example.org", now=lambda: datetime(2025, 1, 1, tzinfo=UTC))
    later.send(letter(id="a", subject="再送"))
    later.send(letter(id="b"))
    first, again, other = post.mailbox.messages
    assert first["Message-ID"] == again["Message-ID"] != other["Message-ID"]
    assert again["Date"] == "Wed, 01 Jan 2025 00:00:00 +0000"


def test_one_connection_serves_until_it_is_closed(post):
    post.start()
    transport = post.transport()
    transport.send(letter())
    transport.send(letter())
    transport.close()
    transport.send(letter())
    first, second, third = (session for session, _ in post.mailbox.sessions)
    assert first is second is not third


def test_a_server_that_is_down_is_temporary_and_one_that_restarted_is_no_failure(post):
    transport = post.transport()
    for _ in range(2):
        post.start()
        transport.send(letter())
        post.stop()
    with pytest.raises(TemporaryFailure):
        transport.send(letter())
    assert len(post.mailbox.messages) == 2


@pytest.mark.parametrize(
    ("command", "code", "failure"),
    [
        ("MAIL", "451 4.3.0", TemporaryFailure),
        ("MAIL", "550 5.7.1", SenderFailure),
        ("RCPT", "450 4.2.0", TemporaryFailure),
        ("RCPT", "530 5.7.0", SenderFailure),
        ("RCPT", "550 5.1.1", PermanentFailure),
        ("DATA", "452 4.3.1", TemporaryFailure),
        ("DATA", "554 5.6.0", PermanentFailure),
    ],
)
def test_a_refusal_keeps_its_code_drops_the_address_and_spares_the_next_letter(post, command, code, failure):
    post.start()
    transport = post.transport()
    post.mailbox.refusals[command] = f"{code} <taro@example.com> refused"
    with pytest.raises(failure, match=code) as caught:
        transport.send(letter())
    assert type(caught.value) is failure and "taro" not in str(caught.value)
    transport.send(letter(customer=Customer(email="hanako@example.com")))
    assert [envelope.rcpt_tos for envelope in post.mailbox.envelopes] == [["hanako@example.com"]]


@pytest.mark.parametrize(
    ("reply", "failure"),
    [
        ("554 5.7.1 Relay access denied", SenderFailure),
        ("454 4.7.1 Relay access denied", SenderFailure),
        ("550 relay not permitted", SenderFailure),
        ("550 5.4.5 Daily user sending quota exceeded", SenderFailure),
        ("550 5.4.5", SenderFailure),
        ("554 5.2.0 SubmissionQuotaExceededException", SenderFailure),
        ("550 5.7.26 Rejected by the domain's DMARC policy", SenderFailure),
        ("554 Your host is on a blacklist", SenderFailure),
        ("550 5.1.0 Sender address rejected: User unknown", SenderFailure),
        ("553 5.1.8 Domain not found", SenderFailure),
        ("550 5.1.1 User unknown in relay recipient table", PermanentFailure),
        ("550 5.7.1 No such user", PermanentFailure),
        ("550 Unknown user", PermanentFailure),
        ("550 <sender@example.com> was rejected", PermanentFailure),
        ("552 5.2.2 Mailbox is over its quota", PermanentFailure),
        ("552 Message is over the size limit", PermanentFailure),
        ("550 5.4.1 Recipient address rejected: Access denied", PermanentFailure),
        ("452 4.2.2 Over quota", TemporaryFailure),
        ("451 4.7.1 Sender greylisted by policy", TemporaryFailure),
    ],
)
def test_the_senders_fault_is_told_from_the_addresss(reply, failure):
    for what in ("the recipient", "the message"):
        with pytest.raises(LifecycleError) as caught:
            check_reply(what, int(reply[:3]), reply[4:].encode(), recipient="taro@example.com")
        assert type(caught.value) is failure


def test_a_senders_failure_has_the_servers_words_and_no_address(post):
    post.start()
    post.mailbox.refusals["RCPT"] = "554-5.7.1 <taro@example.com>: Relay access denied\r\n554 for Taro"
    with pytest.raises(SenderFailure) as caught:
        post.transport().send(letter())
    assert str(caught.value) == (
        "the mail server refused the recipient (554 5.7.1): [address] Relay access denied for [address]"
    )


def test_an_old_mobile_address_goes_in_quotes(post, monkeypatch):
    post.start()
    transport, commands = post.transport(), []
    mailboxes = {"a..b": '"a..b"', "a.": '"a."', ".a": '".a"', '"a..b"': '"a..b"', "a.b": "a.b"}
    put = smtplib.SMTP.putcmd  # the server takes the quotes off before its handler sees them
    monkeypatch.setattr(
        smtplib.SMTP, "putcmd", lambda self, *words: commands.append(words) or put(self, *words)
    )
    for mailbox in mailboxes:
        transport.send(letter(customer=Customer(email=f"{mailbox}@example.com")))
    assert [words[1] for words in commands if words[0] == "rcpt"] == [
        f"TO:<{each}@example.com>" for each in mailboxes.values()
    ]
    for envelope, each in zip(post.mailbox.envelopes, mailboxes.values(), strict=True):
        assert f"To: {each}@example.com".encode() in envelope.content


@pytest.mark.parametrize(
    ("server", "client", "cause"),
    [
        ({}, {"ca_file": None}, "not trusted"),
        ({"certified": "mail.example.com"}, {}, "not trusted"),
        ({"security": "tls"}, {"security": "tls", "ca_file": None}, "not trusted"),
        ({"security": "plain"}, {}, "STARTTLS"),
    ],
)
def test_nothing_is_sent_without_tls_that_can_be_trusted(post, server, client, cause):
    post.start(**server)
    with pytest.raises(SenderFailure, match=cause):
        post.transport(**client).send(letter())
    assert post.mailbox.messages == []


def test_the_password_comes_from_the_environment_and_trouble_with_it_is_the_senders(post, monkeypatch):
    def check(server, session, envelope, mechanism, login):
        return AuthResult(success=tuple(login) == (b"office", b"right"), handled=False)

    post.start(authenticator=check, auth_required=True)
    transport = post.transport(username="office", password_env="TEST_SMTP_PASSWORD")
    for password, cause in (
        ("", "TEST_SMTP_PASSWORD"),
        ("wrong", "login was refused"),
        ("合言葉", "cannot carry"),
    ):
        monkeypatch.setenv("TEST_SMTP_PASSWORD", password)
        with pytest.raises(SenderFailure, match=cause):
            transport.send(letter())
    monkeypatch.setenv("TEST_SMTP_PASSWORD", "right")
    transport.send(letter())
    assert len(post.mailbox.messages) == 1


@pytest.mark.parametrize("email", ["", "太郎@example.com", "a@example.com>\r\nRCPT TO:<b@example.com"])
def test_a_missing_or_unusable_address_is_permanent(post, email):
    post.start()
    with pytest.raises(PermanentFailure, match="email address"):
        post.transport().send(letter(customer=Customer.model_construct(email=email)))
    assert post.mailbox.messages == []


@pytest.mark.parametrize(
    "text",
    ["件名\r\nBcc: b@example.com", "=?utf-8?q?a=0ABcc:_b@example.com?=", 'a", <b@example.com>', "長" * 400],
)
def test_no_text_can_add_a_header_or_an_address(post, text):
    post.start()
    post.transport().send(letter(subject=text, issuer=SAMPLE_ISSUER.model_copy(update={"name": text})))
    (message,) = post.mailbox.messages
    assert message["Subject"] == text.replace("\r\n", " ") and "Bcc" not in message
    assert [address.addr_spec for address in message["From"].addresses] == [SENDER]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"sender": SENDER}, "host"),
        ({"host": LOOPBACK, "sender": f"{SENDER}\n"}, "an address alone"),
        ({"host": LOOPBACK, "sender": SENDER, "password": "secret"}, "password"),
        (
            {"host": LOOPBACK, "sender": SENDER, "security": "plain", "username": "office"},
            "show the password",
        ),
    ],
)
def test_unsafe_settings_are_refused(fields, cause):
    with pytest.raises(ValueError, match=cause):
        SmtpSettings(**fields)


def test_a_ca_file_that_cannot_be_read_is_named(post, tmp_path):
    with pytest.raises(InputError, match=r"absent\.pem"):
        post.transport(ca_file=tmp_path / "absent.pem")
