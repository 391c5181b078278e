"""Whether a receipt is one that the book already has, perhaps from a file in another layout."""

import re
from collections.abc import Iterator
from datetime import date
from enum import IntEnum
from hashlib import blake2b
from typing import Any, NamedTuple

from lifecycle.exchange.bank import zengin
from lifecycle.exchange.job import ImportJob
from lifecycle.exchange.tables import cells
from lifecycle.store import payments


class Likeness(IntEnum):
    DIFFERENT = 0
    POSSIBLE = 1  # it counts, and is reported
    LIKELY = 2  # it is left out, and is reported
    SAME = 3


class Marks(NamedTuple):
    """What tells one receipt from another. What is not known is empty, and `ref` and `payer` are tags."""

    day: str
    yen: int
    method: str
    contract: str
    invoice: str
    ref: str
    payer: str

    @classmethod
    def of(cls, receipt: payments.Received) -> "Marks":
        day = str(receipt.date)
        stored = re.fullmatch("file:[0-9a-f]+/([0-9a-f]*)/([0-9a-f]*)", receipt.key)
        ref = _tag(day, cells.code(receipt.ref).casefold().lstrip("0-")) or (stored[1] if stored else "")
        name = "".join(filter(str.isalnum, zengin.kana(receipt.payer) or cells.code(receipt.payer)))
        payer = stored[2] if stored else _tag(day, name)
        return cls(day, receipt.yen, receipt.method, receipt.contract, receipt.invoice, ref, payer)

    def added_to(self, key: str) -> str:
        """The key carries the tags, since the book keeps no payer's name, and no reference in suspense."""
        return f"{key}/{self.ref}/{self.payer}"


def _tag(day: str, text: str) -> str:
    return blake2b(f"{day} {text}".encode(), digest_size=5).hexdigest() if text else ""


def likeness(new: Marks, old: Marks, *, was_imported: bool) -> Likeness:
    """Of two receipts of one day. Banks use a reference again on other days, and two banks may share one."""

    def agree(name: str) -> bool | None:
        one, other = getattr(new, name), getattr(old, name)
        return one == other if one and other else None

    ref, contract, payer, invoice = map(agree, ("ref", "contract", "payer", "invoice"))
    same_party = payer if contract is None else contract
    if new.yen != old.yen:
        return Likeness.POSSIBLE if ref and same_party is not False else Likeness.DIFFERENT
    if ref:
        return (
            Likeness.POSSIBLE if same_party is False else Likeness.LIKELY if payer is False else Likeness.SAME
        )
    if same_party is False or invoice is False:
        return Likeness.DIFFERENT
    if same_party is None:
        return Likeness.POSSIBLE if ref is None and new.method == old.method else Likeness.DIFFERENT
    # Naming the contract and giving a ref is how staff say that an equal payment is a second one.
    is_told_apart = False in (ref, payer) or new.method != old.method or bool(new.ref and new.contract)
    return Likeness.LIKELY if was_imported and not is_told_apart else Likeness.POSSIBLE


class Earlier:
    """The receipts that the book had before this import. Each answers for one row of the file at most."""

    def __init__(self, job: ImportJob) -> None:
        self._job, self._scratch = job, job.scratch
        self._first = date.max
        self._scratch.execute(f"CREATE TABLE earlier (key, {', '.join(Marks._fields)})")
        for columns in ("key", "day, ref", "day, yen, contract", "day, yen, payer"):
            self._scratch.execute(f'CREATE INDEX "by {columns}" ON earlier ({columns})')

    def reach(self, day: date) -> None:
        """Call this before anything of that day is recorded. The book is read a whole month at a time."""
        if day < self._first:
            first, transaction = day.replace(day=1), self._job.transaction
            transaction.writer.flush()
            found = payments.received(transaction.connection, first=first, before=self._first)
            adding = f"INSERT INTO earlier VALUES (?{', ?' * len(Marks._fields)})"
            self._scratch.executemany(adding, ((each.key, *Marks.of(each)) for each in found))
            self._first = first

    def claim_key(self, key: str) -> None:
        self._scratch.execute("DELETE FROM earlier WHERE key = ?", [key])

    def claim(self, new: Marks) -> Likeness:
        """How like it the nearest one is. If that is taken to be the same receipt, it is used up."""
        found = (
            (likeness(new, Marks(*marks), was_imported=key.startswith("file:")), id)
            for id, key, *marks in self._candidates(new)
        )
        nearest, id = max(found, default=(Likeness.DIFFERENT, 0))
        if nearest >= Likeness.LIKELY:
            self._scratch.execute("DELETE FROM earlier WHERE rowid = ?", [id])
        return nearest

    def _candidates(self, new: Marks) -> Iterator[Any]:
        """Those that share a mark with it, and one that no mark tells from it."""
        marks = [name for name in ("ref", "contract", "payer") if getattr(new, name)]
        tests = [f"{name} = :{name}" + ("" if name == "ref" else " AND yen = :yen") for name in marks]
        unmarked = "".join(f" AND {name} = ''" for name in marks)
        for test in (*tests, f"yen = :yen AND method = :method{unmarked} LIMIT 1"):
            query = f"SELECT rowid, * FROM earlier WHERE day = :day AND {test}"
            yield from self._scratch.execute(query, new._asdict()).fetchall()
