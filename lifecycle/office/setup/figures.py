"""Changing what contracts are worked by: market figures, settings and edited packs.

None of these rewrites the past in silence. A change that reaches back marks the contracts as stale, and
the next run replays each and posts what differs as a correction.
"""

from collections.abc import Mapping
from datetime import date

from lifecycle.basics.days import DAY, month_start
from lifecycle.office.book import Book, Transaction
from lifecycle.store import contracts, settings, tasks
from lifecycle.store import figures as stored_figures
from lifecycle.store.book import new_revision
from lifecycle.store.waking import mark_stale, wake_held_bills, wake_pack
from lifecycle.terms.market import Market, alters_past_bills
from lifecycle.terms.rule import SettingValue
from lifecycle.terms.rulebook import parse_settings


def enter_figures(transaction: Transaction, figures: Mapping[str, str]) -> int:
    """Store the figures that are new or changed, and return how many there were."""
    market = transaction.rulebooks.market(transaction.connection)
    changed = {key: value for key, value in figures.items() if market.figures.get(key) != value}
    if not changed:
        return 0
    stored_figures.add(transaction.connection, changed, entered=transaction.today)
    for key in changed:
        month = alters_past_bills(key, was_known=key in market.figures, market=market)
        # A reading date also fixes days to come, such as a start of supply or the end of a discount.
        if month and (month <= month_start(transaction.today, 1) or key.startswith("reading/")):
            mark_stale(transaction.connection, transaction.today)
            break
    # That answers for every month billed so far, even where no contract has to be worked again.
    if Market(changed).last_subsidy_month >= month_start(transaction.today):
        for task in tasks.still_open(transaction.connection, code="subsidy_unknown"):
            transaction.writer.close_task("", task.key)
    wake_held_bills(transaction.connection, transaction.today)
    new_revision(transaction.connection)
    return len(changed)


def set_setting(transaction: Transaction, pack: str, name: str, value: object, since: date | None) -> date:
    """Return the day from which it holds: by default tomorrow, or always if it never had a value."""
    parsed = parse_settings(transaction.rules(pack).pack, {name: value})[name]
    return _store_setting(transaction, pack, name, parsed, since, from_file=False)


def adopt_file_settings(book: Book) -> None:
    """Store each value of the deployment that differs from what the deployment last said."""
    if not book.deployment.settings:
        return
    with book.transaction(write=False) as transaction:
        if not _edited_in_file(transaction):
            return
    with book.transaction(write=True, alone=True) as transaction:
        for pack, name, value in _edited_in_file(transaction):
            _store_setting(transaction, pack, name, value, None, from_file=True)


def _edited_in_file(transaction: Transaction) -> list[tuple[str, str, SettingValue]]:
    last = settings.last_from_file(transaction.connection)
    return [
        (pack, name, value)
        for pack, values in transaction.deployment.settings.items()
        for name, value in parse_settings(transaction.rules(pack).pack, values).items()
        if last.get((pack, name)) != str(value)
    ]


def _store_setting(
    transaction: Transaction,
    pack: str,
    name: str,
    value: SettingValue,
    since: date | None,
    *,
    from_file: bool,
) -> date:
    rules = transaction.rules(pack)
    # A price with no default: whatever needed it has waited, so it changes nothing that was done.
    awaited = name not in rules.settings and all(
        version.settings[name].default is None for version in rules.pack.versions if name in version.settings
    )
    if since is None:
        in_use = contracts.exists(transaction.connection, pack=pack)
        since = date.min if awaited or not in_use else transaction.today + DAY
    setting = settings.Setting(pack, name, str(value), since, from_file)
    settings.add(transaction.connection, setting, entered=transaction.today)
    if awaited:
        wake_held_bills(transaction.connection, transaction.today)
    elif since <= transaction.today:
        mark_stale(transaction.connection, transaction.today, pack=pack)
    else:
        wake_pack(transaction.connection, since, pack=pack)
    new_revision(transaction.connection)
    return since


def accept_pack(transaction: Transaction, pack: str) -> int:
    """Take the pack as it is now, and return how many contracts the next run will work again."""
    edited = transaction.rulebooks.edited(transaction.connection, pack)
    transaction.rulebooks.store_fingerprints(transaction.connection, pack)
    new_revision(transaction.connection)
    return mark_stale(transaction.connection, transaction.today, pack=pack) if edited else 0
