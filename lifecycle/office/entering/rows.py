"""Recording the rows of a file. One contract's late payments and usage share a replay."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from lifecycle.basics.errors import ConflictError, InputError, LifecycleError
from lifecycle.contract.core.effects import Caution
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.correcting import can_share_a_replay
from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.leaving.move_house import MoveHouse
from lifecycle.office.entering.recording import Recorded, Recorder, Submission
from lifecycle.store.imports import Item

_REFUSED = (InputError, Refusal, ConflictError)


class Work(NamedTuple):
    """The facts that one row comes to, by their keys.

    With `if_refused` they are incidental to the file: they are not counted, and a refusal is only a caution.
    """

    line: int
    contract: str
    facts: Mapping[str, BaseFact]
    pack: str | None = None
    if_refused: Callable[[str, LifecycleError], str] | None = None  # given the contract


class Result(NamedTuple):
    """What became of a row. One with neither items nor an error was in the book already."""

    items: list[Item]
    cautions: list[str]
    error: LifecycleError | None = None
    is_incidental: bool = False


def record_rows(recorder: Recorder, batch: Sequence[Work], *, by: str | None) -> list[Result]:
    """A result for each row, in their order."""
    rows = [
        [Submission(e.contract, fact, key, e.pack, by, is_from_a_file=True) for key, fact in e.facts.items()]
        for e in batch
    ]
    recorder.prepare([submission for row in rows for submission in row])
    results: dict[int, Result] = {}
    for run in sorted(_runs(rows)):
        results.update(zip(run, _record_run(recorder, [rows[place] for place in run]), strict=True))
    return [_as_told(work, results[place]) for place, work in enumerate(batch)]


def _as_told(work: Work, result: Result) -> Result:
    if work.if_refused is None:
        return result
    return Result([], [work.if_refused(work.contract, result.error)] if result.error else [], None, True)


def _runs(rows: Sequence[Sequence[Submission]]) -> Iterator[list[int]]:
    """The places of rows that can share a replay, with no other row of their contract between them."""
    places = defaultdict(list)
    for place, row in enumerate(rows):
        places[row[0].contract if row else ""].append(place)
    for own in places.values():
        for can_share, run in groupby(own, key=lambda place: _can_share(rows[place])):
            together = list(run)
            yield from [together] if can_share else ([place] for place in together)


def _can_share(row: Sequence[Submission]) -> bool:
    return len(row) == 1 and can_share_a_replay(row[0].fact)


def _record_run(recorder: Recorder, rows: Sequence[Sequence[Submission]]) -> list[Result]:
    if len(rows) > 1:
        submissions = [row[0] for row in rows]
        try:
            together = recorder.record_together(submissions)
        except _REFUSED:  # halving finds the rows at fault, and each then gets its own error
            half = len(rows) // 2
            return _record_run(recorder, rows[:half]) + _record_run(recorder, rows[half:])
        if together:
            return _shared_out(submissions, together)
    return [_record_row(recorder, row) for row in rows]


def _shared_out(submissions: Sequence[Submission], together: Sequence[Recorded]) -> list[Result]:
    """A caution's key ends in the number of its fact. Any other goes to the last row."""
    results = {
        str(recorded.number): Result(list(_items(submission, recorded)), [])
        for submission, recorded in zip(submissions, together, strict=True)
    }
    last = results[str(together[-1].number)]
    for effect in together[-1].effects:
        if isinstance(effect, Caution):
            results.get(effect.key.rpartition("#")[2], last).cautions.append(effect.text)
    return list(results.values())


def _record_row(recorder: Recorder, row: Sequence[Submission]) -> Result:
    items, cautions = list[Item](), list[str]()
    try:
        for submission in row:
            if not (recorded := recorder.record(submission)).repeated:
                items += _items(submission, recorded)
                cautions += (effect.text for effect in recorded.effects if isinstance(effect, Caution))
    except _REFUSED as error:
        return Result(items, [], error)
    return Result(items, cautions)


def _items(submission: Submission, recorded: Recorded) -> Iterator[Item]:
    yield Item("fact", recorded.contract, recorded.number, submission.key or "")
    if isinstance(submission.fact, MoveHouse) and submission.fact.to:
        yield Item("fact", submission.fact.to.contract, 1)
