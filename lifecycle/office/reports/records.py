"""What is on file: a contract's facts with who entered them, and the notices in the outbox."""

import datetime
from dataclasses import dataclass, fields

from lifecycle.basics.errors import NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.contract.events import FACT_TYPES, BaseFact
from lifecycle.contract.events.charging.issue_document import IssueDocument
from lifecycle.contract.events.correcting.void import Void
from lifecycle.letters.rendering import Text
from lifecycle.office.book import Transaction
from lifecycle.office.entering import recording
from lifecycle.office.mailing import rendering
from lifecycle.office.reports import views
from lifecycle.store import journal, outbox
from lifecycle.store.outbox import FiledNotice


@dataclass(frozen=True)
class EnteredFact:
    """`voided_by` is the number of the fact that struck it out or replaced it."""

    number: int
    entered: datetime.date
    by: str | None
    note: str | None
    event: BaseFact
    voided_by: int | None


def facts(transaction: Transaction, contract: str) -> list[EnteredFact]:
    views.find(transaction, contract)
    signed = journal.signed(transaction.connection, contract, types=FACT_TYPES)
    read = [(each, each.entry.item) for each in signed if isinstance(each.entry.item, BaseFact)]
    voids: dict[int, int] = {}
    latest: dict[int, int] = {}  # a replacement stands under the number of the fact that it replaced
    for row, fact in read:
        if isinstance(fact, Void):
            target = int(fact.fact)
            voids[latest.get(target, target)] = latest[target] = row.entry.number
    return [
        EnteredFact(row.entry.number, row.entry.entered, row.by, row.note, fact, voids.get(row.entry.number))
        for row, fact in read
    ]


def notice(transaction: Transaction, contract: str, seq: int) -> tuple[FiledNotice, Text]:
    found = outbox.find(transaction.connection, contract, seq)
    if found is None:
        raise NotFoundError(Message("no_notice", id=contract, seq=seq))
    text = rendering.text_of(transaction, views.find(transaction, contract), found)
    filed = {field.name: getattr(found, field.name) for field in fields(FiledNotice)}
    return FiledNotice(**filed), text


def _filed(transaction: Transaction, contract: str, seq: int) -> outbox.OutboxLetter:
    if (row := rendering.filed_among(transaction, contract, [seq] if 0 < seq < 2**31 else [])) is None:
        raise NotFoundError(Message("no_notice", id=contract, seq=seq))
    return row


def notice_pdf(transaction: Transaction, contract: str, seq: int) -> bytes:
    return rendering.pdf_of(
        transaction, views.find(transaction, contract), _filed(transaction, contract, seq)
    )


def send_again(transaction: Transaction, contract: str, seq: int, *, by: str | None) -> recording.Recorded:
    original, _ = rendering.notice_of(
        transaction, _filed(transaction, views.find(transaction, contract).id, seq)
    )
    fact = IssueDocument(date=transaction.today, document="copy", notice=original.key)
    return recording.record(transaction, recording.Submission(contract, fact, by=by))
