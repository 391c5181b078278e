"""A desk that takes files, with the sample contracts in its book on 10 December 2024."""

import csv
import io
from pathlib import Path

from sqlalchemy import select

from lifecycle.exchange.importing import import_file
from lifecycle.store.tables import METADATA

EXAMPLES = Path(__file__).parents[2] / "examples"
SAMPLES = {
    "contracts.csv": "contracts",
    "events.csv": "events",
    "payments.csv": "payments",
    "statement.csv": "payments",
    "usage-monthly.csv": "usage",
    "usage-48-columns.csv": "usage",
    "usage-long.csv": "usage",
    "usage-grid.xml": "usage",
    "debit-results.txt": "debits",
    "market.yaml": "market",
    "market.csv": "market",
    "jepx.csv": "jepx",
    "calendar.csv": "calendar",
}
ORIGINATOR = {
    "code": "0000000000",
    "account": {"bank": "9999", "branch": "999", "number": "7", "holder_kana": "ミホンデンリョク(カ"},
}


def point(number, area="03"):
    return f"{area}0011122233334444{number:04}"


class Clerk:
    def __init__(self, desk, folder):
        self.desk, self.folder = desk.on("2024-12-10"), folder
        if desk.database != "sqlite://":
            desk.reopen(originator=ORIGINATOR)
        self.office = desk.office
        assert self.sample("contracts.csv").stored

    def sample(self, name, **options):
        return import_file(self.office.book, SAMPLES[name], EXAMPLES / name, **options)

    def take(self, kind, content, *, name="file.csv", **options):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return import_file(self.office.book, kind, path, **options)

    def read(self, kind, content, **options):
        """The rows as understood, and each error's line and words."""
        rows = []
        report = self.take(kind, content, check=True, understood=rows.append, **options)
        return rows, errors_in(report)

    def export(self, kind, *, debit_day=None, last=None, **options):
        if debit_day:
            return b"".join(self.office.request_debits(debit_day, due_by=last, **options))
        return b"".join(self.office.export(kind, last=last, **options))

    def table(self, kind, **options):
        return list(csv.DictReader(io.StringIO(self.export(kind, **options).decode("utf-8-sig"), newline="")))

    def balance(self, contract):
        return self.office.contract(contract).balance

    def facts(self, contract, type):
        return [entry.item for entry in self.office.contract(contract).journal if entry.type == type]

    def everything(self):
        with self.office.book.transaction(write=False) as transaction:
            return {
                name: transaction.connection.execute(select(each)).all()
                for name, each in METADATA.tables.items()
                if name != "lifecycle_memory"  # which notes the day of any work
            }


def errors_in(report):
    return [(p.line, f"{p.field}: {p.cause}" if p.field else p.cause) for p, _ in report.errors]


def bank_result(request, *codes):
    """What a bank makes of a request: a code on each debit, and the totals in the trailer."""
    header, *debits, trailer, end = request.splitlines()
    debits = [
        debit[:111] + str(code).encode() + debit[112:] for debit, code in zip(debits, codes, strict=True)
    ]
    paid = [int(debit[80:90]) for debit in debits if debit[111:112] == b"0"]
    failed = [int(debit[80:90]) for debit in debits if debit[111:112] != b"0"]
    totals = f"{len(paid):06}{sum(paid):012}{len(failed):06}{sum(failed):012}".encode()
    return b"\r\n".join([header, *debits, trailer[:19] + totals + trailer[55:], end, b""])
