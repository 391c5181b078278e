"""Reading a request's body: within limits, and with its numbers exact."""

import json
from collections.abc import AsyncIterator
from decimal import Decimal
from typing import Any

from starlette.requests import ClientDisconnect, Request

from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message

MAX_BODY_BYTES = 1_000_000  # a year of half-hours takes a fifth of this
MAX_NESTING = 10
_MAX_DIGITS = 40


class UnreadableBody(InputError):
    def __init__(self, status: int, code: str, cause: str) -> None:
        super().__init__(cause)
        self.status = status
        self.code = code


async def read_body(request: Request) -> bytes:
    return b"".join([piece async for piece in pieces_of_body(request, MAX_BODY_BYTES)])


async def pieces_of_body(request: Request, most: int) -> AsyncIterator[bytes]:
    too_large = UnreadableBody(413, "too_large", Message("body_too_large", most=most))
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and Decimal(declared) > most:
        raise too_large
    size = 0
    try:
        async for chunk in request.stream():
            size += len(chunk)
            if size > most:
                raise too_large
            yield chunk
    except ClientDisconnect:
        raise _malformed(Message("body_cut_short")) from None


def parse_json(body: bytes) -> Any:
    try:
        value = json.loads(
            body.decode("utf-8-sig"),
            parse_float=_number,
            parse_int=lambda text: int(_number(text)),
            parse_constant=_number,
            object_pairs_hook=_object,
        )
        _check(value, 1)
    except UnicodeError:
        raise _malformed(Message("body_not_utf8")) from None
    except json.JSONDecodeError as error:
        raise _malformed(
            Message("bad_json", cause=error.msg, line=error.lineno, column=error.colno)
        ) from None
    except RecursionError:
        raise _malformed(Message("json_too_deep", most=MAX_NESTING)) from None
    return value


def _malformed(cause: str) -> UnreadableBody:
    return UnreadableBody(400, "malformed", cause)


def _number(text: str) -> Decimal:
    """Turning 1e999999999 into an integer would take all day."""
    exponent = text.lower().partition("e")[2]
    if len(text) > _MAX_DIGITS or abs(int(exponent or 0)) > _MAX_DIGITS or not Decimal(text).is_finite():
        raise _malformed(Message("json_number", text=text[:_MAX_DIGITS], most=_MAX_DIGITS))
    return Decimal(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise _malformed(Message("key_twice", key=key[:40]))
        members[key] = value
    return members


def _check(value: Any, depth: int) -> None:
    if isinstance(value, str):
        value.encode()  # JSON can spell half a surrogate pair, which nothing else can hold
    elif isinstance(value, dict | list):
        if depth > MAX_NESTING:
            raise RecursionError
        for each in (*value, *value.values()) if isinstance(value, dict) else value:
            _check(each, depth + 1)
