"""Making the most of the processor: other cores for work that changes nothing, and no needless collecting.

`multiprocessing` would either fork a host's threads or run its main module again, so these are plain
child processes, which take a pickled call on their input and give its result on their output.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import ParamSpec, TypeVar

MOST_CORES = 8  # each process takes up to 300 MB
P = ParamSpec("P")
T = TypeVar("T")


def cores() -> int:
    """How many to use. There is one where Python is frozen, or is part of another program."""
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        return 1
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MOST_CORES)


class Processes(ExitStack):
    """Up to `count` of them, each started when it is first needed."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self._threads, self._own = ThreadPoolExecutor(count), threading.local()
        self._children = self.enter_context(ExitStack())
        self.callback(self._threads.shutdown, cancel_futures=True)

    def submit(self, function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> Future[T | None]:
        """The result is None after any failure. The caller then does the work itself, and meets any error."""
        return self._threads.submit(self._call, (function, args, kwargs))

    def _call(self, call: object) -> T | None:
        with suppress(Exception):
            if not hasattr(self._own, "child"):
                self._own.child = self._children.enter_context(_child())
            child = self._own.child
            child.stdin.write(pickle.dumps(call))
            child.stdin.flush()
            result: T | None = pickle.load(child.stdout)
            return result
        return None


@contextmanager
def _child() -> Iterator[subprocess.Popen[bytes]]:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    pipe, command = subprocess.PIPE, [sys.executable, "-P", "-m", __name__]
    child = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)
    with suppress(BrokenPipeError), child:
        try:
            yield child
        finally:
            child.kill()  # it has nothing to save, and an orderly exit takes a while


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


def _serve() -> None:
    """Until the input ends, as it does if the parent dies, and so fails to load."""
    results, sys.stdout = sys.stdout.buffer, sys.stderr
    while True:
        function, args, kwargs = pickle.load(sys.stdin.buffer)
        result = None
        with suppress(Exception):
            result = function(*args, **kwargs)
        results.write(pickle.dumps(result))
        results.flush()


if __name__ == "__main__":
    _serve()
