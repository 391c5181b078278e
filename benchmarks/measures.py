"""Each speed is a ratio of timings taken side by side, so that it means the same on any machine."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from time import perf_counter

from benchmarks import baselines, importing
from benchmarks.books import copy_of, count_rows, grow_older, sample_book, scratch_database, url_of
from benchmarks.timing import Result, in_turns, timed
from lifecycle import BackOffice, Letter
from lifecycle.basics.days import DAY
from lifecycle.letters.sources import prose
from lifecycle.scenarios.sample import BILL_DAY, fill_sample

PLAIN_CONTRACTS = 1000  # it is slow, and costs the same for each
AGED_CONTRACTS = 1000
COMMAND = [sys.executable, "-m", "lifecycle"]


class Discard:
    def send(self, letter: Letter) -> None:
        pass


def bill_day(book: Path, day: date = BILL_DAY, *, letters: bool = False) -> float:
    """Seconds for the run, and perhaps for writing and filing its `letters`, with the packs loaded."""
    copy = copy_of(book, "billed")
    with BackOffice(url_of(copy)) as office:
        office.run_batch(size=0)
        office.book.cache.renderer.check_attributes()  # which loads the templates
        prose.cache_clear()  # or one try would write its sentences for the next
        seconds = timed(lambda: office.run(today=day))
        if letters:
            seconds += timed(lambda: office.deliver(email=Discard(), post=Discard()))
    for table in ("ledger", "outbox"):
        assert count_rows(copy, table) - count_rows(book, table) >= count_rows(book, "contracts")
    return seconds


def against_baselines(book: Path, size: int) -> Iterator[Result]:
    bill_day(book, letters=True)
    few = min(size, PLAIN_CONTRACTS)
    some, every = (baselines.Written(book, book.with_name("billed.db"), count) for count in (few, size))
    ours, run, plain, floor = in_turns(
        lambda: bill_day(book, letters=True) / size,
        lambda: bill_day(book) / size,
        lambda: baselines.plain(copy_of(book), some) / few,
        lambda: baselines.floor(copy_of(book), every) / size,
        tries=3,
    )
    yield Result(
        "the billing day's speed over the plain baseline's",
        plain / ours,
        f"{1 / ours:,.0f} and {1 / plain:,.0f} a second",
    )
    yield Result("  without its letters", plain / run, f"{1 / run:,.0f} a second")
    yield Result("the floor's speed over the billing day's", ours / floor, f"{1 / floor:,.0f} a second")


def with_size(small: Path, size: int) -> Iterator[Result]:
    (folder := small.parent / "large").mkdir()
    large = sample_book(folder / "book.db", size * 10)
    once, tenfold = in_turns(lambda: bill_day(small), lambda: bill_day(large), tries=3)
    yield Result("ten times the book", tenfold / once, f"{once:.1f} s and {tenfold:.1f} s")
    with (
        BackOffice(url_of(small.with_name("billed.db"))) as few,
        BackOffice(url_of(large.with_name("billed.db"))) as many,
    ):
        idle = [
            lambda office=office: timed(lambda: office.run(today=BILL_DAY + DAY)) for office in (few, many)
        ]
        once, tenfold = in_turns(*idle, tries=51)
    yield Result(
        "a day with nothing due, ten times the book",
        tenfold / once,
        f"{once * 1000:.0f} ms and {tenfold * 1000:.0f} ms",
    )


def with_age(folder: Path, size: int) -> Iterator[Result]:
    size, days = min(size, AGED_CONTRACTS), {}
    for months in (1, 60):  # both in the same routine: one payment, one reading and one bill a month
        book = sample_book(folder / f"aged-{months}.db", size)
        days[book] = grow_older(book, months=months)
    new, old = in_turns(*(lambda book=book: bill_day(book, days[book]) for book in days), tries=9)
    yield Result(
        "five years of history over one month",
        old / new,
        f"{new / size * 1e6:.0f} and {old / size * 1e6:.0f} µs a contract",
    )


def with_two_workers(server: str, size: int) -> Iterator[Result]:
    def shift(workers: int) -> float:
        with scratch_database(server, copy_of=template) as url:
            command = [*COMMAND, "worker", "--once", "--no-deliver", "--json", "--db", url]
            started = perf_counter()
            hands = [
                subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
                for _ in range(workers)
            ]
            assert sum(json.loads(hand.communicate()[0])["worked"] for hand in hands) == size
            return perf_counter() - started

    with scratch_database(server) as template:
        with BackOffice(template) as office:
            fill_sample(office, contracts=size, seed=1)
            with office.book.bind.execution_options(isolation_level="AUTOCOMMIT").connect() as connection:
                connection.exec_driver_sql("VACUUM ANALYZE")
        one, two = in_turns(lambda: shift(1), lambda: shift(2), tries=3)
    yield Result(
        "two workers over one, on PostgreSQL", one / two, f"{one:.1f} s and {two:.1f} s for {size:,}"
    )


def importing_usage(folder: Path, size: int) -> Iterator[Result]:
    seconds = importing.measure(folder, contracts=size)
    for form, name in (("long", "long form"), ("wide", "48 columns")):
        ours, bare = seconds[f"{form}_import"], seconds[f"{form}_bare"]
        yield Result(f"importing half-hours, {name}, over csv", ours / bare, f"{ours:.1f} s and {bare:.1f} s")


def starting() -> Iterator[Result]:
    commands = ([sys.executable, "-c", "pass"], [*COMMAND, "--help"])
    starts = [
        lambda each=each: timed(lambda: subprocess.run(each, capture_output=True, check=True))
        for each in commands
    ]
    bare, ours = in_turns(*starts, tries=21)
    yield Result(
        "lifecycle --help over a bare Python", ours / bare, f"{ours * 1000:.0f} ms and {bare * 1000:.0f} ms"
    )


def at_full_size(folder: Path, size: int) -> Iterator[Result]:
    """Through the real commands, since memory is a matter of the whole process."""
    db = ["--db", url_of(folder / "full.db")]
    subprocess.run([*COMMAND, "sample", "--contracts", str(size), *db], check=True, capture_output=True)
    started = perf_counter()
    run = subprocess.Popen([*COMMAND, "run", "--today", str(BILL_DAY), *db], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(run.pid, 0)
    seconds, gigabytes = perf_counter() - started, (folder / "full.db").stat().st_size / 1e9
    assert status == 0 and count_rows(folder / "full.db", "outbox") == size
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    yield Result(f"peak MB for a run of {size:,}", megabytes, f"{seconds:.0f} s, leaving {gigabytes:.1f} GB")
