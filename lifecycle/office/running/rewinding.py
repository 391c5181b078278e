"""A clock that was ahead: confirming a real jump, and the way back from a false one.

What the office did on days that have not come is struck out. What people entered stays, as entered today,
and the contract is replayed with it.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from msgspec.structs import replace

from lifecycle.basics.errors import ConflictError, LifecycleError
from lifecycle.basics.messages import Message
from lifecycle.contract import engine
from lifecycle.contract.core.effects import (
    Effect,
    Entry,
    GridRequest,
    Note,
    Task,
    TaskDone,
    Withdrawal,
    in_force,
)
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.journal import Act, History, Inherited, Invoiced, JournalEntry, Redrafted
from lifecycle.contract.core.state import Contract
from lifecycle.contract.correcting import carry_memos
from lifecycle.contract.events.joining.notice_dispatched import NoticeDispatched
from lifecycle.contract.events.metered import Span
from lifecycle.contract.replay import replay
from lifecycle.office import keeping
from lifecycle.office.book import Book, RollBack, Transaction
from lifecycle.office.entering import customers
from lifecycle.office.reports import views
from lifecycle.store import book as book_row
from lifecycle.store import outbox, receipts, rewinding
from lifecycle.store.contracts import Stored
from lifecycle.store.sql import IntegrityError

# A book that was run on more days than this has a real history, and it is the clock that is behind.
MAX_DAYS_RUN = 14


@dataclass(frozen=True)
class ClockReport:
    """`ahead` counts the contracts that were worked past today."""

    today: date
    last_active: date
    needs_confirming: bool
    ahead: int


@dataclass(frozen=True)
class Rewound:
    """`to_check` says, in Japanese, what has left the office or was entered by someone."""

    contract: str
    ledger_rows: int
    yen: int
    to_check: tuple[str, ...]


@dataclass
class RewindReport:
    """A contract among the `failures` is left as it was."""

    applied: bool
    contracts: list[Rewound] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def look(book: Book) -> ClockReport:
    with book.transaction(write=False) as transaction:
        ahead = rewinding.worked_past(transaction.connection, transaction.today)
        return ClockReport(transaction.today, transaction.last_active, transaction.is_clock_ahead, len(ahead))


def confirm(book: Book, today: date) -> None:
    with book.transaction(write=True, alone=True, guarded=False) as transaction:
        _require_today(transaction, today)
        if transaction.last_active < today:
            book_row.set_last_active(transaction.connection, today)


def rewind(book: Book, today: date, *, apply: bool) -> RewindReport:
    """A contract to a transaction, so it can be stopped and started again. Without `apply` none commits."""
    with book.transaction(write=False) as transaction:
        _require_today(transaction, today)
        if (days := rewinding.days_run_after(transaction.connection, today)) > MAX_DAYS_RUN:
            raise ConflictError(Message("rewind_too_much", days=days, today=today))
        ids = rewinding.worked_past(transaction.connection, today)
    if apply:
        with book.transaction(write=True, alone=True) as transaction:
            rewinding.reopen_months(transaction.connection, today)
    report = RewindReport(apply)
    for id in ids:
        try:
            with suppress(RollBack), book.transaction(write=True) as transaction:
                _require_today(transaction, today)
                rewound = _rewind(transaction, views.find(transaction, id, lock=True))
                if not apply:
                    raise RollBack
            report.contracts.append(rewound)
        except IntegrityError:
            report.failures.append(f"contract {id}: another contract has taken its supply point")
        except LifecycleError as error:
            report.failures.append(f"contract {id}: {error}")
    if apply:
        with book.transaction(write=True, alone=True) as transaction:
            rewinding.reset_book(transaction.connection, today)
            if not report.failures:  # or `health` would stop looking for them
                book_row.set_last_active(transaction.connection, today)
    return report


def _require_today(transaction: Transaction, stated: date) -> None:
    """A person states the date, so that it takes two to be wrong."""
    if stated != transaction.today:
        raise ConflictError(Message("clock_disagrees", stated=stated, today=transaction.today))


def _rewind(transaction: Transaction, stored: Stored) -> Rewound:
    connection, today, id = transaction.connection, transaction.today, stored.id
    rules, was, past = (
        transaction.rules_to_apply(stored.pack),
        stored.contract,
        keeping.history_of(transaction, stored),
    )
    days = rewinding.posting_days(connection, id)
    gone = {seq: past.effects[seq - 1] for seq, day in enumerate(days, start=1) if day > today}
    late = [entry for entry in past.journal if entry.entered > today]
    rewritten = [entry._replace(entered=today, item=_as_of(entry, today)) for entry in late]
    to_check = tuple(_to_check(transaction, stored, late, rewritten, gone))
    before = _as_it_was(transaction, stored, past, days, list(gone.values()))

    rewinding.replace_entries(connection, id, rewritten)
    rewinding.forget_facts(connection, id, [e.number for e in rewritten if not isinstance(e.item, BaseFact)])
    notes = {seq: _struck(effect, seq, today) for seq, effect in gone.items()}
    stored.seal = rewinding.replace_effects(connection, id, notes, today)
    withdrawn = [each.key for each in gone.values() if isinstance(each, Withdrawal) and each.of == "notice"]
    rewinding.reset_letters(connection, id, today, gone=gone, restored=withdrawn)
    rewinding.reset_tasks(connection, id, today)

    # An invoice's act stays in the journal and is struck out, so that its number is not given again.
    strikes = [Redrafted(today, each.number) for each in rewritten if isinstance(each.item, Invoiced)]
    history = keeping.history_of(transaction, stored)
    outcome = engine.restate(before, rules=rules, today=today, history=history, acts=strikes)
    if outcome.contract.state == "new" or outcome.contract.clock > today:
        raise ConflictError(Message("rewind_not_begun", today=today))
    text = f"時計の誤りのため、{today} より後の日付で行った処理 {len(gone)} 件を取り消しました。"
    outcome.effects.insert(0, Note(f"rewound:{len(days) + 1}", today, "", text, "rewound"))
    stored.parked = False
    keeping.keep(transaction, stored, keeping.worded(transaction, outcome._replace(next_due=today)))
    customers.update(transaction, stored, was, outcome.contract, None)
    transaction.writer.close_task(id, "parked")
    if to_check:
        task = Task(f"rewound:{len(days)}", today, "", "".join((text, *to_check)), "rewound", urgent=True)
        transaction.writer.open_task(id, task)
    transaction.writer.flush()
    posted = in_force(outcome.effects, Entry)
    for receipt in receipts.assigned_to(connection, id):
        if receipt.entry and receipt.entry in posted:
            receipts.tie_to_ledger(connection, id, receipt.entry)
    entries = [each for each in gone.values() if isinstance(each, Entry)]
    return Rewound(id, len(entries), outcome.contract.account.balance - was.account.balance, to_check)


def _as_of(entry: JournalEntry, today: date) -> BaseFact | Act:
    """What takes the place of an entry of a later day. An act that strikes itself out leaves a blank."""
    item = entry.item
    if isinstance(item, Redrafted) and item.instead:
        item = item.instead
    if isinstance(item, Invoiced | Inherited):
        return replace(item, date=today)
    if isinstance(item, BaseFact) and not isinstance(item, NoticeDispatched):
        fact = _dated_by(item, today)
        if entry.number == 1 or (fact.end if isinstance(fact, Span) else fact.effective_date) <= today:
            return fact
    return Redrafted(today, entry.number)


def _dated_by(fact: BaseFact, today: date) -> BaseFact:
    instead = fact.given("instead")
    inner = {"instead": _dated_by(instead, today)} if instead else {}
    return fact.model_copy(update={"date": min(fact.date, today), **inner})


def _as_it_was(
    transaction: Transaction, stored: Stored, past: History, days: Sequence[date], gone: Sequence[Effect]
) -> Contract:
    """The contract at the end of the last day on which it was rightly worked."""
    today, was = transaction.today, stored.contract
    journal = [entry for entry in past.journal if entry.entered <= today]
    last = max((day for day in (*days, *(each.entered for each in journal)) if day <= today), default=today)
    again = replay(journal, rules=transaction.rules(stored.pack), today=last)
    carry_memos(was, again)
    contract = again.contract
    contract.journal_length = len(past.journal)
    standing = in_force((each for each, day in zip(past.effects, days, strict=True) if day <= today), Task)
    own = was.tasks.keys() | {each.key for each in gone if isinstance(each, TaskDone)}
    contract.tasks = {key: task.text for key, task in standing.items() if key in own}
    return contract


def _struck(effect: Effect, seq: int, today: date) -> Note:
    yen = f" {effect.yen:,}円" if hasattr(effect, "yen") else ""
    text = f"時計の誤りによる取消し: {effect.date} {effect.__struct_config__.tag} {effect.key}{yen}"
    return Note(f"rewound:{seq}", today, effect.source, text, "rewound")


def _to_check(
    transaction: Transaction,
    stored: Stored,
    late: Sequence[JournalEntry],
    rewritten: Sequence[JournalEntry],
    gone: dict[int, Effect],
) -> Iterator[str]:
    today = transaction.today
    for (number, _, old), (_, _, new) in zip(late, rewritten, strict=True):
        if isinstance(old, BaseFact) and not isinstance(old, NoticeDispatched):
            fate = (
                f"{new.date} 付で残しました。内容をご確認ください"
                if isinstance(new, BaseFact)
                else "取り消しました"
            )
            yield f"記録 {number}（{old.title}、{old.date}）は{fate}。"
    for letter in outbox.of_contract(transaction.connection, stored.id):
        if letter.seq in gone and letter.status == "printed":
            yield f"印刷済みの「{letter.subject}」は投函しないでください。"
        elif letter.status == "sent" and (letter.seq in gone or (letter.dispatched or today) > today):
            action = "お客さまに撤回をご連絡ください" if letter.seq in gone else "正しい日付で再送します"
            yield f"「{letter.subject}」は誤った日付で発送済みです。{action}。"
    for request in (each for each in gone.values() if isinstance(each, GridRequest)):
        yield f"送配電事業者への申込み（{request.day}）を提出済みなら、取り下げてください。"
    for day in sorted({debit.day for debit in stored.contract.debits}):
        yield f"{day} の口座振替依頼の内容をご確認ください。"
