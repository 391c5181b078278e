"""One letter on its way out: written as it must read that day, and recorded once it has gone."""

import datetime
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from lifecycle.basics.days import DAY
from lifecycle.contract import engine
from lifecycle.contract.core.effects import TIMED_NOTICES, Effect, Invoice, Notice
from lifecycle.contract.core.journal import Redrafted
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.joining.notice_dispatched import NoticeDispatched
from lifecycle.contract.money import late_invoices
from lifecycle.contract.money.redrafting import DAYS_TO_GO_OUT
from lifecycle.contract.supply.dispatch import RESTATED_NOTICES
from lifecycle.letters.rendering import Text
from lifecycle.letters.transports import Letter, TemporaryFailure
from lifecycle.office import keeping
from lifecycle.office.book import Transaction
from lifecycle.office.entering import recording
from lifecycle.office.mailing import rendering
from lifecycle.office.moving import shadow
from lifecycle.office.reports import views
from lifecycle.store import contracts, effects, outbox
from lifecycle.store.contracts import Stored
from lifecycle.store.outbox import Copies, OutboxLetter, Place


class Draft(NamedTuple):
    """A routine letter, with all that it was written from, and the topic under which its copy is kept."""

    letter: Letter
    sources: object
    topic: str


Drafts = dict[Place, Draft]


