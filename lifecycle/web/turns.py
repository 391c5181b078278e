"""Requests that write wait here, so that those who wait for the book never take all of the threads."""

from contextlib import AbstractAsyncContextManager, nullcontext

from anyio import Semaphore
from anyio.lowlevel import RunVar
from starlette.requests import Request

MAX_WRITERS = 16  # of the 40 threads that the server has for requests
_ONLY_READING = ("/search", "/quote", "/estimate", "/sign-in")
_PLACES: RunVar[Semaphore] = RunVar("lifecycle_writers")


def turn_of(request: Request) -> AbstractAsyncContextManager[object]:
    if request.method in ("GET", "HEAD") or request.url.path.endswith(_ONLY_READING):
        return nullcontext()
    if _PLACES.get(None) is None:
        _PLACES.set(Semaphore(MAX_WRITERS))
    return _PLACES.get()
