"""Finding the contract that a row is for, by its id or by its supply point."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from lifecycle.basics.errors import InputError, NotFoundError, Problem
from lifecycle.basics.messages import Message
from lifecycle.exchange.tables.sheets import Values
from lifecycle.office.book import Transaction
from lifecycle.office.entering.directory import Directory, ListedContract


class Owner(NamedTuple):
    """As the row names it. What it does not give is empty."""

    contract: str = ""
    supply_point: str = ""

    @classmethod
    def of(cls, values: Values) -> "Owner":
        return cls(values.get("contract", ""), values.get("supply_point", ""))

    def checked(self) -> "Owner":
        if not any(self):
            raise InputError(Message("row_has_no_owner"))
        return self

    def values(self) -> Values:
        return {name: value for name, value in zip(self._fields, self, strict=True) if value}


def directory_of(transaction: Transaction, owners: Iterable[Owner]) -> Directory:
    named = set(owners)
    points = [each.supply_point for each in named if not each.contract]
    return Directory(transaction, ids=[each.contract for each in named if each.contract], points=points)


def by_id(directory: Directory, owner: Owner) -> ListedContract:
    holder = directory.by_id.get(owner.contract)
    if holder is None:
        raise NotFoundError(Problem(Message("row_contract_unknown", id=owner.contract), field="contract"))
    if owner.supply_point and owner.supply_point != holder.supply_point:
        raise InputError(Problem(Message("point_of_another", id=holder.id), field="supply_point"))
    return holder


def on_day(directory: Directory, owner: Owner, day: date) -> ListedContract:
    """The only contract at the point, or else the one that supplied it that day."""
    if owner.contract:
        return by_id(directory, owner)
    there = directory.at_point[owner.supply_point]
    found = there if len(there) == 1 else directory.supplying(owner.supply_point, day, day)
    if len(found) != 1:
        ids = ", ".join(sorted(each.id for each in there))
        cause = (
            Message("point_ambiguous", ids=ids)
            if there
            else Message("point_unknown", point=owner.supply_point)
        )
        raise NotFoundError(Problem(cause, field="supply_point"))
    return found[0]