class Dispatcher:
    """For one transaction's letters. Contracts that a letter may change are locked while nothing has gone.

    A contract's letters are taken from the `drafts` if all of them are there, and would come out the same.
    """

    def __init__(
        self, transaction: Transaction, rows: list[OutboxLetter], drafts: Drafts | None = None
    ) -> None:
        shadow.require_live(transaction)  # every letter passes here, whether it is sent or printed
        self._transaction = transaction
        if restated := {row.contract for row in rows if row.kind in RESTATED_NOTICES}:
            contracts.lock_ids(transaction.connection, restated)
        owners = contracts.by_id(transaction.connection, {row.contract for row in rows})
        self._owners = {stored.id: stored for stored in owners}
        drafts = drafts or {}
        to_write = {
            row.contract
            for row in rows
            if row.place not in drafts or drafts[row.place].sources != self._sources(row)
        }
        self._drafts = {row.place: drafts[row.place] for row in rows if row.contract not in to_write}
        self._effects = (
            effects.of_letters(transaction.connection, to_write, rows[0].channel) if to_write else {}
        )
        self._reworked: set[str] = set()

    def letter(self, row: OutboxLetter, day: datetime.date) -> Letter | None:
        """None if it has been overtaken, and then it is dropped from the outbox."""
        if (draft := self._drafts.get(row.place)) and draft.letter.date == day:
            return draft.letter
        transaction, stored = self._transaction, self._owners[row.contract]
        if row.contract in self._reworked and outbox.is_dropped(transaction.connection, row):
            return None
        notice, related = rendering.notice_of(transaction, row, self._effects.get(row.place, ()))
        current: Notice | None = notice
        if row.kind in RESTATED_NOTICES:
            stored = views.find(transaction, row.contract, lock=True)
            rules = transaction.rules_to_apply(stored.pack)
            current = engine.as_dispatched(stored.contract, notice, rules=rules, day=day, channel=row.channel)
        if current and current.kind == "termination_warning" and self._an_invoice_waits(row, stored):
            raise TemporaryFailure("an invoice that it rests on has not gone out")
        if current and notice.details.invoices:
            related = self._with_time_to_pay(row, notice, related, day)
            if stored.id in self._reworked and outbox.is_dropped(transaction.connection, row):
                return None
        if current is None or (row.kind == "termination_withdrawn" and self._warning_never_went(row)):
            self._drop(stored, row)
            return None
        return self._written(row, stored, current, related, day)

    def draft(self, row: OutboxLetter, day: datetime.date) -> Draft | None:
        """For a kind that is not restated. None if it would change more than its row, or rests on others."""
        stored = self._owners[row.contract]
        notice, related = rendering.notice_of(self._transaction, row, self._effects.get(row.place, ()))
        if row.kind in ("termination_withdrawn", "copy") or notice.holder != stored.view.holder:
            return None
        if not _are_in_time(_invoices_of(notice, related), day):
            return None
        if row.channel == "email" and not self.may_email(row):
            return None
        return Draft(self._written(row, stored, notice, related, day), self._sources(row), self._topic(row))

    def _sources(self, row: OutboxLetter) -> object:
        transaction, stored = self._transaction, self._owners.get(row.contract)
        return stored and (
            (*row, stored.snapshot, stored.details, stored.place),
            (
                transaction.today,
                transaction.rulebooks.revision,
                transaction.deployment.issuer_for(stored.pack),
            ),
        )

    def _topic(self, row: OutboxLetter) -> str:
        if draft := self._drafts.get(row.place):
            return draft.topic
        owner = self._owners[row.contract]
        return f"{row.date.year}-{row.date.month:02} {owner.pack} letter {row.kind} {owner.view.tariff.plan}"

    def _written(
        self, row: OutboxLetter, stored: Stored, notice: Notice, related: list[Effect], day: datetime.date
    ) -> Letter:
        transaction = self._transaction
        customer = rendering.recipient(transaction, stored, notice)
        if row.key is None and row.kind not in TIMED_NOTICES:  # an earlier release wrote it
            text = Text(row.subject, row.body)
        else:
            text = rendering.render(
                transaction,
                stored,
                notice,
                related=related,
                supply_point=stored.supply_point,
                customer=customer,
            )
        letter = Letter(
            id=f"{row.contract}.{row.seq}.{transaction.identity}",
            contract_id=row.contract,
            kind=row.kind,
            channel=row.channel,
            date=day,
            subject=text.subject,
            body=text.body,
            customer=customer,
            issuer=transaction.deployment.issuer_for(stored.pack),
        )
        return rendering.with_pdf(transaction, letter)

    def copies(self, written: Sequence[tuple[OutboxLetter, Letter]], *, status: str) -> Copies:
        """A sample outlives the erasure of a customer, so it is never a real letter."""
        owners = [self._owners[row.contract] for row, _ in written]
        return Copies.of(
            self._transaction.connection,
            [
                row._replace(status=status, dispatched=letter.date, subject=letter.subject, body=letter.body)
                for row, letter in written
            ],
            topics=[self._topic(row) for row, _ in written],
            sample_like=lambda place: rendering.impersonal_text(
                self._transaction, owners[place], written[place][0]
            ),
        )

    def may_email(self, row: OutboxLetter) -> bool:
        """A holder who has since passed the contract on keeps the consent that they gave."""
        if row.place in self._drafts:
            return True
        stored = self._owners[row.contract]
        contract = stored.view
        if len(contract.holders) > 1:
            notice, _ = rendering.notice_of(self._transaction, row)
            if notice.holder != contract.holder:
                return bool(rendering.recipient(self._transaction, stored, notice).email)
        return contract.contact == "email" and bool(stored.customer.email)

    def _an_invoice_waits(self, row: OutboxLetter, stored: Stored) -> bool:
        """It may be stuck in the other channel. One in this channel has gone first."""
        warning = stored.contract.termination
        grounds = [
            each for each in stored.contract.account.dues() if warning and each.name in warning.grounds
        ]
        keys = {f"invoice-{number}" for each in grounds for number in (each.receivable.number, each.number)}
        waiting = outbox.unsent_before(self._transaction.connection, row, kinds=("invoice", "correction"))
        stuck = (each for each in waiting if each.channel != row.channel or each.attempts)
        return any(
            keys & set(rendering.notice_of(self._transaction, each)[0].details.invoices) for each in stuck
        )

    def _with_time_to_pay(
        self, row: OutboxLetter, notice: Notice, related: list[Effect], day: datetime.date
    ) -> list[Effect]:
        """Journal each of its invoices that goes out late, and give the effects with any new due dates."""
        transaction, stored = self._transaction, self._owners[row.contract]
        if _are_in_time(invoices := _invoices_of(notice, related), day):
            return related
        stored = views.find(transaction, row.contract, lock=True)
        contract, rules = stored.contract, transaction.rules_to_apply(stored.pack)
        gives = transaction.deployment.safeguards.late_invoices and row.key is not None
        step = Step(contract, rules, transaction.today)
        acts = [
            act
            for each in invoices
            if (act := late_invoices.act_for(step, each, day, gives_new_period=gives))
        ]
        dues = contract.account.dues()
        # A letter is written more than once if it is printed, and its lateness is journalled only once.
        if new := [
            a
            for a in acts
            if not any(e.answers_to(a.invoice) and e.receivable.payable_by == a.due for e in dues)
        ]:
            history = partial(keeping.history_of, transaction, stored)
            self._keep(
                stored,
                engine.send_late(contract, new, rules=rules, today=transaction.today, history=history),
            )
        moved = {act.invoice: act.due for act in acts if act.moves_due_date}
        return [
            replace(e, due=moved[e.number]) if isinstance(e, Invoice) and e.number in moved else e
            for e in related
        ]

    def _keep(self, stored: Stored, outcome: engine.Outcome) -> None:
        keeping.keep(self._transaction, stored, keeping.worded(self._transaction, outcome))
        self._transaction.writer.flush()
        self._reworked.add(stored.id)

    def _drop(self, stored: Stored, row: OutboxLetter) -> None:
        transaction = self._transaction
        if row.kind == "payment_reminder" and row.key:  # a reminder that never went costs no fee
            acts = [Redrafted(transaction.today, int(row.key.partition("#")[2]))]
            history, rules = keeping.history_of(transaction, stored), transaction.rules_to_apply(stored.pack)
            outcome = engine.restate(
                stored.contract, rules=rules, today=transaction.today, history=history, acts=acts
            )
            self._keep(stored, outcome)
        transaction.writer.close_task(row.contract, row.task_key)
        outbox.mark(transaction.connection, row, status="dropped", dispatched=None)

    def _warning_never_went(self, row: OutboxLetter) -> bool:
        """Then the customer never heard of it, and need not hear that it is withdrawn."""
        last = outbox.last_before(
            self._transaction.connection, row, kinds=("termination_warning", "cancellation")
        )
        # One that is still pending has been overtaken, and will be dropped when its turn comes.
        return last is not None and last.status in ("pending", "dropped")


def _invoices_of(notice: Notice, related: list[Effect]) -> list[Invoice]:
    return [each for each in related if isinstance(each, Invoice) and each.key in notice.details.invoices]


def _are_in_time(invoices: list[Invoice], day: datetime.date) -> bool:
    return all(day <= min(each.due, each.date + DAYS_TO_GO_OUT * DAY) for each in invoices)


def record_dispatch(transaction: Transaction, row: OutboxLetter, day: datetime.date) -> None:
    if row.kind in TIMED_NOTICES:
        key = row.key or rendering.notice_of(transaction, row)[0].key
        fact = NoticeDispatched(date=day, notice=key, channel=row.channel)
        recording.record(transaction, recording.Submission(row.contract, fact, by="delivery"))
        transaction.writer.flush()
