"""The plain lists that are exported. Each yields its headings, and then its rows."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from lifecycle.contract.core.words import ENTRY_KINDS
from lifecycle.exchange.tables.safe_csv import hyphenated
from lifecycle.office.book import Transaction
from lifecycle.office.reports import listings
from lifecycle.office.reports.listings import Days

Table = Iterator[Sequence[object]]
_AGES = {"not_due": 0, "overdue_1_30": 30, "overdue_31_60": 60, "overdue_61_90": 90}  # by days at most


def charges(transaction: Transaction, days: Days) -> Table:
    yield "contract", "date", "posted", "kind", "label", "yen", "tax", "tax_percent", "reversal", "source"
    for row in listings.charges(transaction, days):
        yield (
            *(row.contract, row.date, row.posted, row.kind, ENTRY_KINDS[row.kind]),
            *(row.yen, row.tax, row.tax_percent, int(row.reversal), row.source),
        )


def notices(transaction: Transaction, days: Days) -> Table:
    yield "contract", "date", "kind", "channel", "status", "dispatched", "subject"
    for row in listings.notices(transaction, days):
        dispatched = row.dispatched if row.status == "sent" else None
        yield row.contract, row.date, row.kind, row.channel, row.status, dispatched, row.subject


def receivables(transaction: Transaction, days: Days) -> Table:
    yield "contract", "name", "state", "not_invoiced", *_AGES, "overdue_91_on", "credit", "balance"
    limits = list(_AGES.values())
    for stored in listings.with_a_balance(transaction):
        contract, by_age = stored.contract, [0] * (len(limits) + 1)
        account = contract.account
        for each in account.dues():
            by_age[bisect_left(limits, (transaction.today - each.part.due).days)] += each.part.unpaid
        waiting = sum(item.unowed for item in account.waiting)
        yield (
            stored.id,
            stored.customer.name,
            contract.state,
            waiting,
            *by_age,
            -account.credit,
            account.balance,
        )


def grid_requests(transaction: Transaction, days: Days) -> Table:
    yield (
        *("posted", "contract", "area", "supply_point", "action", "day", "called_off", "route", "capacity"),
        *("name", "kana", "postal_code", "address", "phone", "present_retailer", "present_number"),
    )
    chosen = Days(transaction.today, transaction.today) if days == Days() else days
    for posted, stored, request in listings.grid_requests(transaction, chosen):
        contract, customer = stored.contract, stored.customer
        # The grid operator needs the place of use. The postal code is known only for the postal address.
        is_apart = stored.place not in (None, customer.address)
        place = ("", stored.place) if is_apart else (customer.postal_code, customer.address)
        route = contract.application.route if request.action == "start" else None
        capacity = request.text or str(contract.tariff.capacity)
        yield (
            *(posted, stored.id, contract.area, hyphenated(request.supply_point or contract.supply_point)),
            *(request.action, request.day, int(request.called_off), route, capacity),
            *(customer.name, customer.kana, *place, customer.phone),
            *((customer.present_retailer, customer.present_number) if route == "switch" else ("", "")),
        )
