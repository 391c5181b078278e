"""What ties a contract to others: its supply point, its customers, and the new home of a move."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.leaving.move_house import MoveHouse
from lifecycle.office.entering.recording import concerns_others
from lifecycle.office.entering.rows import Work
from lifecycle.store import neighbours
from lifecycle.store.neighbours import Neighbour, Tie
from lifecycle.store.sql import Connection


class Surroundings(NamedTuple):
    """The ties of some contracts, and what the book had at each."""

    ties: dict[str, set[Tie]]
    seen: dict[Tie, list[Neighbour]]

    @classmethod
    def of(cls, connection: Connection, rows: Iterable[Work]) -> "Surroundings":
        ties = named_in(rows)
        for contract, tie in neighbours.ties_of(connection, ties):
            ties[contract].add(tie)
        return cls(ties, neighbours.at(connection, set[Tie]().union(*ties.values())))

    def with_neighbours(self) -> Iterator[tuple[str, Tie]]:
        """Each contract's ties, and one more to every other contract that it found at them."""
        for contract, ties in self.ties.items():
            found = {each[0] for tie in ties for each in self.seen.get(tie, ())}
            # A customer's id may be one that another contract makes of its own, now or later in the file.
            found |= {name.rpartition(".")[0] for kind, name in ties if kind == "customer"}
            yield from (
                (contract, tie) for tie in (*ties, *(("contract", id) for id in found - {contract, ""}))
            )

    def outdated(self, connection: Connection) -> set[str]:
        """The contracts around which something has changed. Their neighbours are locked from now on."""
        now = neighbours.at(connection, set[Tie]().union(*self.ties.values()), lock=True)
        changed = {tie for tie in now.keys() | self.seen.keys() if now.get(tie) != self.seen.get(tie)}
        return {contract for contract, ties in self.ties.items() if not changed.isdisjoint(ties)}


def named_in(rows: Iterable[Work]) -> dict[str, set[Tie]]:
    """By contract, for those with a fact that may bear on another."""
    ties: dict[str, set[Tie]] = defaultdict(set)
    for work in rows:
        for fact in filter(concerns_others, work.facts.values()):
            ties[work.contract].update(_named_by(fact.given("instead") or fact))
    return dict(ties)


def _named_by(fact: BaseFact) -> Iterator[Tie]:
    if point := fact.given("supply_point"):
        yield "point", point
    if customer := fact.given("customer_id"):
        yield "customer", customer
    if isinstance(fact, MoveHouse) and fact.to:
        yield from (("contract", fact.to.contract), ("point", fact.to.supply_point))
