"""A batch of an import's rows, worked without the write lock, with all that its outcome rests on."""

import pickle
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from lifecycle.basics.errors import ConflictError
from lifecycle.office.book import Transaction
from lifecycle.office.entering.recording import Recorded, Recorder, Submission
from lifecycle.office.entering.rows import Result, Work, record_rows
from lifecycle.office.entering.ties import Surroundings
from lifecycle.office.running.forecasting import Tally, after_held_facts
from lifecycle.store import holding, imports
from lifecycle.store.holding import Held, HoldingWriter, NeedsTheLock, Supply, reading_only
from lifecycle.store.neighbours import Tie


class Row(NamedTuple):
    file: str
    work: Work


class Done(NamedTuple):
    contract: str
    file: str
    line: int
    result: Result


class Written(NamedTuple):
    """Some rows. Most are simply `new`, and they are only counted, which is far quicker to take up."""

    items: list[tuple[Any, ...]]  # each an `Item`
    new: list[str]  # each row's contract
    others: list[Done]

    @classmethod
    def of(cls, done: Sequence[Done]) -> "Written":
        written = cls([tuple(item) for each in done for item in each.result.items], [], [])
        for each in done:
            if each.result.items and not (each.result.cautions or each.result.error):
                written.new.append(each.contract)
            else:
                written.others.append(each)
        return written

    def without(self, contracts: Collection[str]) -> "Written":
        return Written(
            [item for item in self.items if item[1] not in contracts],
            [contract for contract in self.new if contract not in contracts],
            [each for each in self.others if each.contract not in contracts],
        )


class Batch(NamedTuple):
    basis: object
    packs: dict[str, object]  # their fingerprints
    held: Held
    supplies: dict[str, Supply]
    surroundings: Surroundings
    contracts: set[str]
    left: set[str]
    written: Written
    forecasts: dict[str, Tally]


class Worked(NamedTuple):
    """With what is needed before the batch is written, so that it is unpickled only then."""

    supplies: dict[str, Supply]
    ties: list[tuple[str, Tie]]
    batch: bytes


PickledRows = list[tuple[str, bytes]]  # each a contract, and a pickled `Row`


class _RecorderAhead(Recorder):
    """It leaves a contract whose facts have to write as they go."""

    def __init__(self, transaction: Transaction) -> None:
        super().__init__(transaction, locking=False)
        self.left: set[str] = set()

    def record(self, submission: Submission) -> Recorded:
        try:
            return super().record(submission)
        except NeedsTheLock:
            self.left.add(submission.contract)
            raise ConflictError("left to the writing transaction") from None


def work_out(transaction: Transaction, pickled: PickledRows, *, by: str | None, check: bool) -> Worked:
    connection, rows = transaction.connection, [pickle.loads(row) for _, row in pickled]
    writer, ids = HoldingWriter(connection, transaction.today), {contract for contract, _ in pickled}
    transaction = replace(transaction, writer=writer)
    recorder = _RecorderAhead(transaction)
    with reading_only(connection):
        done = record(recorder, rows, by)
    left = recorder.left | {each.contract for each in done if each.result.error}
    changed = {each.contract for each in done if each.result.items} - left
    forecasts = after_held_facts(transaction, list(map(writer.effects_of, changed))) if check else {}
    batch = Batch(
        basis=basis_of(transaction),
        packs=packs_seen(transaction, writer.packs),
        held=writer.held(holding.versions(connection, ids)),
        supplies=holding.supplies(connection, ids),
        surroundings=Surroundings.of(connection, (row.work for row in rows)),
        contracts=ids,
        left=left,
        written=Written.of([each for each in done if each.contract not in left]),
        forecasts=forecasts,
    )
    return Worked(batch.supplies, list(batch.surroundings.with_neighbours()), pickle.dumps(batch))


def record(recorder: Recorder, rows: Sequence[Row], by: str | None) -> list[Done]:
    results = record_rows(recorder, [row.work for row in rows], by=by)
    return [
        Done(work.contract, file, work.line, result)
        for (file, work), result in zip(rows, results, strict=True)
    ]


def packs_seen(transaction: Transaction, packs: Collection[str]) -> dict[str, object]:
    """An edited pack refuses each of its rows, as only the writing transaction does."""
    connection, rulebooks = transaction.connection, transaction.rulebooks
    if any(rulebooks.edited(connection, pack) for pack in packs):
        raise NeedsTheLock
    return {pack: rulebooks.fingerprints(connection, pack) for pack in packs}


def basis_of(transaction: Transaction) -> object:
    return transaction.basis, imports.next_id(transaction.connection)
