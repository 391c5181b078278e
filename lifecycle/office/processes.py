"""Making the most of the processor: other cores for a long job's batches, and no needless collecting.

`multiprocessing` would either fork a host's threads or run its main module again, so the helpers are plain
child processes, which take pickled calls on their input and give the results on their output.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import weakref
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from importlib import import_module
from itertools import islice
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TypeVar

MOST_CORES = 8  # each process takes up to 300 MB
IDLE_SECONDS = 30  # after which a helper ends
_QUEUED = 3  # for each helper, so that it need not wait while this process works a batch itself
_PIPE_BYTES = 2**20  # the most that Linux allows as a rule. Each time it fills, a thread waits its turn
B = TypeVar("B")
T = TypeVar("T")


def cores() -> int:
    """How many to use. There is one where Python is frozen, or is part of another program."""
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        return 1
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MOST_CORES)


class Crew:
    """A helper for each further core. They stay for the next job, since starting takes a second.

    A helper gets no work until it has imported the module `preload`.
    """

    def __init__(self, preload: str = __name__) -> None:
        self._preload = preload
        self._helpers: list[Helper] = []
        self._lock = threading.Lock()
        weakref.finalize(self, _dismiss, self._helpers)

    def dismiss(self) -> None:
        _dismiss(self._helpers)

    def call_up(self) -> list["Helper"]:
        with self._lock, suppress(OSError):  # without helpers the work only takes longer
            self._helpers[:] = (each for each in self._helpers if each.is_alive)
            while len(self._helpers) < cores() - 1:
                self._helpers.append(Helper(self._preload))
        return list(self._helpers)

    def map(
        self, work: Callable[[B], T], batches: Iterable[B], *, elsewhere: Callable[[B], T] | None = None
    ) -> Generator[tuple[B, T], None, None]:
        """Each batch with its result, in order. This process works those for which no helper is free.

        It also works again any that a helper fails at, and so meets any error itself. `elsewhere` is the
        form of `work` for a helper, if `work` cannot be pickled.
        """
        ahead = deque[tuple[B, Future[T | None]]]()

        def first() -> tuple[B, T]:
            batch, coming = ahead.popleft()
            return batch, work(batch) if (result := coming.result()) is None else result

        try:
            for count, (batch, to_follow) in enumerate(_looking_ahead(batches)):
                if not count and to_follow == _QUEUED:  # a shorter job is over before a helper has started
                    self.call_up()
                # Towards the end a helper gets less, so that all finish together.
                if (coming := self.offer(elsewhere or work, batch, queued=max(to_follow, 1))) is None:
                    coming = Future()
                    coming.set_result(work(batch))
                ahead.append((batch, coming))
                while ahead and (ahead[0][1].done() or len(ahead) > _QUEUED * (len(self._helpers) + 3)):
                    yield first()
            while ahead:
                yield first()
        finally:
            wait([coming for _, coming in ahead])  # so that nothing goes on behind the caller's back

    def offer(self, work: Callable[[B], T], batch: B, *, queued: int = _QUEUED) -> Future[T | None] | None:
        """Give it to a helper that has fewer batches `queued`, if there is one."""
        free = [each for each in list(self._helpers) if each.is_ready and each.queued < queued]
        return min(free, key=lambda each: each.queued).submit(work, batch) if free else None


def _looking_ahead(batches: Iterable[B]) -> Iterator[tuple[B, int]]:
    """Each with how many follow it, counting no further than a helper's queue."""
    rest = iter(batches)
    seen = deque(islice(rest, _QUEUED + 1))
    while seen:
        yield seen.popleft(), len(seen)
        seen += islice(rest, 1)


class Helper:
    def __init__(self, preload: str = __name__) -> None:
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
        pipe, command = subprocess.PIPE, [sys.executable, "-P", "-m", __name__]
        self._child = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
        )
        with suppress(ImportError, AttributeError, OSError):
            import fcntl

            for end in filter(None, (self._child.stdin, self._child.stdout)):
                fcntl.fcntl(end, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        self._calls, self._awaited = SimpleQueue[bytes | None](), deque[Future[Any]]()
        self._lock, self._parent, self._has_ended = threading.Lock(), os.getpid(), False
        self.started = self.submit(_load, preload)
        for serve in (self._send, self._receive):
            threading.Thread(target=serve, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        """A process that was forked from its parent has its pipes, but not the threads that serve them."""
        return not self._has_ended and self._parent == os.getpid()

    @property
    def is_ready(self) -> bool:
        return self.is_alive and self.started.done()

    @property
    def queued(self) -> int:
        return len(self._awaited)

    def submit(self, function: Callable[[B], T], argument: B) -> Future[T | None]:
        """The result is None after any failure."""
        call, coming = None, Future[T | None]()
        with suppress(Exception):
            call = pickle.dumps(pickle.dumps((function, argument)))  # twice, so a bad one can be skipped
        with self._lock:
            if call is None or self._has_ended:
                coming.set_result(None)
            else:
                self._awaited.append(coming)
                self._calls.put(call)
        return coming

    def end(self) -> None:
        if self._parent == os.getpid():
            self._child.kill()  # it has nothing to save, and an orderly exit takes a while
            self._child.wait()

    def _send(self) -> None:
        assert self._child.stdin
        with suppress(OSError), self._child.stdin as calls:
            while call := self._calls.get():
                calls.write(call)
                calls.flush()

    def _receive(self) -> None:
        assert self._child.stdout
        with suppress(Exception), self._child.stdout as results:  # until it ends
            while True:
                result = pickle.load(results)
                self._awaited.popleft().set_result(result)
        self.end()
        with self._lock:
            self._has_ended = True
            self._calls.put(None)
            while self._awaited:
                self._awaited.popleft().set_result(None)


def _dismiss(helpers: list[Helper]) -> None:
    while helpers:
        helpers.pop().end()


@contextmanager
def collector_paused() -> Iterator[None]:
    """A batch frees what it makes, and looking through that for cycles would take a tenth of its time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _load(module: str) -> None:
    import_module(module)
    gc.freeze()


def _serve() -> None:
    """Until it is idle, or the input ends, as it does if the parent dies."""
    results, sys.stdout = sys.stdout.buffer, sys.stderr
    while True:
        idle = threading.Timer(IDLE_SECONDS, os._exit, [0])
        idle.daemon = True
        idle.start()
        call, result = pickle.load(sys.stdin.buffer), pickle.dumps(None)
        idle.cancel()
        with suppress(Exception), collector_paused():
            function, argument = pickle.loads(call)
            result = pickle.dumps(function(argument))
        results.write(result)
        results.flush()


if __name__ == "__main__":
    _serve()
