"""Long work, on threads of the server's own, so that it goes on when its tab is closed.

Jobs are kept in memory. All of them are safe to cut short, so after a restart one is simply started again.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path
from shutil import rmtree
from tempfile import mkdtemp
from threading import Event, Lock, Thread
from typing import Any, NamedTuple
from weakref import WeakSet, finalize

from lifecycle.api.results import DATABASE_UNAVAILABLE
from lifecycle.basics.errors import ConflictError, LifecycleError
from lifecycle.basics.messages import Message
from lifecycle.web.console import labels
from lifecycle.web.problems import log_fault

MAX_RUNNING, MAX_KEPT = 4, 50
KEPT_FOR = timedelta(hours=12)  # what they show and their files are personal data


class Done(NamedTuple):
    """An outcome that needs no page of its own."""

    message: str
    path: str


class Report(NamedTuple):
    """An outcome with a template in `reports/`."""

    template: str
    values: dict[str, Any]


class Files:
    """A private folder, which goes when nothing refers to it any more."""

    def __init__(self) -> None:
        self.path = Path(mkdtemp(prefix="lifecycle-"))
        self.remove = finalize(self, rmtree, self.path, ignore_errors=True)


@dataclass(eq=False)
class Job:
    """`back` is the page that started it. `share` gives how much is done, or None if that cannot be told."""

    id: int
    title: str
    by: str
    started: datetime
    back: str
    share: Callable[[], float | None] = lambda: None
    outcome: Done | Report | None = None
    error: str = ""
    files: Files | None = None
    finished: Event = field(default_factory=Event)

    def advance(self, share: float) -> None:
        self.share = lambda: share

    def count_down(self, left: Callable[[], int]) -> None:
        """Tell the progress by what is left, whenever somebody looks."""
        if total := left():
            self.share = lambda: 1 - min(left(), total) / total


Work = Callable[[Job], Done | Report]


class Jobs:
    def __init__(self, clock: Callable[[], datetime]) -> None:
        self._clock, self._ids, self._lock = clock, count(1), Lock()
        self._jobs: list[Job] = []
        self._files: WeakSet[Files] = WeakSet()

    def new_files(self) -> Files:
        self._files.add(files := Files())
        return files

    def remove_files(self) -> None:
        for each in list(self._files):
            each.remove()

    def recent(self) -> list[Job]:
        """The latest first."""
        with self._lock:
            since = self._clock() - KEPT_FOR
            self._jobs = [
                job
                for n, job in enumerate(self._jobs)
                if not job.finished.is_set() or (n < MAX_KEPT and job.started > since)
            ]
            return self._jobs

    def running(self) -> list[Job]:
        return [job for job in self.recent() if not job.finished.is_set()]

    def find(self, id: int) -> Job:
        for job in self.recent():
            if job.id == id:
                return job
        raise ConflictError(Message("job_forgotten"))

    def start(self, title: str, work: Work, *, by: str, back: str) -> Job:
        with self._lock:
            running = [job for job in self._jobs if not job.finished.is_set()]
            if (same := [job for job in running if job.title == title]) or len(running) >= MAX_RUNNING:
                raise ConflictError(Message("job_running", title=(same or running)[0].title))
            job = Job(next(self._ids), title, by, self._clock(), back)
            self._jobs = [job, *self._jobs]
        Thread(target=_work, args=(job, work), daemon=True).start()
        return job


def _work(job: Job, work: Work) -> None:
    try:
        job.outcome = work(job)
    except LifecycleError as error:
        job.error = error.japanese
    except Exception as error:
        log_fault(error)
        job.error = labels.ERRORS[503 if isinstance(error, DATABASE_UNAVAILABLE) else 500]
    finally:
        job.finished.set()
