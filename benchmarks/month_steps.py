"""One month's work on one book, as a script that runs under this release and under the first.

    python benchmarks/month_steps.py FILES HOME

It reads the files that `month.py` wrote, and prints the seconds of each step and what was billed, as JSON.
"""

import csv
import io
import json
import resource
import sqlite3
import sys
from collections.abc import Callable, Iterable
from contextlib import closing
from datetime import date
from pathlib import Path
from time import perf_counter

from lifecycle import BackOffice, FileTransport
from lifecycle.exchange.exporting import export
from lifecycle.exchange.importing import import_file
from lifecycle.scenarios.sample import BILL_DAY, set_up_sandbox

DUE_BY = date(2025, 3, 31)


def open_office(home: Path) -> BackOffice:
    return BackOffice(f"sqlite:///{home / 'book.db'}")


def take(office: BackOffice, kind: str, file: Path) -> int:
    report = import_file(office.book, kind, file)
    assert report.stored and not report.in_suspense, report.errors[:3]
    return report.new


def save(pieces: Iterable[bytes], file: Path) -> None:
    with file.open("wb") as out:
        out.writelines(pieces)


def print_post(office: BackOffice, home: Path) -> None:
    for number, pdf in enumerate(office.print_letters()):
        save([pdf], home / f"letters-{number}.pdf")


def request_debits(office: BackOffice) -> Iterable[bytes]:
    if hasattr(office, "request_debits"):
        return office.request_debits(BILL_DAY, due_by=DUE_BY)
    return export(office.book, "debits", debit_day=BILL_DAY, last=DUE_BY)


def collect_all(request: Path, result: Path) -> None:
    """The bank's answer is the request, with a trailer that counts every debit as collected."""
    *records, trailer, end = request.read_bytes().splitlines(keepends=True)
    save([*records, trailer[:19] + trailer[1:19] + trailer[37:], end], result)


def verify(office: BackOffice) -> int:
    report = office.verify()
    assert not report.faults, report.faults[:3]
    return report.checked


def bills_of(office: BackOffice) -> dict[str, int]:
    """All that each contract has been charged."""
    yen: dict[str, int] = {}
    for row in csv.DictReader(io.StringIO(b"".join(export(office.book, "charges")).decode("utf-8-sig"))):
        yen[row["contract"]] = yen.get(row["contract"], 0) + int(row["yen"])
    return yen


def size_of(home: Path) -> int:
    """With the pages that the month has used and freed, since the file does not give them back."""
    with closing(sqlite3.connect(home / "book.db")) as book:
        return book.execute(
            "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        ).fetchone()[0]


def work_a_month(files: Path, home: Path) -> dict:
    seconds, counts = {}, {}

    def step(name: str, work: Callable[[], object]) -> None:
        started = perf_counter()
        counts[name] = work()
        seconds[name] = perf_counter() - started

    with open_office(home) as office:
        set_up_sandbox(office, BILL_DAY)
        take(office, "contracts", files / "contracts.csv")
    before = size_of(home)
    with open_office(home) as office:
        step("import usage", lambda: take(office, "usage", files / "usage.csv"))
        step("run", lambda: office.run(today=BILL_DAY).worked)
        step("print", lambda: print_post(office, home))
        step("confirm posting", office.confirm_posting)
        step("deliver to files", lambda: office.deliver(email=FileTransport(home / "mail")).sent)
        step("debit request", lambda: save(request_debits(office), home / "request.txt"))
        collect_all(home / "request.txt", home / "result.txt")
        step("import payments", lambda: take(office, "debits", home / "result.txt"))
        step("journal", lambda: save(export(office.book, "journal"), home / "journal.csv"))
        step("verify", lambda: verify(office))
        bills = bills_of(office)
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return {
        "seconds": seconds,
        "counts": counts,
        "bills": bills,
        "bytes": size_of(home) - before,
        "megabytes": peak / (1e6 if sys.platform == "darwin" else 1e3),
    }


if __name__ == "__main__":
    print(json.dumps(work_a_month(*map(Path, sys.argv[1:]))))
