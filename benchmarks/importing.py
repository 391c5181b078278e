"""Importing a month of half-hourly usage, beside a bare `csv` pass that sums the same file."""

import csv
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from random import Random
from time import perf_counter

from benchmarks.books import copy_of, url_of
from benchmarks.timing import timed
from lifecycle import BackOffice
from lifecycle.exchange.grid.half_hours import TIMES
from lifecycle.office.book import make_sandbox

DAYS = [date(2024, 11, 10) + timedelta(days) for days in range(30)]
TRIES = 3  # the quickest counts


def measure(folder: Path, *, contracts: int) -> dict[str, float]:
    """Seconds, in this process. The import includes its durable commit."""
    points = [f"03{number:020}" for number in range(contracts)]
    book = _book(folder, points)
    long, wide = _files(folder, points)
    seconds = {}
    for form, file, bare in (("long", long, _sum_long), ("wide", wide, _sum_wide)):
        tries = [(timed(partial(bare, file)), _import(book, file, contracts)) for _ in range(TRIES)]
        seconds[f"{form}_bare"], seconds[f"{form}_import"] = map(min, zip(*tries, strict=True))
    return seconds


def _book(folder: Path, points: list[str]) -> Path:
    listing, book = folder / "contracts.csv", folder / "importing.db"
    rows = [f"C{point},eneos,{DAYS[0]},tokyo_v,30,10,{point},2024-04-10\n" for point in points]
    listing.write_text(
        "contract,pack,date,plan,amperes,reading_day,supply_point,supply_start\n" + "".join(rows)
    )
    with BackOffice(url_of(book)) as office:
        make_sandbox(office.book, DAYS[-1] + timedelta(1))
        assert office.import_file("contracts", listing).new == len(points)
    return book


def _files(folder: Path, points: list[str]) -> tuple[Path, Path]:
    long, wide, random = folder / "usage-long.csv", folder / "usage-wide.csv", Random(1)
    figures = [f"{hundredths / 100:.2f}" for hundredths in range(150)]
    with long.open("w") as by_slot, wide.open("w") as by_day:
        by_slot.write("supply_point,date,slot,kwh\n")
        by_day.write(f"supply_point,date,{','.join(TIMES[:-1])}\n")
        for point in points:
            for day in DAYS:
                start, used = f"{point},{day}", random.choices(figures, k=48)
                by_slot.writelines(f"{start},{slot},{kwh}\n" for slot, kwh in enumerate(used, start=1))
                by_day.write(f"{start},{','.join(used)}\n")
    return long, wide


def _sum_long(file: Path) -> float:
    with file.open(newline="") as text:
        rows = csv.reader(text)
        next(rows)
        return sum(float(row[3]) for row in rows)


def _sum_wide(file: Path) -> float:
    with file.open(newline="") as text:
        rows = csv.reader(text)
        next(rows)
        return sum(sum(map(float, row[2:])) for row in rows)


def _import(book: Path, file: Path, contracts: int) -> float:
    """Into a fresh copy of the book, whose pack has been loaded."""
    copy = copy_of(book, "importing-copy")
    with BackOffice(url_of(copy)) as office:
        office.contract(office.search(limit=1)[0].id)
        started = perf_counter()
        report = office.import_file("usage", file)
        seconds = perf_counter() - started
    assert (report.new, report.stored) == (contracts, True), report.errors[:3]
    copy.unlink()
    return seconds
