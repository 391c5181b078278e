"""What a debit request would ask for, found by making it and rolling it back."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.exchange.bank.debit_requests import request_file
from lifecycle.office.banking import debits
from lifecycle.office.book import Book, RollBack
from lifecycle.store import tasks
from lifecycle.store.sql import Engine


class DebitTotal(NamedTuple):
    """`without_account` counts the contracts that are left out, since their bank account cannot be used."""

    contracts: int
    yen: int
    without_account: int


def preview(book: Book, *, day: date, due_by: date, retry: bool) -> DebitTotal:
    if not isinstance(book.bind, Engine):
        raise InputError(Message("preview_within"))
    with suppress(RollBack), book.transaction(write=True, alone=True) as transaction:
        request_file(replace(book, bind=transaction.connection), day=day, due_by=due_by, retry=retry)
        sums = [each.yen for each in debits.instructions(transaction, day)]
        total = DebitTotal(
            len(sums), sum(sums), tasks.count_open(transaction.connection).get("no_mandate", 0)
        )
        raise RollBack
    return total
