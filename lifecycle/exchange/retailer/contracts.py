"""A book of contracts, one to a row: applications, and running contracts with what they still owe."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from lifecycle.basics.errors import ConflictError, InputError, Problem
from lifecycle.basics.messages import Message
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.opening import Opening
from lifecycle.exchange import columns
from lifecycle.exchange.job import ImportJob, Work, key_of, need, without_zeros
from lifecycle.exchange.retailer import balances
from lifecycle.exchange.retailer.names import Names
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.headings import Column
from lifecycle.exchange.tables.sheets import Values
from lifecycle.office.banking import debits
from lifecycle.office.entering import directory
from lifecycle.store.mandates import Mandate

COLUMNS = {
    "contract": columns.CONTRACT,
    "pack": columns.PACK,
    "type": Column(cells.choice(apply="新規 申込 申込み new", adopt="引継ぎ 引継 移行 既存"), "区分 種別"),
    "date": Column(cells.day, "日付 申込日 引継日 受付日"),
    "supply_point": columns.SUPPLY_POINT,
    **columns.APPLICATION,
    **columns.CUSTOMER,
    **columns.WHOSE,
    "customer_number": Column(cells.digits(20), "振替顧客番号"),
    **balances.COLUMNS,
}
_NOT_OF_THE_OPENING = ("contract", "pack", "customer_number", *balances.COLUMNS)


class _Row(NamedTuple):
    work: Work
    opening: Opening
    customer_number: str | None
    other_keys: list[str]  # of the opening

    @property
    def opening_key(self) -> str:
        return next(iter(self.work.facts))


def take(job: ImportJob) -> None:
    job.scratch.execute("CREATE TABLE numbered (number PRIMARY KEY, contract) WITHOUT ROWID")
    with job.sheet(COLUMNS) as sheet:
        sheet.require("contract", "pack", "date", "plan")
        for batch in job.batches(job.rows(sheet, partial(_row, job, Names(job.transaction)))):
            _take_batch(job, batch)


def _row(job: ImportJob, names: Names, line: int, values: Values) -> _Row:
    need(values, "contract", "pack", "date")
    names.to_ids(values)
    values.setdefault("type", "adopt" if "supply_start" in values else "apply")
    if values["type"] not in ("apply", "adopt"):
        raise InputError(
            Problem(Message("neither_apply_nor_adopt", cell=cells.shown(values["type"])), field="type")
        )
    id, fields = values["contract"], columns.without(values, *_NOT_OF_THE_OPENING)
    opening = columns.fact_from(fields)
    assert isinstance(opening, Opening)
    facts: dict[str, BaseFact] = {key_of("contract", id, values["pack"], fields): opening}
    invoices = list(_brought(values))
    for index, invoice in enumerate(invoices):
        facts[key_of("open_invoice", id, invoice, invoices[:index].count(invoice))] = columns.fact_from(
            invoice
        )
    if job.times_seen("contract", id) > 1:
        raise InputError(Problem(Message("contract_twice", id=id), field="contract"))
    if missing := [name for name in ("name", "address", "supply_point") if name not in values]:
        job.note(line, Message("contract_lacks", id=id, what=" and no ".join(missing)))
    job.understood(values)
    other_keys = [key_of("contract", id, values["pack"], each) for each in without_zeros(fields, "phone")]
    return _Row(Work(line, id, facts, values["pack"]), opening, values.get("customer_number"), other_keys)


def _brought(values: Values) -> Iterator[Values]:
    for column, event in balances.events_in(values, values["date"]):
        if values["type"] != "adopt":
            raise InputError(Problem(Message("open_invoice_on_application"), field=column))
        yield event


def _take_batch(job: ImportJob, batch: Sequence[_Row]) -> None:
    transaction = job.transaction
    keys: dict[str, list[str]] = {key: [] for row in batch for key in row.work.facts}
    taken = job.taken(keys | {row.opening_key: row.other_keys for row in batch})
    in_book = directory.Directory(transaction, ids=[row.work.contract for row in batch]).by_id
    numbered = debits.contracts_numbered(transaction, [row.customer_number or "" for row in batch])
    rows: dict[int, _Row] = {}
    for row in batch:
        line, id, number = row.work.line, row.work.contract, row.customer_number
        if id in in_book and row.opening_key not in taken:
            cause = Message("contract_differs", id=id)
            job.reject(line, ConflictError(cause))
        elif id in in_book and not taken >= row.work.facts.keys():
            cause = Message("open_invoices_differ", id=id)
            job.reject(line, ConflictError(cause))
        elif number and (holder := numbered.get(number) or _holder_of(job, number, id)) != id:
            job.reject(line, ConflictError(Message("customer_number_taken", id=holder, number=number)))
        else:
            rows[line] = row
    job.record([row.work for row in rows.values()], taken=taken)
    mandates = {
        line: (row.work.contract, row.customer_number, (row.opening.customer or Customer()).bank_account)
        for line, row in rows.items()
        if row.customer_number and row.opening_key not in taken
    }
    job.once_recorded(_adopt_mandates, {line: debits.mandate_of(*each) for line, each in mandates.items()})


def _holder_of(job: ImportJob, number: str, id: str) -> str:
    """The first contract in the file with that customer number."""
    job.scratch.execute("INSERT OR IGNORE INTO numbered VALUES (?, ?)", [number, id])
    return str(job.scratch.execute("SELECT contract FROM numbered WHERE number = ?", [number]).fetchone()[0])


def _adopt_mandates(job: ImportJob, by_line: Mapping[int, Mandate]) -> None:
    rejected = job.rejected_lines
    debits.adopt_mandates(job.transaction, [each for line, each in by_line.items() if line not in rejected])
