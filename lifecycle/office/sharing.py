"""Sharing out work that only reads the book. Each helper opens the book for itself."""

import pickle
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from contextlib import nullcontext
from datetime import UTC, datetime
from functools import cache, partial
from typing import NamedTuple, TypeVar

from lifecycle.office.book import Book, FileCache, Transaction
from lifecycle.office.processes import collector_paused, cores
from lifecycle.store.database import open_engine
from lifecycle.store.sql import Engine

B = TypeVar("B")
T = TypeVar("T")


class _Opening(NamedTuple):
    url: str
    deployment: bytes
    identity: str
    now: datetime


def can_share(book: Book) -> bool:
    return book.url is not None and isinstance(book.bind, Engine) and cores() > 1


def share(
    book: Book,
    work: Callable[[Transaction, B], T],
    batches: Iterable[B],
    *,
    within: Transaction | None = None,
) -> Generator[tuple[B, T], None, None]:
    """Each batch with its result, in order. Those worked in this process may be `within` a transaction."""

    def here(batch: B) -> T:
        with collector_paused():
            if within:
                return work(within, batch)
            with book.transaction(write=False) as transaction:
                return work(transaction, batch)

    if not can_share(book):
        return ((batch, here(batch)) for batch in batches)
    with nullcontext(within) if within else book.transaction(write=False) as transaction:
        elsewhere = partial(_elsewhere, _opening(book, transaction), work)
    return book.crew.map(here, batches, elsewhere=elsewhere)


def offer(
    book: Book, work: Callable[[Transaction, B], T], batch: B, *, within: Transaction
) -> Future[T | None] | None:
    """Give one batch to a helper, if any is free."""
    return (
        book.crew.offer(partial(_elsewhere, _opening(book, within), work), batch) if can_share(book) else None
    )


def _opening(book: Book, transaction: Transaction) -> _Opening:
    now = transaction.now.replace(tzinfo=UTC)
    return _Opening(book.url or "", pickle.dumps(book.cache.given), transaction.identity, now)


def _elsewhere(opening: _Opening, work: Callable[[Transaction, B], T], batch: B) -> T:
    engine, files = _opened(opening.url, opening.deployment)
    try:
        with Book(engine, files, lambda: opening.now).transaction(write=False) as transaction:
            assert transaction.identity == opening.identity
            return work(transaction, batch)
    finally:
        engine.dispose()  # an idle helper must not keep a database from being moved or dropped


@cache
def _opened(url: str, deployment: bytes) -> tuple[Engine, FileCache]:
    return open_engine(url), FileCache(pickle.loads(deployment))
