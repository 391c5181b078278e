"""Letters by post: printed for a stated posting day, and dispatched once an operator confirms it."""

from collections.abc import Iterator
from datetime import date

from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.effects import TIMED_NOTICES, Task
from lifecycle.letters.pdf import UnprintableLetter, print_batch
from lifecycle.letters.transports import Letter
from lifecycle.office.book import Book, Transaction
from lifecycle.office.mailing import guards
from lifecycle.office.mailing.dispatching import Dispatcher, record_dispatch
from lifecycle.store import outbox
from lifecycle.store.outbox import OutboxLetter
from lifecycle.store.sql import DatabaseError

LETTERS_PER_FILE = 100  # typesetting takes about 2 MB of memory a letter


def print_letters(book: Book, posting_day: date | None = None, *, duplex: bool = False) -> Iterator[bytes]:
    """PDFs of every letter that waits for the post, as it must read if posted on that day.

    Printing for the same day again gives the same letters and any new ones. Letters made for a day that
    has passed with no posting confirmed are made again, with the dates that now hold.
    """
    position = ("", 0)
    while True:
        with book.transaction(write=True) as transaction:
            day = posting_day or transaction.today
            if day < transaction.today:
                raise InputError(Message("posting_day_passed", day=day))
            rows = outbox.lock_to_print(
                transaction.connection, day, today=transaction.today, after=position, limit=LETTERS_PER_FILE
            )
            if not rows:
                return
            guards.require_own_issuer(transaction, rows)
            position, ahead = (rows[-1].contract, rows[-1].seq), guards.worked_past_today(transaction, rows)
            rows = [row for row in rows if row.contract not in ahead]
            dispatcher = Dispatcher(transaction, rows)
            letters = [(row, _letter(transaction, row, dispatcher, day)) for row in rows]
            pdf = _print(
                transaction,
                {letter.id: (row, letter) for row, letter in letters if letter},
                dispatcher,
                duplex,
            )
        if pdf:
            yield pdf


def _letter(transaction: Transaction, row: OutboxLetter, dispatcher: Dispatcher, day: date) -> Letter | None:
    try:
        return dispatcher.letter(row, day)
    except DatabaseError:
        raise  # the database's trouble, not this contract's
    except Exception as error:
        _set_aside(transaction, row, f"契約または約款データにエラー（{type(error).__name__}）があるため")
        return None


def _print(
    transaction: Transaction,
    batch: dict[str, tuple[OutboxLetter, Letter]],
    dispatcher: Dispatcher,
    duplex: bool,
) -> bytes | None:
    for _, letter in list(batch.values()):
        if not letter.customer.address.strip():
            _set_aside(transaction, batch.pop(letter.id)[0], "住所が登録されていないため")
        elif guards.lacks_a_name(transaction, letter):
            _set_aside(transaction, batch.pop(letter.id)[0], "お名前が登録されていないため")
    own = transaction.deployment.own("templates")
    while batch:
        try:
            pdf = print_batch([letter for _, letter in batch.values()], own_templates=own, duplex=duplex)
        except UnprintableLetter as error:
            _set_aside(
                transaction,
                batch.pop(error.letter_id)[0],
                "印字できない文字があるか、宛名が封筒の窓に収まらないため",
            )
            continue
        dispatcher.keep_copies(list(batch.values()), status="printed")
        for row, _ in batch.values():
            transaction.writer.close_task(row.contract, f"unprintable:{row.seq}")
        return pdf
    return None


def _set_aside(transaction: Transaction, row: OutboxLetter, because: str) -> None:
    text = f"{because}、「{row.subject}」を印刷できません。"
    task = Task(
        f"unprintable:{row.seq}", transaction.today, "", text, "unprintable", row.kind in TIMED_NOTICES
    )
    transaction.writer.open_task(row.contract, task)


def confirm_posting(book: Book, *, printed_for: date | None = None, posted_on: date | None = None) -> int:
    """Record that the letters printed for a day were posted, and return how many now count as dispatched.

    If they went on another day, those that start a legal period state the wrong date. They go back to
    the outbox to be printed again.
    """
    count = 0
    while True:
        with book.transaction(write=True) as transaction:
            made_for = printed_for or transaction.today
            day = posted_on or made_for
            if day > transaction.today:
                raise InputError(Message("posting_day_ahead", day=day))
            rows = outbox.lock_printed_for(transaction.connection, made_for, limit=LETTERS_PER_FILE)
            if not rows:
                return count
            for row in rows:
                if day < row.date or (row.kind in TIMED_NOTICES and day != made_for):
                    outbox.mark(transaction.connection, row, status="pending", dispatched=None)
                else:
                    outbox.mark(transaction.connection, row, status="sent", dispatched=day)
                    record_dispatch(transaction, row, day)
                    count += 1
