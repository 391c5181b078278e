"""Receipts, one to a row. One that matches no contract waits in suspense."""

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.contract.core.facts import Payment
from lifecycle.exchange import columns, owners
from lifecycle.exchange.job import ImportJob, Work, batches, need
from lifecycle.exchange.owners import Owner
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.sheets import Column, Values
from lifecycle.office.banking import suspense
from lifecycle.office.entering import directory

MAX_QUOTED = 100


def _quoted(cell: str) -> str:
    """What a payer wrote, which may be anything."""
    if len(written := cells.identifier(cell)) > MAX_QUOTED or "\x00" in written:
        raise ValueError(f"{cells.shown(cell)} is not text of up to {MAX_QUOTED} characters")
    return written


COLUMNS = {
    "date": Column(cells.day, "入金日 日付 取引日 勘定日"),
    "yen": columns.YEN,
    "contract": columns.CONTRACT._replace(read=_quoted),
    "supply_point": columns.SUPPLY_POINT,
    "method": Column(columns.METHOD, "入金方法 支払方法 payment_method"),
    "invoice": Column(cells.identifier, "請求番号"),
    "payer": Column(_quoted, "振込依頼人 振込依頼人名 依頼人名 振込名義"),
    "ref": columns.REF,
    "note": columns.NOTE,
}


class _Row(NamedTuple):
    line: int
    owner: Owner
    key: str
    payment: Payment
    payer: str


def take(job: ImportJob) -> None:
    with job.sheet(COLUMNS) as sheet:
        sheet.require("date", "yen", ("contract", "supply_point", "payer"))
        unsure: list[int] = []
        for batch in batches(job.rows(sheet, partial(_row, job))):
            unsure = (unsure + _take_batch(job, batch))[:100]
    if unsure and job.report.new + job.report.in_suspense:
        for line in unsure:
            job.note(line, "left out as imported before. If it is a second, equal payment, give it a ref")


def _row(job: ImportJob, line: int, values: Values) -> _Row:
    need(values, "date", "yen")
    values.setdefault("method", "transfer")
    payment = columns.fact_from({"type": "payment", **columns.without(values, *Owner._fields, "payer")})
    assert isinstance(payment, Payment)
    if payment.date > job.transaction.today:
        raise InputError(Problem(f"{payment.date} is after today, {job.transaction.today}", field="date"))
    job.understood(values)
    owner, payer = Owner.of(values), values.get("payer", "")
    whose = owner.contract or owner.supply_point or payer
    key = job.counted_key(
        "payment", whose, payment.date, payment.yen, payment.method, payment.invoice, payment.ref
    )
    return _Row(line, owner, key, payment, payer)


def _take_batch(job: ImportJob, rows: Sequence[_Row]) -> list[int]:
    """Returns the lines that were left out with nothing but their amount and day to tell them by."""
    taken = directory.taken(job.transaction, [row.key for row in rows])
    fresh = [row for row in rows if row.key not in taken]
    job.report.repeated += len(rows) - len(fresh)
    known = owners.directory_of(job.transaction, (row.owner for row in fresh))
    batch = []
    for row in fresh:
        if id := _payee(known, row):
            batch.append(Work(row.line, id, {row.key: row.payment}))
        else:
            # Anything else that was written for an id may be a name, and is kept no longer than the payer's.
            id = row.owner.contract if re.fullmatch(CONTRACT_ID, row.owner.contract) else ""
            payer = " ".join(filter(None, (row.payer, "" if id else row.owner.contract)))
            suspense.add(
                job.transaction, row.payment, key=row.key, payer=payer, quoted=id or row.owner.supply_point
            )
            job.report.in_suspense += 1
    job.record(batch, taken=())
    return [row.line for row in rows if row.key in taken and not row.payment.ref]


def _payee(known: directory.Directory, row: _Row) -> str | None:
    try:
        holder = owners.on_day(known, row.owner.checked(), row.payment.date)
    except InputError:
        return None
    # The household that left may be paying its last bill.
    others = [] if row.owner.contract else known.at_point[row.owner.supply_point]
    return None if any(each.balance > 0 for each in others if each != holder) else holder.id
