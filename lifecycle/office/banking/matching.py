"""Whose money a receipt is: the one contract that it surely pays, or those that it may pay, in order."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from difflib import SequenceMatcher
from itertools import accumulate
from typing import Literal, NamedTuple

from lifecycle.basics import references
from lifecycle.basics.batches import batches
from lifecycle.basics.payer_names import name_key
from lifecycle.contract.core.state import LIVE
from lifecycle.office.book import Transaction
from lifecycle.store import contracts, payers
from lifecycle.store.contracts import Stored

Reason = Literal["reference", "code", "confirmed", "name", "amount", "number", "similar_name"]
REASONS: dict[Reason, str] = {
    "reference": "お支払番号が一致",
    "code": "契約番号・依頼人コードが一致",
    "confirmed": "以前に充当した依頼人",
    "name": "名義が一致",
    "amount": "未払額が一致",
    "number": "依頼人名の数字が契約番号と一致",
    "similar_name": "名義が類似",
}
_WEIGHTS = dict(zip(REASONS, (16, 12, 6, 5, 3, 2, 0), strict=True))
_ALIKE = 0.5  # the share of two names that must agree, as a family name does
_MOST_OF_A_KIND = 100
_SHORTEST_CODE = 3


class Clues(NamedTuple):
    """What came with the money. `code` is a 振込依頼人コード, and `remark` any other text."""

    day: date
    yen: int
    payer: str
    code: str = ""
    remark: str = ""

    @property
    def payer_key(self) -> str:
        return name_key(self.payer)

    @property
    def text(self) -> str:
        return references.as_typed(f"{self.payer}/{self.code}/{self.remark}")


class Match(NamedTuple):
    """It is `named` if the payer gave a number, so that it does not depend on what is owed."""

    contract: str
    invoice: str | None = None
    named: bool = False


@dataclass(frozen=True)
class Suggestion:
    """`why` has the `reasons` in Japanese."""

    contract: str
    name: str
    kana: str
    balance: int
    reasons: tuple[Reason, ...]
    why: str


class Matcher:
    """For a batch of receipts, which it looks up together."""

    def __init__(self, transaction: Transaction, batch: Collection[Clues]) -> None:
        transaction.writer.flush()
        connection = self._connection = transaction.connection
        written = {code for clues in batch for code in _codes(clues)}
        codes = written | {stem for code in written for stem, _ in references.readings(code)}
        codes |= {each for clues in batch for each in _padded(clues.code)}
        names = {clues.payer_key for clues in batch} - {""}
        self._by_code = _grouped(payers.by_code(connection, codes))
        self._by_name = _grouped(payers.by_name(connection, names))
        self._confirmed = _grouped(payers.confirmed(connection, names))
        self._stored: dict[str, Stored] = {}
        self._unpaid: dict[str, list[tuple[str, int]]] = {}
        self._paid: dict[str, int] = defaultdict(int)
        groups = (*self._by_code.values(), *self._by_name.values(), *self._confirmed.values())
        self._read({id for group in groups for id in group})

    def _read(self, ids: Collection[str]) -> None:
        for missing in batches(sorted(set(ids) - self._stored.keys()), 5000):
            self._stored |= {each.id: each for each in contracts.by_id(self._connection, missing)}

    @property
    def candidates(self) -> Collection[str]:
        """The contracts that a receipt of the batch could be for."""
        return self._stored.keys()

    def sure(self, clues: Clues) -> Match | None:
        found = self._sure(clues)
        return found if found and self._stored[found.contract].contract.opened <= clues.day else None

    def _sure(self, clues: Clues) -> Match | None:
        invoices = self.invoices(clues)
        # Without its hyphens, a reference could also be read as another one, or as a contract's id.
        in_full = [each for each in invoices if references.reference_of(*each) in clues.text]
        invoices = in_full or invoices
        if named := {id for id, _ in invoices} | (set() if in_full else self._coded(clues)):
            number = invoices[0][1] if len(invoices) == 1 else None
            return Match(named.pop(), number, named=True) if len(named) == 1 else None
        confirmed = self._confirmed.get(clues.payer_key, set())
        known = confirmed | self._by_name.get(clues.payer_key, set())
        if fitting := [id for id in known if self._fits(id, clues.yen)]:
            return Match(fitting[0], self._only_invoice(fitting[0], clues.yen)) if len(fitting) == 1 else None
        # A confirmed payer may pay any amount, unless another contract could be meant.
        current = {id for id in known if self._dues(id) or self._stored[id].state in LIVE}
        meant = {id for id in current if id in confirmed or self._dues(id)}
        return Match(meant.pop()) if len(meant) == 1 and meant <= confirmed else None

    def note_paid(self, contract: str, yen: int, invoice: str | None) -> None:
        """So that a later receipt of the batch does not fit what this one has paid."""
        if contract in self._stored:
            dues = self._dues(contract)
            self._paid[contract] += yen
            for index in sorted(range(len(dues)), key=lambda index: dues[index][0] != invoice):
                number, unpaid = dues[index]
                dues[index], yen = (number, max(0, unpaid - yen)), max(0, yen - unpaid)
            dues[:] = [each for each in dues if each[1]]

    def suggestions(self, clues: Clues, *, limit: int) -> list[Suggestion]:
        key, connection = clues.payer_key, self._connection
        groups: dict[Reason, Collection[str]] = {
            "reference": {id for id, _ in self.invoices(clues)},
            "code": self._coded(clues),
            "confirmed": self._confirmed.get(key, ()),
            "name": self._by_name.get(key, ()),
        }
        mentioned = {id for code in _codes(clues) for id in self._by_code.get(code, ())}
        ids = mentioned.union(*groups.values())
        groups["number"] = mentioned - {*groups["reference"], *groups["code"]}
        ids.update(payers.owing_exactly(connection, clues.yen, limit=_MOST_OF_A_KIND))
        for start in {key[:length] for length in (2, 3, 5)} - {""}:
            ids.update(payers.owing_with_names_from(connection, start, limit=_MOST_OF_A_KIND))
        self._read(ids)
        ranked = sorted(self._weighed(id, clues, groups) for id in ids)
        return [each for _, _, each in ranked if each.reasons][:limit]

    def _weighed(
        self, id: str, clues: Clues, groups: dict[Reason, Collection[str]]
    ) -> tuple[float, str, Suggestion]:
        customer, balance = self._stored[id].customer, self._stored[id].contract.account.balance
        found = {reason for reason, ids in groups.items() if id in ids}
        own = name_key(customer.kana or customer.name)
        likeness = SequenceMatcher(None, clues.payer_key, own).ratio() if own and "name" not in found else 0
        is_family = len(own) > 2 and own[:3] == clues.payer_key[:3] and "name" not in found
        if self._fits(id, clues.yen):
            found.add("amount")
        if likeness >= _ALIKE or is_family:
            found.add("similar_name")
        reasons = tuple(reason for reason in REASONS if reason in found)
        weight = sum(_WEIGHTS[reason] for reason in reasons) + 3 * likeness + (balance > 0)
        why = "、".join(REASONS[reason] for reason in reasons)
        return -weight, id, Suggestion(id, customer.name, customer.kana, balance, reasons, why)

    def invoices(self, clues: Clues) -> list[tuple[str, str]]:
        """The contract and number of each invoice whose reference the payer gave."""
        return sorted(
            {
                (id, number)
                for code in _codes(clues)
                for stem, number in references.readings(code)
                for id in self._by_code.get(stem, ())
                if references.is_reference(code, id, number)
                and int(number) <= self._stored[id].contract.account.invoices
            }
        )

    def _coded(self, clues: Clues) -> set[str]:
        """Digits alone beside a name may be a date or a room, so there an id needs a letter too."""
        codes = [code for code in _codes(clues) if not (code.isdigit() or code.isalpha())]
        beside = {
            id
            for code in codes
            for id in self._by_code.get(code, ())
            if code in clues.text or references.stem_of(id) in clues.text
        }
        return beside | {id for code in _padded(clues.code) for id in self._by_code.get(code, ())}

    def _dues(self, id: str) -> list[tuple[str, int]]:
        if id not in self._unpaid:
            dues = self._stored[id].contract.account.dues()
            self._unpaid[id] = [(each.number, each.part.unpaid) for each in dues]
        return self._unpaid[id]

    def _fits(self, id: str, yen: int) -> bool:
        """It is one unpaid invoice or instalment, the oldest few together, or the whole balance."""
        amounts = [unpaid for _, unpaid in self._dues(id)]
        balance = self._stored[id].contract.account.balance - self._paid[id]
        return yen in (*amounts, *accumulate(amounts), balance)

    def _only_invoice(self, id: str, yen: int) -> str | None:
        """A later invoice, if the money is exactly that and would otherwise go to an older one."""
        dues = self._dues(id)
        if yen in accumulate(unpaid for _, unpaid in dues):
            return None
        return next((number for number, unpaid in dues if unpaid == yen), None)


def _codes(clues: Clues) -> list[str]:
    found = references.codes_in(clues.text)
    return [code for code in found if len(code) >= _SHORTEST_CODE]


def _padded(code: str) -> list[str]:
    """A bank fills a payer code with zeros, so those of a contract's id cannot be told from them."""
    return [code.zfill(width) for width in range(len(code), 11)] if code.isdigit() else []


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    groups: dict[str, set[str]] = {}
    for key, contract in pairs:
        groups.setdefault(key, set()).add(contract)
    return groups
