"""Packs, plans and options by the Japanese names that staff know them by."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property

from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.messages import Message
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.sheets import Values
from lifecycle.office.book import Transaction

Ids = Mapping[str, set[str]]  # by each name that stands for them


class Names:
    """What is written in ASCII is an id, and is left for the terms to judge."""

    def __init__(self, transaction: Transaction) -> None:
        self._transaction = transaction
        self._offers: dict[tuple[str, str], Ids] = {}

    def to_ids(self, values: Values, packs: Callable[[], Collection[str]] = tuple) -> None:
        """Replace the names in a row. `packs` gives those that it may be under, if it names none."""
        if not values.get("pack", "").isascii():
            values["pack"] = self._pack(values["pack"])
        plan, options = values.get("plan", ""), values.get("options", [])
        if "".join([plan, *options]).isascii():
            return
        among = [values["pack"]] if "pack" in values else packs()
        if not plan.isascii():
            values["plan"] = _one("plan", plan, self._ids(among, "plans"))
        if options:
            values["options"] = _options(options, self._ids(among, "options"))

    @cached_property
    def _titles(self) -> dict[str, set[str]]:
        return {
            pack: {_plain(version.title) for version in self._transaction.rules(pack).pack.versions}
            for pack in self._transaction.deployment.pack_names()
        }

    def _pack(self, name: str) -> str:
        """A title starts with the retailer's name or its brand, and that much is enough."""
        start = _plain(name)
        found = [pack for pack, titles in self._titles.items() if any(t.startswith(start) for t in titles)]
        if len(found) != 1:
            known = ", ".join(f"{pack} ({min(titles)})" for pack, titles in self._titles.items())
            raise InputError(
                Problem(Message("names_none_of", cell=cells.shown(name), known=known), field="pack")
            )
        return found[0]

    def _ids(self, packs: Iterable[str], table: str) -> Ids:
        ids: dict[str, set[str]] = {}
        for pack in packs:
            if (pack, table) not in self._offers:
                self._offers[pack, table] = self._read(pack, table)
            for name, found in self._offers[pack, table].items():
                ids[name] = ids.get(name, set()) | found
        return ids

    def _read(self, pack: str, table: str) -> Ids:
        ids: dict[str, set[str]] = {}
        for version in self._transaction.rules(pack).pack.versions:
            title = _plain(version.title)
            for id, offer in getattr(version, table).items():
                name = _plain(offer.name)
                # The brand, which a name shares with the title, may be left off.
                for start in (at for at in range(len(name)) if title.startswith(name[:at])):
                    ids.setdefault(name[start:], set()).add(id)
        return ids


def _one(field: str, name: str, ids: Ids) -> str:
    found = sorted(ids.get(_plain(name), ()))
    if len(found) != 1:
        cause = Message("name_ambiguous", ids=", ".join(found)) if found else Message("name_not_in_pack")
        raise InputError(Problem(Message("about_a_cell", cell=cells.shown(name), cause=cause), field=field))
    return found[0]


def _options(words: list[str], ids: Ids) -> list[str]:
    """A name may itself hold a space or a ・, and so have been split into several words."""
    found, at = [], 0
    while at < len(words):
        ends = range(min(len(words), at + 8), at, -1)
        end = next((end for end in ends if _plain("".join(words[at:end])) in ids), at + 1)
        name = "".join(words[at:end])
        found.append(name if name.isascii() else _one("options", name, ids))
        at = end
    return found


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, cells.word(name))).removesuffix("プラン")
