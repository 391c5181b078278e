"""Makes faulty-0001.db.gz: a sandbox book as release 28c7fee leaves it, wrong results and all.

It runs on that release alone, from a folder outside this project:

    PYTHONPATH=RELEASE python make_faulty_book.py faulty-0001.db.gz

The stories are in faulty-0001.yaml, where an event may also be a job of `Clerk`. The book is worked on each
day to `LAST_DAY`. Letters go out until `LAST_DELIVERY`. The next day's post is printed, and the rest waits.
"""

import gzip
import sqlite3
import subprocess
import sys
from collections import defaultdict
from contextlib import closing
from datetime import date, timedelta
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from lifecycle.office.backoffice import make_sandbox

from lifecycle import BackOffice, Deployment, Refusal

FIRST_DAY, LAST_DELIVERY, LAST_DAY = date(2024, 5, 1), date(2025, 3, 7), date(2025, 3, 10)
STORIES = Path(__file__).with_name("faulty-0001.yaml")


class Clerk:
    """The jobs that are not events. Each takes the contract whose story calls for it."""

    def __init__(self, office, folder):
        self.office, self.folder, self.requests, self.receipts = office, folder, {}, 0

    def command(self, *words):
        line = [sys.executable, "-m", "lifecycle", *map(str, words)]
        return subprocess.run(line, cwd=self.folder, stdout=subprocess.PIPE, check=True).stdout

    def load(self, kind, text):
        (self.folder / "input").write_bytes(text.encode("cp932"))
        self.command("import", kind, "input", "--by", "clerk")

    def pay_up(self, contract):
        """Pay the oldest invoice that has not been paid."""
        effects = self.office.contract(contract).effects
        paid = sum(getattr(each, "kind", None) == "payment" for each in effects)
        invoice = [each for each in effects if hasattr(each, "taxes")][paid]
        self.office.record(contract, {"type": "payment", "date": self.office.today(), "yen": invoice.yen})

    def request_debits(self, contract, day):
        self.requests[day] = self.command("export", "debits", "--day", day).decode("cp932").splitlines()

    def answer_debits(self, contract, day, collected):
        def answered(line):
            totals = line[1:19] + "0" * 18 if collected else "0" * 18 + line[1:19]
            result = line[:111] + ("0" if collected else "1") + line[112:]
            return {"2": result, "8": (line[:19] + totals).ljust(120)}.get(line[0], line)

        self.load("debits", "".join(answered(line) + "\r\n" for line in self.requests[day]))

    def stray_receipt(self, contract, yen, assign=False):
        self.load("payments", f"contract,date,yen\nUNKNOWN,{self.office.today()},{yen}\n")
        self.receipts += 1
        if assign:
            self.command("suspense", "assign", self.receipts, contract, "--by", "clerk")

    def send(self, letter):
        """As a transport, it takes every letter."""


def agenda_of(book):
    agenda = defaultdict(list)
    for contract, story in book["contracts"].items():
        for event in chain.from_iterable(each if isinstance(each, list) else [each] for each in story):
            event = dict(event)
            agenda[event.pop("recorded", event["date"])].append((contract, event.pop("pack", None), event))
    return agenda


def enter(clerk, contract, pack, event):
    if job := getattr(clerk, event["type"], None):
        job(contract, **{name: value for name, value in event.items() if name not in ("type", "date")})
        return
    try:
        clerk.office.record(contract, event, pack=pack)
    except Refusal as refusal:
        raise SystemExit(f"{contract}: {event['type']} was refused: {refusal.message}") from None


def work(office, clerk, book):
    agenda, day = agenda_of(book), FIRST_DAY
    while day <= LAST_DAY:
        # A sandbox's date moves only with a run, so a day's facts follow its first run.
        office.run(today=day)
        for item in agenda.pop(day, []):
            enter(clerk, *item)
        report = office.run()
        assert not (report.parked or report.blocked), report
        if day <= LAST_DELIVERY:
            office.deliver(email=clerk, post=clerk)
        elif day == LAST_DELIVERY + timedelta(days=1):
            assert list(office.print_letters(posting_day=LAST_DAY))
        day += timedelta(days=1)
    assert not agenda, "a story lies outside the book's days"


def make(folder):
    book = yaml.safe_load(STORIES.read_text(encoding="utf-8"))
    (folder / "lifecycle.toml").write_text(book["deployment"], encoding="utf-8")
    with BackOffice(f"sqlite:///{folder}/lifecycle.db", deployment=Deployment.load(folder)) as office:
        make_sandbox(office, FIRST_DAY)
        months = [f"{year}-{month:02}" for year in (2024, 2025) for month in range(1, 13)]
        office.enter_market({name: dict.fromkeys(months, each) for name, each in book["every_month"].items()})
        for pack, settings in book["settings"].items():
            for name, value in settings.items():
                office.set_setting(pack, name, value, since=date(2024, 4, 1))
        work(office, Clerk(office, folder), book)
    with closing(sqlite3.connect(folder / "lifecycle.db")) as connection:
        connection.execute("VACUUM INTO ?", [str(folder / "packed.db")])
    return gzip.compress((folder / "packed.db").read_bytes(), mtime=0)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        Path(sys.argv[1]).write_bytes(make(Path(scratch)))
