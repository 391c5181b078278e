"""Taking receipts in, each once. One that matches no contract waits in suspense."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.messages import Message
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.exchange import columns, owners
from lifecycle.exchange.bank import statements, zengin_receipts
from lifecycle.exchange.bank.repeats import Earlier, Likeness, Marks
from lifecycle.exchange.bank.statements import Receipt
from lifecycle.exchange.job import ImportJob, Work, key_of, need, without_zeros
from lifecycle.exchange.owners import Owner
from lifecycle.exchange.tables.sheets import Values
from lifecycle.office.banking import suspense
from lifecycle.office.banking.matching import Clues, Match, Matcher
from lifecycle.office.entering import directory
from lifecycle.store.holding import NeedsTheLock
from lifecycle.store.payments import Received

_NOTES = {
    Likeness.LIKELY: Message("repeat_left_out"),
    Likeness.POSSIBLE: Message("may_repeat"),
}


class _Row(NamedTuple):
    line: int
    owner: Owner
    payment: Payment
    payer: str
    clues: Clues
    marks: Marks
    keys: list[str]  # the one to store, and then others under which the book may have it


def take(job: ImportJob) -> None:
    reader = zengin_receipts if zengin_receipts.is_zengin(job.source) else statements
    earlier = Earlier(job)
    for batch in job.batches(_rows(job, reader.receipts(job))):
        earlier.reach(min(row.payment.date for row in batch))
        _take_batch(job, earlier, batch)


def _rows(job: ImportJob, receipts: Iterable[Receipt]) -> Iterator[_Row]:
    for receipt in receipts:
        try:
            yield _row(job, receipt)
        except InputError as error:
            job.reject(receipt.line, error)


def _row(job: ImportJob, receipt: Receipt) -> _Row:
    line, values, given = receipt
    need(values, "date", "yen")
    values.setdefault("method", "transfer")
    fields = columns.without(values, *Owner._fields, "payer", "payer_code", "edi")
    payment = columns.fact_from({"type": "payment", **fields})
    assert isinstance(payment, Payment)
    if payment.date > job.transaction.today:
        raise InputError(
            Problem(Message("row_after_today", day=payment.date, today=job.transaction.today), field="date")
        )
    job.understood(values)
    owner, payer = Owner.of(values), values.get("payer", "")
    day, yen, method = payment.date, payment.yen, payment.method
    marks = Marks.of(Received("", day, yen, method, "", payer, payment.ref or "", payment.invoice or ""))

    spellings = (given, *without_zeros(given, "contract", "invoice", "ref"))
    plain = [_plain_identity(each, payment) for each in spellings]
    times = job.times_seen(*plain[0])
    keys = [key_of(*identity, times) for identity in plain]
    if marks.ref or marks.payer:
        keys.insert(0, marks.added_to(job.counted_key("receipt", owner, marks)))
    remark = "/".join((values.get("edi", ""), payment.invoice or "", owner.contract))
    clues = Clues(day, yen, payer, values.get("payer_code", ""), remark)
    return _Row(line, owner, payment, payer, clues, marks, keys)


def _plain_identity(given: Values, payment: Payment) -> tuple[object, ...]:
    """Books hold keys of this form, which has no payer beside a contract and takes a ref as it is written."""
    whose = given.get("contract") or given.get("supply_point") or given.get("payer", "")
    return "payment", whose, payment.date, payment.yen, payment.method, given.get("invoice"), given.get("ref")


def _take_batch(job: ImportJob, earlier: Earlier, rows: Sequence[_Row]) -> None:
    taken = directory.taken(job.transaction, [key for row in rows for key in row.keys])
    stored = {row.line: key for row in rows for key in reversed(row.keys) if key in taken}
    for key in stored.values():
        earlier.claim_key(key)
    known = owners.directory_of(job.transaction, (row.owner for row in rows if row.line not in stored))
    fresh = [row for row in rows if row.line not in stored]
    matcher = Matcher(job.transaction, [row.clues for row in fresh if _needs_matching(known, row)])
    for id in matcher.candidates:
        for paid in job.unrecorded([id]):
            assert isinstance(paid, Payment)
            matcher.note_paid(id, paid.yen, paid.invoice)
    if job.unrecorded([each.id for there in known.at_point.values() if len(there) > 1 for each in there]):
        raise NeedsTheLock  # which of them is meant depends on their balances
    batch = []
    for row in rows:
        match = None if row.line in stored else _match(known, matcher, row)
        # What a name and an amount fit changes as bills are paid, so it cannot tell two receipts apart.
        named = match if match and match.named else Match("")
        likeness = _likeness(job, earlier, row, named, is_stored=row.line in stored)
        if likeness in _NOTES:
            job.note(row.line, _NOTES[likeness])
        if likeness >= Likeness.LIKELY:
            job.report.repeated += 1
        elif match:
            payment = (
                row.payment.model_copy(update={"invoice": match.invoice}) if match.invoice else row.payment
            )
            matcher.note_paid(match.contract, payment.yen, payment.invoice)
            batch.append(Work(row.line, match.contract, {row.keys[0]: payment}))
        else:
            _hold_in_suspense(job, row)
    job.record(batch, taken=())


def _needs_matching(known: directory.Directory, row: _Row) -> bool:
    return bool(row.payment.invoice) or _payee(known, row) is None


def _match(known: directory.Directory, matcher: Matcher, row: _Row) -> Match | None:
    """What staff wrote comes first. If it names no contract, only a number can stand in for it."""
    if id := _payee(known, row):
        given = matcher.invoices(Clues(row.clues.day, 0, row.payment.invoice or ""))
        number = next((number for owner, number in given if owner == id), None)
        return None if given and not number else Match(id, number, named=True)
    found = matcher.sure(row.clues)
    is_doubted = row.owner.supply_point or (row.owner.contract and not (found and found.named))
    return None if is_doubted else found


def _likeness(job: ImportJob, earlier: Earlier, row: _Row, payee: Match, *, is_stored: bool) -> Likeness:
    marks = row.marks
    is_listed_twice = marks.ref and job.times_seen("listed", row.owner, marks) > 1
    shares_its_ref = marks.ref and job.times_seen("ref", marks.day, marks.ref, marks.yen) > 1
    if is_stored:
        return Likeness.SAME if marks.ref else Likeness.LIKELY
    if is_listed_twice:
        return Likeness.LIKELY
    in_the_book = earlier.claim(
        marks._replace(contract=payee.contract, invoice=payee.invoice or marks.invoice)
    )
    return max(in_the_book, Likeness.POSSIBLE) if shares_its_ref else in_the_book


def _hold_in_suspense(job: ImportJob, row: _Row) -> None:
    # Anything else that was written for an id may be a name, and is kept no longer than the payer's.
    id = row.owner.contract if re.fullmatch(CONTRACT_ID, row.owner.contract) else ""
    payer = " ".join(filter(None, (row.payer, "" if id else row.owner.contract)))
    quoted = id or row.owner.supply_point or row.clues.code or (row.payment.invoice or "")[:64]
    job.once_recorded(add_to_suspense, row.payment, row.keys[0], payer, quoted)


def add_to_suspense(job: ImportJob, payment: Payment, key: str, payer: str, quoted: str) -> None:
    suspense.add(job.transaction, payment, key=key, payer=payer, quoted=quoted)
    job.report.in_suspense += 1


def _payee(known: directory.Directory, row: _Row) -> str | None:
    try:
        holder = owners.on_day(known, row.owner.checked(), row.payment.date)
    except InputError:
        return None
    # The household that left may be paying its last bill.
    others = [] if row.owner.contract else known.at_point[row.owner.supply_point]
    return None if any(each.balance > 0 for each in others if each != holder) else holder.id
