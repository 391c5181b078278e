"""The book's contracts, and its bills with their lines, as tables."""

from lifecycle.exchange.accounts.lists import Table
from lifecycle.exchange.tables.safe_csv import hyphenated
from lifecycle.office.book import Transaction
from lifecycle.office.reports import listings
from lifecycle.office.reports.listings import Days

_CUSTOMER = ("name", "kana", "postal_code", "address", "email", "phone")


def contracts(transaction: Transaction, days: Days) -> Table:
    """As they stand today. Bank accounts are left out."""
    yield (
        *("contract", "pack", "state", "plan", "area", "supply_point", "reading_day", "amperes", "kva", "kw"),
        *("options", "supply_start", "last_supply_day", "term_end", "billed_through", "balance", "contact"),
        *("payment_method", "customer_id", *_CUSTOMER, "place"),
    )
    for stored in listings.every_contract(transaction):
        contract, customer = stored.contract, stored.customer
        tariff, size = contract.tariff, contract.tariff.capacity
        options = " ".join(
            held.name for held in contract.options if not held.end or held.end >= transaction.today
        )
        yield (
            *(stored.id, stored.pack, contract.state, tariff.plan, contract.area),
            *(hyphenated(contract.supply_point), contract.reading_day, size.amperes, size.kva, size.kw),
            *(options, contract.supply_start, contract.last_supply_day, contract.term and contract.term.end),
            *(contract.metering.billed_through, contract.account.balance, contract.contact),
            *(contract.payment_method, stored.customer_id, *(getattr(customer, name) for name in _CUSTOMER)),
            stored.place,
        )


def bills(transaction: Transaction, days: Days) -> Table:
    """A row for each line of each bill, as it stands after any correction."""
    yield (
        *("contract", "date", "from", "to", "plan", "kwh", "bill_yen"),
        *("line", "code", "label", "amount", "working", "source"),
    )
    for stored, entries in listings.with_bills(transaction):
        for entry in entries:
            if (bill := entry.bill) and days.first <= entry.date <= days.last:
                whole = (stored.id, entry.date, bill.start, bill.end, bill.plan, bill.kwh, bill.yen)
                for number, line in enumerate(bill.lines, start=1):
                    yield *whole, number, line.code, line.label, line.amount, line.working, line.source
