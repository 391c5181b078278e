"""The one way from the laws to the product: a `BackOffice` with a clock, its letters and its command line."""

import csv
import io
import json
import re
import sqlite3
from collections import Counter, namedtuple
from contextlib import redirect_stderr, redirect_stdout
from datetime import date, datetime, time
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch
from zoneinfo import ZoneInfo

from sqlalchemy import StaticPool, create_engine
from typer.main import get_command

from lifecycle import BackOffice, Deployment, LifecycleError
from lifecycle.cli import app

COMMAND = get_command(app)
ORIGINATOR = {
    "code": "0000000001",
    "account": {"bank": "9999", "branch": "999", "number": "0000001", "holder_kana": "カクウデンキ(カ"},
}
# Every figure is invented. Energy Power's notices bring due dates forward, so there staff give them by hand.
SETTINGS = {
    "eo": {"campaigns": False, "auto_terminate": True},
    "eneos": {"auto_terminate": True},
    "energy_power": {
        "loss_rate": "0.07",
        "wheeling_unit": 9,
        "average_energy_unit": 25,
        "dunning_fee": 330,
        "cancellation_fee": 2200,
        "document_fee": 110,
    },
    "ecolog": {
        "auto_terminate": True,
        "fuel_coefficient": 1,
        "procurement_coefficient": 1,
        "refund_below": 7,
        "charge_above": 15,
        "capacity_per_kw": 100,
        "capacity_per_month": 100,
    },
}
MONTHS = [f"{year}-{month:02}" for year in (2024, 2025, 2026) for month in range(1, 13)]
MARKET = {
    "fuel": {month: {"crude": 82000, "lng": 94000, "coal": 23000} for month in MONTHS},
    "jepx_average": dict.fromkeys(MONTHS, 13),
}
PEOPLE = [
    ("甲野 太郎", "コウノ タロウ"),
    ("乙川 花子", "オツカワ ハナコ"),
    ("丙山 三郎", "ヘイヤマ サブロウ"),
]

Debit = namedtuple("Debit", "account yen")


def person(number):
    name, kana = PEOPLE[number]
    account = {"bank": "9999", "branch": "999", "number": str(number + 1) * 7, "holder_kana": kana}
    address, email = f"架空県見本市{number + 1}番", f"c{number}@example.com"
    return {"name": name, "address": address, "email": email, "bank_account": account}


class Book:
    """An SQLite book in memory. Loading the packs is slow, so lives take turns with one, through `empty`."""

    def __init__(self, *, debit_days=(), **safeguards):
        originator = ORIGINATOR | {"debit_days": debit_days}
        self.today, self.letters = date(2024, 1, 1), []
        self._folder = TemporaryDirectory()
        self._live, self._blank = sqlite3.connect(":memory:"), sqlite3.connect(":memory:")
        self.office = BackOffice(
            create_engine("sqlite://", creator=lambda: self._live, poolclass=StaticPool),
            deployment=Deployment(settings=SETTINGS, originator=originator, safeguards=safeguards),
            clock=lambda: datetime.combine(self.today, time(9), ZoneInfo("Asia/Tokyo")),
        )
        self.office.enter_market(MARKET)
        self._live.backup(self._blank)

    def empty(self):
        self._blank.backup(self._live)
        self.letters = []
        return self

    def send(self, letter):
        self.letters.append(letter)

    def deliver(self):
        report = self.office.deliver(email=self, post=self)
        assert not report.deferred, "a letter could not be written"

    def command(self, *words):
        """What a command prints, or a `LifecycleError`. The office that it opens is this one."""
        printed = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
        with (
            patch.object(BackOffice, "__init__", lambda new, *_, **__: vars(new).update(vars(self.office))),
            redirect_stdout(printed),
            redirect_stderr(io.StringIO()) as complaints,
        ):
            status = COMMAND.main([str(word) for word in words], standalone_mode=False)
        if status:
            raise LifecycleError(complaints.getvalue())
        return printed.buffer.getvalue()

    def load(self, kind, text):
        file = Path(self._folder.name) / "input"
        file.write_bytes(text.encode("cp932"))
        self.command("import", kind, file)

    def table(self, kind):
        return list(csv.DictReader(io.StringIO(self.command("export", kind).decode("utf-8-sig"))))

    def accounts(self):
        """Debits less credits, for each account of the exported journal."""
        totals = Counter()
        for row in self.table("journal"):
            totals[row["debit"]] += int(row["yen"])
            totals[row["credit"]] -= int(row["yen"])
        return totals

    def debit_request(self, day, *flags):
        return self.command("export", "debits", "--day", day, *flags).decode("cp932")

    def assign(self, receipt, contract):
        """Gives the number of the payment's fact."""
        return int(re.search(rb"fact (\d+)", self.command("suspense", "assign", receipt, contract))[1])

    def suspense(self):
        return json.loads(self.command("suspense", "list", "--json"))


@cache
def _the_book(**deployment):
    return Book(**deployment)


def empty_book(**deployment):
    return _the_book(**deployment).empty()


def debits_in(request):
    """The debits of a Zengin request, whose data records start with a 2."""
    return [Debit(line[43:50], int(line[80:90])) for line in request.splitlines() if line[0] == "2"]


def answer_to(request, *, collected):
    """The bank's file of results, with every debit collected or every one short of funds."""

    def answered(line):
        asked, none = line[1:19], "0" * 18
        if line[0] == "2":
            return line[:111] + ("0" if collected else "1") + line[112:]
        if line[0] == "8":
            return (line[:19] + (asked + none if collected else none + asked)).ljust(120)
        return line

    return "".join(answered(line) + "\r\n" for line in request.splitlines())


def figures_in(letter):
    """Every amount and day that a letter states, in its order."""
    return tuple(re.findall(r"-?[\d,.]+円|\d+年\d+月\d+日", letter.body))


def sums_chased_in(letter):
    """The yen and the due date of each sum that a reminder or a warning calls overdue."""
    found = re.findall(r"([\d,]+)円\D*支払期日\D*(\d+)年(\d+)月(\d+)日", letter.body)
    return [(int(yen.replace(",", "")), date(*map(int, day))) for yen, *day in found]
