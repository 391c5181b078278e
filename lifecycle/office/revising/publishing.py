"""Publishing a draft, and telling each customer what it changes for them.

The version is published first, so that no letter announces what may never come. An urgent task stands from
before that until the last notice is recorded, so that a crash in between cannot go unseen.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.effects import Task
from lifecycle.contract.core.journal import standing
from lifecycle.contract.core.state import LIVE
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.events.changing.revise import Revise
from lifecycle.contract.reports.revision import changes_for, last_notice_day
from lifecycle.office.book import Book, Transaction
from lifecycle.office.entering.recording import Recorder, Submission
from lifecycle.office.revising import drafts
from lifecycle.office.revising.batches import NoticeCounts, in_batches
from lifecycle.office.revising.impact import rules_with_next_version
from lifecycle.store import journal
from lifecycle.store.book import new_revision
from lifecycle.store.contracts import Stored
from lifecycle.terms.rulebook import Rulebook


@dataclass(frozen=True)
class Published:
    pack: str
    effective: date
    was_a_draft: bool
    notices: NoticeCounts


def publish(book: Book, pack: str, *, notices_only: bool = False, by: str | None = None) -> Published:
    """Run again, it tells whoever has not heard of the coming version, such as those who joined since.

    A customer can object to one revision at a time, so a draft waits while another is still to come.
    """
    with book.transaction(write=True) as transaction:
        rules, today = transaction.rules_to_apply(pack), transaction.today
        coming = [version for version in rules.pack.versions[1:] if version.effective > today]
        if not coming and notices_only:
            raise ConflictError(Message("no_coming_version", pack=pack))
        latest = rules.pack.versions[-1]
        rules = rules if coming else rules_with_next_version(transaction, pack)
    version = coming[0] if coming else rules.pack.versions[-1]
    effective, unfinished, file = version.effective, f"publishing:{pack}", None
    if version.draft:
        if effective < latest.effective:
            raise ConflictError(Message("draft_overtaken", effective=latest.effective))
        file = drafts.marked_file(rules.pack, book.deployment)
        _refuse_if_too_late(book, pack, rules, today)

    with book.transaction(write=True) as transaction:
        text = (
            f"{effective} の改定のお知らせが途中です。lifecycle rules publish {pack} を再実行してください。"
        )
        transaction.writer.open_task("", Task(unfinished, today, pack, text, "publishing", urgent=True))
    if file:
        drafts.remove_mark(file)
    with book.transaction(write=True, alone=True) as transaction:
        new_revision(transaction.connection)
    counts = NoticeCounts()
    for _ in in_batches(book, pack, partial(_tell, effective, by, counts), write=True, states=LIVE):
        pass
    with book.transaction(write=True) as transaction:
        transaction.writer.close_task("", unfinished)
    return Published(pack, effective, version.draft, counts)


def _refuse_if_too_late(book: Book, pack: str, rules: Rulebook, today: date) -> None:
    effective = rules.pack.versions[-1].effective

    def last_day_for(transaction: Transaction, batch: Sequence[Stored]) -> date:
        days = (
            last_notice_day(contract, rules=rules, effective=effective, today=today)
            for contract in (stored.contract for stored in batch)
            if changes_for(contract, rules=rules, effective=effective)
        )
        return min(days, default=date.max)

    last_day = min([effective - DAY, *in_batches(book, pack, last_day_for, write=False, states=LIVE)])
    if today > last_day:
        earliest = effective + (today - last_day)
        raise ConflictError(
            Message("revision_too_late", effective=effective, last_day=last_day, earliest=earliest)
        )


def _tell(
    effective: date, by: str | None, counts: NoticeCounts, transaction: Transaction, batch: Sequence[Stored]
) -> None:
    rules, today = transaction.rules_to_apply(batch[0].pack), transaction.today
    journals = journal.of_contracts(
        transaction.connection, [each.id for each in batch], types=("revise", "void")
    )
    due = []
    for stored in batch:
        changes = changes_for(stored.contract, rules=rules, effective=effective)
        notices = (entry.item for entry in standing(journals[stored.id]) if isinstance(entry.item, Revise))
        told = {change for notice in notices if notice.effective == effective for change in notice.changes}
        if not told.issuperset(changes):
            fact = Revise(date=today, effective=effective, changes=changes)
            due.append((stored, Submission(stored.id, fact, by=by)))
        elif changes:
            counts.sent_before += 1
    recorder = Recorder(transaction)
    recorder.prepare([submission for _, submission in due])
    for stored, submission in due:
        in_time = today <= last_notice_day(stored.contract, rules=rules, effective=effective, today=today)
        try:
            recorder.record(submission)
        except Refusal as refusal:
            trouble = f"を送れません。{refusal}"
        else:
            counts.sent += 1
            trouble = "" if in_time else "は、郵送では期限までに届きません。"
        if trouble:
            text = f"{effective} の改定のお知らせ{trouble}お客さまに個別にご説明ください。"
            task = Task(f"revision_late:{effective}", today, stored.pack, text, "revision_late", urgent=True)
            counts.fail(transaction, stored.id, task)
