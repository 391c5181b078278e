"""What every request to `lifecycle serve` passes: the check of its Host, safe headers, and the log."""

import logging
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as AsgiMessage

from lifecycle.basics.messages import Message
from lifecycle.web.problems import log_fault, problem

LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
log = logging.getLogger("lifecycle.access")


class Guard:
    def __init__(self, app: ASGIApp, *, hosts: Collection[str]) -> None:
        self._app = app
        self._hosts = {*LOOPBACK_NAMES, *map(str.lower, hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        status, state = 0, scope.setdefault("state", {})

        async def send_guarded(message: AsgiMessage) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, headers = message["status"], MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        # A page elsewhere can point its own name at this machine, and would then be our origin.
        foreign = problem(400, "foreign_host", Message("foreign_host"))
        try:
            await (self._app if _host_of(scope) in self._hosts else foreign)(scope, receive, send_guarded)
        except Exception as error:
            log_fault(error)
            if not status:
                await problem(500, "fault", Message("fault"))(scope, receive, send_guarded)
        # Never the query, nor a path that no route took: either could hold anything that was typed.
        path = ascii(scope["path"])[1:-1] if status < 400 else getattr(scope.get("route"), "path", "-")
        log.info("%s %s %s %d", state.get("operator", "-"), scope["method"], path, status)


def _host_of(scope: Scope) -> str | None:
    try:
        return urlsplit(f"//{Headers(scope=scope).get('host', '')}").hostname
    except ValueError:
        return None
