"""Writing what the engine made of contracts, a batch at a time."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

import msgspec
from sqlalchemy import Connection, Table

from lifecycle.basics.references import code_of
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import CreditNote, Effect, Entry, Invoice, Task, TaskDone, Withdrawal
from lifecycle.contract.core.journal import History
from lifecycle.contract.engine import Outcome
from lifecycle.contract.events.charging.usage import Usage
from lifecycle.contract.tasks import FOR_THE_BOOK
from lifecycle.store import dues, half_hours, months, payers, searching
from lifecycle.store import tables as t
from lifecycle.store.bulk import Block
from lifecycle.store.changes import Changes
from lifecycle.store.contracts import INDEXED, Stored, Values, columns_of
from lifecycle.store.customer_versions import CustomerVersion
from lifecycle.store.keys import UsedKey
from lifecycle.store.ledger import PostedEntry, seal_after
from lifecycle.store.outbox import OutboxLetter
from lifecycle.store.squeezing import squeeze

_ENCODER = msgspec.json.Encoder()
_FEWEST_ALIKE = 4  # with fewer such effects at once, a sample may take more room than it saves
_MOVING_TAX = (Invoice, CreditNote, Withdrawal)


def _topic(effect: Effect, tag: object) -> str:
    """What the effects that read alike have in common."""
    if isinstance(effect, Entry) and effect.bill:
        return f"bill {effect.bill.plan}"
    sort = getattr(effect, "kind", None) or getattr(effect, "code", None) or getattr(effect, "topic", "")
    return f"{tag} {sort}"


class Writer:
    """Collects rows, and writes each table's in one statement."""

    def __init__(self, connection: Connection, today: date) -> None:
        self._connection = connection
        self._today = today
        self._closed_through: date | None = None
        self._begin_batch()

    def _begin_batch(self) -> None:
        self._contracts: dict[str, tuple[Stored, Values]] = {}
        self._was_due: dict[str, date | None] = {}
        self._dues: dict[str, list[Values]] = {}
        self._customers: dict[str, Values] = {}
        self._terms: dict[str, list[Values]] = {}
        self._appended: dict[Table, list[Values]] = defaultdict(list)
        self._topics: list[str] = []  # of the effects among them
        self._dropped: list[Values] = []
        self._opened: dict[tuple[str, str], Values] = {}
        self._closed: set[tuple[str, str]] = set()
        self._for_the_book: list[tuple[str, Values]] = []

    def outcome(
        self,
        stored: Stored,
        outcome: Outcome,
        letters: Sequence[OutboxLetter],
        *,
        by: str | None = None,
        notes: Mapping[int, str | None],
    ) -> None:
        """Store an outcome with its outbox rows. Its effects are numbered on from `stored.effect_count`."""
        id, today = stored.id, self._today
        for entry in outcome.journal:
            is_fact = not isinstance(entry.item, msgspec.Struct)
            if isinstance(entry.item, Usage) and entry.item.half_hours:
                stored.half_hours[entry.number] = entry.item.half_hours
            self._append(
                t.journal,
                {
                    "contract": id,
                    "number": entry.number,
                    "entered": entry.entered,
                    "type": entry.type,
                    "body": entry.body(),
                    "entered_by": by if is_fact else None,
                    "note": notes.get(entry.number),
                },
            )
        for seq, effect in enumerate(outcome.effects, start=stored.effect_count + 1):
            tag, body = effect.__struct_config__.tag, _ENCODER.encode(effect).decode()
            booked = self._booked(effect.date) if isinstance(effect, _MOVING_TAX) else None
            row = {"contract": id, "seq": seq, "posted": today, "booked": booked, "type": tag, "body": body}
            self._append(t.effects, row)
            self._topics.append(f"{today.year}-{today.month} {stored.pack} {_topic(effect, tag)}")
            if isinstance(effect, Entry):
                self._post(stored, seq, effect)
            elif isinstance(effect, Task) and effect.key.startswith(FOR_THE_BOOK):
                self._for_the_book.append((id, self._task_row("", effect)))
            elif isinstance(effect, Task):
                self.open_task(id, effect)
            elif isinstance(effect, TaskDone):
                self.close_task("" if effect.key.startswith(FOR_THE_BOOK) else id, effect.key)
        self._appended[t.outbox] += (letter._asdict() for letter in letters)
        stored.effect_count += len(outcome.effects)
        stored.snapshot = half_hours.left_out(outcome.contract, stored.half_hours).to_json()
        self._was_due.setdefault(id, stored.next_due)
        stored.next_due = outcome.next_due
        self._contracts[id] = (stored, columns_of(outcome.contract))
        self._dues[id] = dues.rows_of(id, outcome.contract.account)

    def completed(self, contract: str, history: History) -> History:
        """A history as read after `flush`, with whatever that has not written."""
        return history

    def _booked(self, day: date) -> date:
        """The day in the accounts. A closed month takes nothing more."""
        if day >= self._today:
            return self._today
        if self._closed_through is None:
            self._closed_through = months.closed_through(self._connection)
        return day if day > self._closed_through else self._today

    def _post(self, stored: Stored, seq: int, entry: Entry) -> None:
        row = PostedEntry(
            contract=stored.id,
            seq=seq,
            key=entry.key,
            date=entry.date,
            posted=self._today,
            kind=entry.kind,
            yen=entry.yen,
            tax=entry.tax,
            tax_percent=entry.tax_percent,
            reversal=entry.reversal,
            source=entry.source,
        )
        stored.seal = seal_after(stored.seal, row)
        self._append(t.ledger, row._asdict() | {"booked": self._booked(entry.date)})

    def customer(self, contract: str, customer_id: str | None, customer: Customer, place: str | None) -> str:
        """Returns the details as they are stored."""
        details = customer.model_dump_json(exclude_defaults=True)
        search = searching.text_of(customer, place)
        self._terms[contract] = searching.rows_of(contract, customer, place)
        row = {"search": search, "details": details, "customer_id": customer_id, "place": place}
        self._customers[contract] = {"contract": contract, **row, **payers.names_of(customer)}
        return details

    def customer_version(self, version: CustomerVersion) -> None:
        self._append(t.customer_versions, version._asdict())

    def drop_letter(self, contract: str, key: str, *, before: int) -> None:
        """If it still waits. `before` spares a later letter with the same key."""
        self._dropped.append({"of": contract, "named": key, "before": before})

    def use_key(self, key: UsedKey) -> None:
        self._append(t.keys, key._asdict())

    def _append(self, table: Table, row: Values) -> None:
        self._appended[table].append(row)

    def open_task(self, contract: str, task: Task) -> None:
        """It replaces any open task with its key."""
        self._closed.add((contract, task.key))
        self._opened[contract, task.key] = self._task_row(contract, task)

    def _task_row(self, contract: str, task: Task) -> Values:
        fields = {name: getattr(task, name) for name in ("key", "code", "text", "source", "urgent")}
        return {"contract": contract, "opened": self._today, **fields}

    def close_task(self, contract: str, key: str) -> None:
        self._closed.add((contract, key))
        self._opened.pop((contract, key), None)

    def flush(self) -> None:
        if self._contracts or self._appended or self._closed or self._dropped or self._customers:
            self.take_changes().write(self._connection)

    def take_changes(self) -> Changes:
        """All that has been collected. It is then the caller's to write."""
        new, updated = [], defaultdict(list)
        for stored, columns in self._contracts.values():
            for name in ("id", "next_due", "stale", "parked", "effect_count", "seal", "snapshot"):
                columns[name] = getattr(stored, name)
            if stored.is_new:
                new.append(columns | {"pack": stored.pack, "payer_code": code_of(stored.id)})
                vars(stored).update({name: columns[name] for name in INDEXED}, is_new=False)
            else:
                self._leave_out_unchanged(stored, columns)
                updated[tuple(columns)].append(columns)
        samples = self._squeeze_effects()
        self._appended[t.dues] = [row for rows in self._dues.values() for row in rows]
        self._appended[t.search_terms] = [row for rows in self._terms.values() for row in rows]
        changes = Changes(
            today=self._today,
            updated=[Block.of(t.contracts, rows, last=["id"]) for rows in updated.values()],
            new=Block.of(t.contracts, new),
            added=[Block.of(table, rows) for table, rows in self._appended.items()],
            customers=Block.of(t.customers, list(self._customers.values())),
            samples=samples,
            totals=[months.addition_of(row) for row in self._appended[t.ledger]],
            closed=list(self._closed),
            opened=list(self._opened.values()),
            for_the_book=self._for_the_book,
            dropped=self._dropped,
        )
        self._begin_batch()
        return changes

    def _leave_out_unchanged(self, stored: Stored, columns: Values) -> None:
        """Setting an indexed column rewrites its index entry even when the value is the same."""
        if stored.next_due == self._was_due[stored.id]:
            del columns["next_due"]
        for name in INDEXED:
            if getattr(stored, name) == columns[name]:
                del columns[name]
            else:
                setattr(stored, name, columns[name])

    def _squeeze_effects(self) -> Block:
        rows = self._appended[t.effects]
        bodies = [row["body"] for row in rows]
        squeezed, samples = squeeze(
            self._connection,
            bodies,
            topics=self._topics,
            sample_like=bodies.__getitem__,
            fewest=_FEWEST_ALIKE,
        )
        for row, body in zip(rows, squeezed, strict=True):
            row["body"] = body
        return samples
