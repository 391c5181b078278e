"""Errors as problem+json (RFC 9457), from a route class, so that a host's own handlers stay as they are."""

import datetime
import logging
from collections.abc import Callable, Coroutine, Mapping
from http import HTTPStatus
from traceback import format_tb
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from pydantic import BaseModel

from lifecycle.api.contracts import Refusal
from lifecycle.api.results import DATABASE_UNAVAILABLE
from lifecycle.basics.errors import InputError, LifecycleError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.web.bodies import UnreadableBody, parse_json, read_body
from lifecycle.web.turns import turn_of

MEDIA_TYPE = "application/problem+json"
log = logging.getLogger("lifecycle")


class FieldProblem(BaseModel):
    field: str | None = None
    cause: str


class ProblemDetails(BaseModel):
    """`code` is for programs. A refusal has its clause in `source`, and may have an `earliest` date."""

    title: str
    status: int
    code: str
    detail: str
    source: str | None = None
    earliest: datetime.date | None = None
    errors: list[FieldProblem] | None = None


def problem(
    status: int, code: str, detail: str, *, headers: Mapping[str, str] | None = None, **more: Any
) -> Response:
    body = ProblemDetails(title=HTTPStatus(status).phrase, status=status, code=code, detail=detail, **more)
    return Response(body.model_dump_json(exclude_none=True), status, headers, MEDIA_TYPE)


def problem_of(error: LifecycleError) -> Response:
    match error:
        case _ if isinstance(error, DATABASE_UNAVAILABLE):
            return problem(503, "unavailable", str(error))
        case Refusal():
            return problem(409, error.code, error.message, source=error.source, earliest=error.earliest)
        case UnreadableBody():
            return problem(error.status, error.code, str(error))
        case NotFoundError():
            return problem(404, "not_found", str(error))
        case InputError():
            return _invalid([FieldProblem(field=each.field, cause=each.cause) for each in error.problems])
    return problem(409, "conflict", str(error))


def _invalid(errors: list[FieldProblem]) -> Response:
    detail = "; ".join(": ".join(filter(None, (each.field, each.cause))) for each in errors)
    return problem(422, "invalid", detail, errors=errors)


def log_fault(error: Exception) -> None:
    """The message may quote personal data, so the log gets the type and the place alone."""
    log.error("a request failed: %s\n%s", type(error).__name__, "".join(format_tb(error.__traceback__)))


class _ReadRequest(Request):
    """A request whose body has been read and parsed our way."""

    raw: bytes = b""
    parsed: Any = None

    async def body(self) -> bytes:
        return self.raw

    async def json(self) -> Any:
        return self.parsed


async def _read(request: Request) -> Request:
    read = _ReadRequest(request.scope, request.receive)
    read.raw = await read_body(request)
    if read.raw:
        if request.headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
            raise UnreadableBody(415, "not_json", Message("not_json"))
        read.parsed = parse_json(read.raw)
    return read


class ProblemRoute(APIRoute):
    """What a host's dependency raises, such as its 401, passes through to the host's handlers."""

    async def read(self, request: Request) -> Request:
        return await _read(request)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def answer(request: Request) -> Response:
            try:
                read = await self.read(request)
                async with turn_of(request):
                    return await handle(read)
            except LifecycleError as error:
                return problem_of(error)
            except RequestValidationError as error:
                fields = ((each["loc"][1:] or each["loc"], each["msg"]) for each in error.errors())
                return _invalid([FieldProblem(field=".".join(map(str, at)), cause=why) for at, why in fields])
            except DATABASE_UNAVAILABLE as error:
                log_fault(error)
                return problem(503, "unavailable", Message("unavailable"))

        return answer


class UploadRoute(ProblemRoute):
    """The endpoint reads the body itself, and so only once the host has let the sender in."""

    async def read(self, request: Request) -> Request:
        return request
