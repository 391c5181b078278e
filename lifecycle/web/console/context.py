"""What every page shares: the session, the defence against forged forms, and errors as pages."""

import secrets
from collections.abc import Callable, Coroutine, Iterable
from dataclasses import dataclass, field
from datetime import date
from threading import Lock
from typing import Annotated, Any
from urllib.parse import parse_qsl, urlsplit

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import RedirectResponse, StreamingResponse
from fastapi.routing import APIRoute
from pydantic import TypeAdapter, ValidationError

from lifecycle.api.backoffice import BackOffice
from lifecycle.api.results import DATABASE_UNAVAILABLE
from lifecycle.basics.errors import InputError, LifecycleError
from lifecycle.basics.fields import CONTRACT_ID, Day
from lifecycle.basics.messages import Message
from lifecycle.web.access import Authenticator, Operator, digest_of
from lifecycle.web.bodies import read_body
from lifecycle.web.console.jobs import Done, Jobs, Work
from lifecycle.web.console.rendering import render
from lifecycle.web.problems import log_fault, problem_of
from lifecycle.web.turns import turn_of

SESSION_SECONDS = 12 * 3600
PAGE_SIZE = 50
WAIT_SECONDS = 0.2  # work that takes longer gets a page that shows its progress
_MAX_SESSIONS = 1000
_MAX_FIELDS = 200
AfterId = Annotated[str, Query(pattern=f"^({CONTRACT_ID})?$")]
Serial = Annotated[int, Path(ge=1, lt=2**31)]
Offset = Annotated[int, Query(ge=0, lt=2**31)]


@dataclass
class Session:
    operator: Operator
    expires: float
    csrf: str = field(default_factory=secrets.token_urlsafe)
    message: str = ""  # for the next page
    awaited: int = 0  # the job whose end leads on to another page
    searches: dict[str, str] = field(default_factory=dict)  # by a key that can stand in a URL


class Console:
    """One server's book, operators and sessions. Sessions are kept in memory, and end with the process."""

    def __init__(self, office: BackOffice, authenticator: Authenticator) -> None:
        self.office = office
        self.authenticator = authenticator
        self.jobs = Jobs(office.clock)
        self._sessions: dict[bytes, Session] = {}
        self._lock = Lock()

    def sign_in(self, operator: Operator) -> str:
        """Returns the cookie's value."""
        secret, now = secrets.token_urlsafe(), self.authenticator.seconds()
        with self._lock:
            live = [(key, each) for key, each in self._sessions.items() if each.expires > now]
            self._sessions = dict(live[-_MAX_SESSIONS:])
            self._sessions[digest_of(secret)] = Session(operator, now + SESSION_SECONDS)
        return secret

    def session_of(self, request: Request) -> Session | None:
        session = self._sessions.get(digest_of(request.cookies.get(cookie_name(request), "")))
        return session if session and session.expires > self.authenticator.seconds() else None


def cookie_name(request: Request) -> str:
    """Browsers share cookies among ports, and two books may be served side by side."""
    return f"lifecycle_{(request.scope.get('server') or ('', 0))[1]}"


@dataclass
class PageContext:
    """One request of a signed-in operator. `form` is what was posted."""

    office: BackOffice
    jobs: Jobs
    session: Session
    form: dict[str, str]

    @property
    def name(self) -> str:
        return self.session.operator.name

    def must_be_a_writer(self) -> None:
        if not self.session.operator.can_write:
            raise HTTPException(403)

    def page(self, template: str, **values: Any) -> Response:
        frame: dict[str, Any] = {"today": self.office.today(), "is_sandbox": self.office.is_sandbox()}
        frame["is_shadow"] = self.office.is_shadow()
        frame["running"] = self.jobs.running()
        message, self.session.message = self.session.message, ""
        return render(template, session=self.session, message=message, **frame, **values)

    def go_to(self, path: str, message: str = "") -> Response:
        self.session.message = message
        return RedirectResponse(path, 303)

    def start(self, title: str, work: Work, *, back: str) -> Response:
        job = self.jobs.start(title, work, by=self.name, back=back)
        if job.finished.wait(WAIT_SECONDS) and isinstance(job.outcome, Done):
            return self.go_to(job.outcome.path, job.outcome.message)
        self.session.awaited = job.id
        return self.go_to(f"/jobs/{job.id}")

    def day(self, name: str) -> date | None:
        try:
            return TypeAdapter(Day).validate_python(self.form[name]) if self.form.get(name) else None
        except ValidationError:
            raise InputError(Message("bad_day_in_form")) from None

    def needed_day(self, name: str) -> date:
        if day := self.day(name):
            return day
        raise InputError(Message("bad_day_in_form"))


def download(pieces: Iterable[bytes], name: str, media_type: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return StreamingResponse(iter(pieces), headers=headers, media_type=media_type)


def _must_be_from_our_pages(request: Request) -> None:
    site, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
    try:
        own_origin = origin is None or urlsplit(origin).netloc == request.headers.get("host")
    except ValueError:
        raise HTTPException(400) from None
    if not (site in ("same-origin", "none") if site else own_origin):
        raise HTTPException(403)


async def posted_form(request: Request) -> dict[str, str]:
    """The fields of a form, if the browser says that it came from one of our own pages."""
    _must_be_from_our_pages(request)
    try:
        body = (await read_body(request)).decode()
        return dict(parse_qsl(body, keep_blank_values=True, errors="strict", max_num_fields=_MAX_FIELDS))
    except ValueError:
        raise HTTPException(400) from None


def session_for(request: Request) -> Session:
    session: Session | None = request.app.state.console.session_of(request)
    if session is None:
        raise HTTPException(401)
    request.state.operator = session.operator.name
    if request.method == "POST":
        _must_be_from_our_pages(request)
    return session


def context_of(request: Request, form: dict[str, str]) -> PageContext:
    console, session = request.app.state.console, session_for(request)
    token = form.pop("csrf", "").encode()
    if request.method == "POST" and not secrets.compare_digest(token, session.csrf.encode()):
        raise HTTPException(403)
    return PageContext(console.office, console.jobs, session, form)


async def _signed_in(request: Request) -> PageContext:
    session_for(request)
    return context_of(request, await posted_form(request) if request.method == "POST" else {})


def _signed_in_writer(context: Annotated[PageContext, Depends(_signed_in)]) -> PageContext:
    context.must_be_a_writer()
    return context


Reader = Annotated[PageContext, Depends(_signed_in)]
Writer = Annotated[PageContext, Depends(_signed_in_writer)]


def error_page(request: Request, status: int, detail: str = "") -> Response:
    if status == 401:
        return RedirectResponse("/sign-in", 303)
    session = request.app.state.console.session_of(request)
    return render("error", status=status, code=status, detail=detail, session=session, message="")


class _PageRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def answer(request: Request) -> Response:
            try:
                async with turn_of(request):
                    return await handle(request)
            except LifecycleError as error:
                return error_page(request, problem_of(error).status_code, error.japanese)
            except RequestValidationError:
                return error_page(request, 404)
            except DATABASE_UNAVAILABLE as error:
                log_fault(error)
                return error_page(request, 503)

        return answer


def router() -> APIRouter:
    return APIRouter(route_class=_PageRoute)
