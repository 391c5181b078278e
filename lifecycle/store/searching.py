"""Finding contracts by a few typed characters, with an index that is a plain B-tree in any database.

The index holds the places at which people start to type a name, a number or an address.
"""

import re
from collections.abc import Iterator
from typing import Any
from unicodedata import normalize

from sqlalchemy import ColumnElement, Connection, and_, func, or_, select

from lifecycle.contract.core.customer import Customer
from lifecycle.store import tables as t
from lifecycle.store.database import place_in

TERM_LENGTH = 16
# A word with more hits than this is so common that reading the book in order soon fills a page.
MAX_CANDIDATES = 5000
_SURNAME_LENGTHS = (1, 2, 3)
_DISTRICT_ENDS = re.compile("(?<=[都道府県市区郡町村])")
_HIRAGANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_SMALL_KANA = str.maketrans("ァィゥェォッャュョヮヵヶ", "アイウエオツヤユヨワカケ", "-‐−\x00")
_term = t.search_terms.c


def searchable(text: str) -> str:
    """Text as searches compare it, whatever its width, case, spaces, hyphens and kind of kana."""
    return "".join(normalize("NFKC", text).casefold().translate(_HIRAGANA).translate(_SMALL_KANA).split())


def text_of(customer: Customer, place: str | None) -> str:
    """All that a search for part of a word looks through."""
    words = (customer.name, customer.kana, customer.phone, customer.address, place or "")
    return " ".join(dict.fromkeys(map(searchable, words)))


def _starts(customer: Customer, place: str | None) -> Iterator[str]:
    for name in (customer.name, customer.kana):
        words = re.sub("(?<=会社)|(?<=法人)", " ", name).split()
        yield from ("".join(words[n:]) for n in range(min(len(words), 4)))
    if len(customer.name.split()) == 1:  # nothing shows where the given name starts
        yield from (customer.name[n:] for n in _SURNAME_LENGTHS)
    yield customer.phone
    for address in {customer.address, place or ""}:
        districts = _DISTRICT_ENDS.split(address)
        yield from ("".join(districts[n:]) for n in range(min(len(districts), 4)))


def rows_of(contract: str, customer: Customer, place: str | None) -> list[dict[str, str]]:
    terms = {searchable(each)[:TERM_LENGTH] for each in (contract, *_starts(customer, place))} - {""}
    return [{"contract": contract, "term": term} for term in sorted(terms)]


def matching(connection: Connection, words: str, *, anywhere: bool) -> ColumnElement[Any]:
    """A condition on contracts joined to their customers. `anywhere` reads all their texts."""
    contract, wanted = t.contracts.c, searchable(words)
    if re.fullmatch("[0-9]{22}", wanted):
        return or_(contract.supply_point == wanted, contract.id == wanted)
    found = or_(
        func.replace(func.lower(contract.id), "-", "").startswith(wanted, autoescape=True),
        t.customers.c.search.contains(wanted, autoescape=True),
    )
    start = wanted[:TERM_LENGTH]
    query = select(_term.contract).where(_term.term >= start, _term.term <= f"{start}\U0010ffff")
    candidates = connection.scalars(query.limit(MAX_CANDIDATES)).all()
    if anywhere and len(candidates) < MAX_CANDIDATES:
        query = select(t.customers.c.contract).where(place_in(connection, t.customers.c.search, wanted) > 0)
        candidates = [*candidates, *connection.scalars(query.limit(MAX_CANDIDATES))]
    return found if len(candidates) >= MAX_CANDIDATES else and_(contract.id.in_(set(candidates)), found)
