"""Letters by post: printed for a stated posting day, and dispatched once an operator confirms it."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.effects import TIMED_NOTICES, Task
from lifecycle.letters.pdf import UnprintableLetter, print_batch
from lifecycle.letters.transports import Letter
from lifecycle.office.book import Book, Transaction, again_after_deadlock
from lifecycle.office.mailing import guards
from lifecycle.office.mailing.dispatching import Dispatcher, Drafts, record_dispatch
from lifecycle.office.mailing.drafting import draft
from lifecycle.office.processes import collector_paused
from lifecycle.store import outbox
from lifecycle.store.outbox import OutboxLetter, Place
from lifecycle.store.sql import DatabaseError

LETTERS_PER_FILE = 100  # a retailer's own layout takes about 2 MB of memory a letter
_Batch = dict[str, tuple[OutboxLetter, Letter]]  # by the letter's id


class _File(NamedTuple):
    """A stretch of the outbox, with its letters as they were given to be typeset."""

    after: Place
    through: Place
    letters: list[Letter]
    own_templates: Path | None
    duplex: bool


def print_letters(book: Book, posting_day: date | None = None, *, duplex: bool = False) -> Iterator[bytes]:
    """PDFs of every letter that waits for the post, as it must read if posted on that day.

    Printing for the same day again gives the same letters and any new ones. Letters made for a day that
    has passed with no posting confirmed are made again, with the dates that now hold.
    """
    drafts: Drafts = {}
    for file, pdf in book.crew.map(_typeset, _files(book, posting_day, duplex, drafts)):
        yield from _finish(book, posting_day, file, pdf, drafts)


def _files(book: Book, posting_day: date | None, duplex: bool, drafts: Drafts) -> Iterator[_File]:
    """They are typeset outside any transaction, which holds up no writer."""
    position = ("", 0)
    while True:
        with book.transaction(write=True) as transaction:
            day = _day(transaction, posting_day)
            rows = outbox.lock_to_print(
                transaction.connection, day, today=transaction.today, after=position, limit=LETTERS_PER_FILE
            )
            if not rows:
                return
            drafts |= draft(transaction, rows, day)[1]
            letters = [letter for _, letter in _written(transaction, rows, day, drafts)[1].values()]
        file = _File(position, rows[-1].place, letters, book.deployment.own("templates"), duplex)
        yield file
        position = file.through


@collector_paused()
def _typeset(file: _File) -> bytes:
    """Empty if a letter has to be taken out first."""
    with suppress(UnprintableLetter):
        if file.letters:
            return print_batch(file.letters, own_templates=file.own_templates, duplex=file.duplex)
    return b""


def _finish(
    book: Book, posting_day: date | None, file: _File, pdf: bytes | None, drafts: Drafts
) -> Iterator[bytes]:
    """Letters count as printed only as their file is handed over, and as they must read at that moment."""
    with book.transaction(write=True) as transaction:
        day = _day(transaction, posting_day)
        rows = outbox.lock_to_print(
            transaction.connection, day, today=transaction.today, after=file.after, through=file.through
        )
        dispatcher, batch = _written(transaction, rows, day, drafts)
        for row in rows:
            drafts.pop(row.place, None)
        if not pdf or file.letters != [letter for _, letter in batch.values()]:
            pdf = _print(transaction, batch, file.duplex)
        dispatcher.copies(list(batch.values()), status="printed").write(transaction.connection)
        for row, _ in batch.values():
            transaction.writer.close_task(row.contract, row.task_key)
    if pdf:
        yield pdf


def _day(transaction: Transaction, posting_day: date | None) -> date:
    if posting_day and posting_day < transaction.today:
        raise InputError(Message("posting_day_passed", day=posting_day))
    return posting_day or transaction.today


@collector_paused()
def _written(
    transaction: Transaction, rows: list[OutboxLetter], day: date, drafts: Drafts
) -> tuple[Dispatcher, _Batch]:
    """Those that can go, as they read on that day."""
    guards.require_own_issuer(transaction, rows)
    ahead = guards.worked_past_today(transaction, rows)
    rows = [row for row in rows if row.contract not in ahead]
    dispatcher, batch = Dispatcher(transaction, rows, drafts), {}
    for row in rows:
        if (letter := _letter(transaction, row, dispatcher, day)) is None:
            continue
        if not letter.customer.address.strip():
            _set_aside(transaction, row, "住所が登録されていないため")
        elif guards.lacks_a_name(transaction, letter):
            _set_aside(transaction, row, "お名前が登録されていないため")
        else:
            batch[letter.id] = (row, letter)
    return dispatcher, batch


def _letter(transaction: Transaction, row: OutboxLetter, dispatcher: Dispatcher, day: date) -> Letter | None:
    try:
        return dispatcher.letter(row, day)
    except DatabaseError:
        raise  # the database's trouble, not this contract's
    except Exception as error:
        _set_aside(transaction, row, f"契約または約款データにエラー（{type(error).__name__}）があるため")
        return None


def _print(transaction: Transaction, batch: _Batch, duplex: bool) -> bytes | None:
    """A letter that cannot be typeset is taken out of the batch."""
    own = transaction.deployment.own("templates")
    while batch:
        try:
            return print_batch([letter for _, letter in batch.values()], own_templates=own, duplex=duplex)
        except UnprintableLetter as error:
            because = "印字できない文字があるか、宛名が封筒の窓に収まらないため"
            _set_aside(transaction, batch.pop(error.letter_id)[0], because)
    return None


def _set_aside(transaction: Transaction, row: OutboxLetter, because: str) -> None:
    text = f"{because}、「{row.subject}」を印刷できません。"
    task = Task(row.task_key, transaction.today, "", text, "unprintable", row.kind in TIMED_NOTICES)
    transaction.writer.open_task(row.contract, task)


def confirm_posting(book: Book, *, printed_for: date | None = None, posted_on: date | None = None) -> int:
    """Record that the letters printed for a day were posted, and return how many now count as dispatched.

    If they went on another day, those that start a legal period state the wrong date. They go back to
    the outbox to be printed again.
    """
    count = 0
    while (confirmed := _confirm_some(book, printed_for, posted_on)) is not None:
        count += confirmed
    return count


@again_after_deadlock
def _confirm_some(book: Book, printed_for: date | None, posted_on: date | None) -> int | None:
    """None once there are no more."""
    with book.transaction(write=True) as transaction:
        made_for = printed_for or transaction.today
        day = posted_on or made_for
        if day > transaction.today:
            raise InputError(Message("posting_day_ahead", day=day))
        rows = outbox.lock_printed_for(transaction.connection, made_for, limit=LETTERS_PER_FILE)
        went = [e for e in rows if e.date <= day and (day == made_for or e.kind not in TIMED_NOTICES)]
        outbox.set_status(transaction.connection, set(rows) - set(went), "pending", dispatched=None)
        outbox.set_status(transaction.connection, went, "sent", dispatched=day)
        for row in went:
            record_dispatch(transaction, row, day)
        return len(went) if rows else None
