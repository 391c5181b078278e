"""Who may use `lifecycle serve`: operators and their tokens, with a limit on guessing."""

import secrets
from collections import deque
from collections.abc import Callable, Mapping
from hashlib import sha256
from threading import Lock
from time import monotonic
from typing import NamedTuple

from fastapi import HTTPException, Request

from lifecycle.api.deployment import OperatorSettings, Role
from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.messages import Message

TOKEN_VARIABLE = "LIFECYCLE_TOKEN"
DEFAULT_NAME = "operator"
MIN_TOKEN_LENGTH = 16
MAX_FAILURES, FAILURE_SECONDS = 10, 60  # from one address
_MAX_ADDRESSES = 10_000


class Operator(NamedTuple):
    name: str
    role: Role

    @property
    def can_write(self) -> bool:
        return self.role == "write"


def digest_of(token: str) -> bytes:
    return sha256(token.encode(errors="replace")).digest()


def operators_of(
    settings: Mapping[str, OperatorSettings], environment: Mapping[str, str]
) -> dict[bytes, Operator]:
    """By the hash of each one's token. LIFECYCLE_TOKEN adds a writer called `operator`."""
    named = list(settings.items())
    if TOKEN_VARIABLE in environment and all(each.token_env != TOKEN_VARIABLE for each in settings.values()):
        named.append((DEFAULT_NAME, OperatorSettings(role="write", token_env=TOKEN_VARIABLE)))
    operators: dict[bytes, Operator] = {}
    for name, each in named:
        token = environment.get(each.token_env or "", "").strip()
        if each.token_env and not (len(token) >= MIN_TOKEN_LENGTH and token.isascii()):
            cause = Message("short_token", name=name, least=MIN_TOKEN_LENGTH)
            raise InputError(Problem(cause, field=each.token_env))
        digest = bytes.fromhex(each.token_sha256) if each.token_sha256 else digest_of(token)
        if digest in operators:
            raise InputError(Message("shared_token", one=operators[digest].name, other=name))
        operators[digest] = Operator(name, each.role)
    return operators


class Authenticator:
    """`link_token` is one made up for this process. It alone may come in a URL."""

    def __init__(
        self,
        operators: Mapping[bytes, Operator],
        *,
        seconds: Callable[[], float] = monotonic,
    ) -> None:
        self.link_token = None if operators else secrets.token_urlsafe(24)
        self.seconds = seconds
        self._operators = dict(operators)
        if self.link_token:
            self._operators[digest_of(self.link_token)] = Operator(DEFAULT_NAME, "write")
        self._failures: dict[str, deque[float]] = {}
        self._lock = Lock()

    def authenticate(self, request: Request, token: str) -> Operator:
        """The token's operator, or 401. An address that keeps failing gets 429, whatever it sends."""
        address, digest = request.client.host if request.client else "", digest_of(token)
        with self._lock:
            failures = self._failures.get(address) or deque(maxlen=MAX_FAILURES)
            if len(failures) == MAX_FAILURES and (wait := failures[0] + FAILURE_SECONDS - self.seconds()) > 0:
                raise HTTPException(429, Message("too_many_tokens"), {"Retry-After": str(int(wait) + 1)})
            found = [who for known, who in self._operators.items() if secrets.compare_digest(known, digest)]
            if token and found:
                request.state.operator = found[0].name
                return found[0]
            if token:
                failures.append(self.seconds())
                self._failures[address] = failures
                if len(self._failures) > _MAX_ADDRESSES:
                    del self._failures[next(iter(self._failures))]
        raise HTTPException(401, Message("token_needed"), {"WWW-Authenticate": "Bearer"})
