"""Whose fault a mail server's refusal is: the sender's, the address's, or nobody's for long."""

import re

from lifecycle.letters.transports import PermanentFailure, SenderFailure, TemporaryFailure

MAX_WORDS_LENGTH = 300
TOO_LARGE = 552
_LOGIN_TROUBLE = (530, 534, 535, 538)
_STATUS = re.compile(r"[245]\.[0-9]{1,3}\.[0-9]{1,3}")  # RFC 3463
# A bad sender's address, the server's own set-up, a sending quota, the protocol, and policy.
_SENDERS_STATUS = re.compile(r"5\.(1\.[78]|3\.[0235]|4\.5|5\.[15]|7\.[0-9]+)")
# Many servers give no status or a vague one, so their words decide first.
_ABOUT_THE_MAILBOX = re.compile(
    r"(unknown|no such|invalid) (user|recipient|mailbox)|(user|recipient|mailbox) (is )?(unknown|not found)"
    r"|mailbox.{0,20}(full|quota)|over ?quota|(user|account|mailbox).{0,40}does not exist"
)
_ABOUT_THE_SENDER = re.compile(r"relay|sender|sending|submission|daily|authenticat|not verified|send ?as")
_ABOUT_POLICY = re.compile(r"quota|limit|policy|spam|block|blacklist|reputation|spf|dkim|dmarc")


def check_reply(what: str, code: int, reply: bytes | str, *, recipient: str) -> None:
    """Raise unless the server agreed to `what`: the sender, the recipient or the message."""
    if 200 <= code < 300:
        return
    words = without_addresses(reply, recipient=recipient)
    status = found[0] if (found := _STATUS.match(words)) else ""
    refused = f"the mail server refused {what} ({f'{code} {status}'.strip()})"
    if _is_the_senders_fault(what, code, status, words.lower()):
        raise SenderFailure(f"{refused}: {words.removeprefix(status).strip()}".removesuffix(": "))
    # What a server says of a mailbox may be about its owner, so only the codes are kept.
    raise (PermanentFailure if code >= 500 else TemporaryFailure)(refused)


def without_addresses(reply: bytes | str, *, recipient: str = "") -> str:
    """The server's words on one line. The recipient's own name for their mailbox goes too."""
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    text = re.sub(r"[^\s@]*@\S*", "[address]", "".join(c if c.isprintable() else " " for c in text[:2000]))
    if mailbox := recipient.rpartition("@")[0].strip('"'):
        text = re.sub(rf"(?i)(?<![\w.\[]){re.escape(mailbox)}(?!\w|\.\w)", "[address]", text)
    return " ".join(text.split())[:MAX_WORDS_LENGTH]


def _is_the_senders_fault(what: str, code: int, status: str, words: str) -> bool:
    if code in _LOGIN_TROUBLE:
        return True
    if code < 500:  # greylisting speaks of policy and senders too, and passes by itself
        return not status.startswith("4.2.") and bool(
            re.search(r"relay\w* .*denied|(sending|daily) quota", words)
        )
    if what == "the sender":
        return True
    if status in ("5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10", "5.2.3", "5.3.4"):  # the address, or the size
        return False
    if _ABOUT_THE_MAILBOX.search(words) and not re.search("sender|sending", words):
        return False
    if _ABOUT_THE_SENDER.search(words) or _SENDERS_STATUS.fullmatch(status):
        return True
    is_vague = status in ("", "5.0.0", "5.2.0") and code != TOO_LARGE
    return is_vague and bool(_ABOUT_POLICY.search(words))
