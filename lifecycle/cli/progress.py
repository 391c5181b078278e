"""Progress on standard error: a bar on a terminal, and elsewhere a line now and then."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from lifecycle.cli.common import warn

SECONDS_BETWEEN_LINES = 2
Advance = Callable[[str, float], None]  # a stage, and the share of it that is done


@contextmanager
def progress(*, bar: bool) -> Iterator[Advance]:
    if not (bar and sys.stderr.isatty()):
        yield _lines()
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as display:
        task = display.add_task("reading", total=1)
        yield lambda stage, share: display.update(task, description=stage, completed=share)


def _lines() -> Advance:
    told = monotonic()

    def advance(stage: str, share: float) -> None:
        nonlocal told
        if monotonic() - told >= SECONDS_BETWEEN_LINES:
            told = monotonic()
            warn(f"{stage}: {share:.0%}")

    return advance
