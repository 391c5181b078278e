"""Changing what contracts are worked by: market figures, settings and edited packs.

None of these rewrites the past in silence. A change that reaches back begins a sweep, which marks the
contracts that it touches as stale. The next run replays each and posts what differs as a correction.
"""

from collections.abc import Collection, Mapping
from datetime import date

from lifecycle.basics.days import DAY, month_start
from lifecycle.basics.errors import ConflictError, InputError, NotFoundError, Problem
from lifecycle.basics.messages import Message, in_japanese
from lifecycle.contract.core.supply_machine import ANY_STATE
from lifecycle.office.book import Book, Transaction
from lifecycle.store import contracts, settings, sweeps, tasks
from lifecycle.store import figures as stored_figures
from lifecycle.store.book import new_revision
from lifecycle.store.waking import wake_held_bills, wake_pack
from lifecycle.terms import plausible
from lifecycle.terms.market import Market, alters_past_bills
from lifecycle.terms.rule import SettingValue
from lifecycle.terms.rulebook import parse_settings

# The kinds of figure that name a pack, and the table of the pack in which their next name must be.
_OF_A_PACK = {"fuel_unit": "fuel", "island_unit": "island", "area_figure": "settings", "true_up": None}


class FigureInDoubt(ConflictError):
    """Nothing was stored. `doubts` has the cause for each figure's key."""

    def __init__(self, doubts: Mapping[str, Message]) -> None:
        super().__init__(*doubts.values())
        self.doubts = doubts

    def __str__(self) -> str:
        return "\n".join(self.doubts.values())

    @property
    def japanese(self) -> str:
        return "\n".join(map(in_japanese, self.doubts.values()))


def changed_in(transaction: Transaction, figures: Mapping[str, str]) -> dict[str, str]:
    known = transaction.rulebooks.market(transaction.connection).figures
    return {key: value for key, value in figures.items() if known.get(key) != value}


def for_nothing(transaction: Transaction, figures: Mapping[str, str]) -> dict[str, Message]:
    """The figures that name a pack, a formula or a setting which is not there, each with the cause."""
    found, packs = {}, transaction.deployment.pack_names()
    for key in figures:
        kind, pack, name, *_ = *key.split("/"), ""
        if kind in _OF_A_PACK and pack not in packs:
            found[key] = Message("no_pack", name=pack[:40], names=", ".join(packs))
        elif table := _OF_A_PACK.get(kind):
            names = sorted(
                {e for version in transaction.rules(pack).pack.versions for e in getattr(version, table)}
            )
            if name not in names:
                listed = ", ".join(names) or "-"
                found[key] = Message("figure_for_nothing", pack=pack, table=table, name=name, names=listed)
    return found


def in_doubt(transaction: Transaction, figures: Mapping[str, str]) -> dict[str, Message]:
    """The new or changed figures that are hard to believe, if the deployment has them reviewed."""
    if not transaction.deployment.safeguards.review_figures:
        return {}
    known = transaction.rulebooks.market(transaction.connection).figures
    return plausible.doubts(changed_in(transaction, figures), {**known, **figures})


def enter_checked(transaction: Transaction, figures: Mapping[str, str], *, force: bool) -> int:
    if unknown := for_nothing(transaction, figures):
        raise InputError(*(Problem(cause, field=key) for key, cause in unknown.items()))
    if not force and (doubts := in_doubt(transaction, figures)):
        raise FigureInDoubt(doubts)
    return enter_figures(transaction, figures)


def enter_figures(transaction: Transaction, figures: Mapping[str, str]) -> int:
    """Store the figures that are new or changed, and return how many there were."""
    before = transaction.rulebooks.market(transaction.connection)
    if not (changed := changed_in(transaction, figures)):
        return 0
    stored_figures.add(transaction.connection, changed, entered=transaction.today)
    return follow_changes(transaction, before)


def withdraw_figures(transaction: Transaction, keys: Collection[str]) -> None:
    known = transaction.rulebooks.market(transaction.connection).figures
    if unknown := [key for key in keys if key not in known]:
        raise NotFoundError(*(Message("no_figure", key=key[:100]) for key in unknown))
    enter_figures(transaction, dict.fromkeys(keys, ""))


def follow_changes(transaction: Transaction, before: Market) -> int:
    """Have the run work again whatever rests on a figure that differs from `before`. Returns how many do."""
    was, now = before.figures, stored_figures.current(transaction.connection)
    changed = [key for key in was.keys() | now.keys() if was.get(key) != now.get(key)]
    reaching_back = []
    for key in changed:
        month = alters_past_bills(key, was_known=key in was, market=before)
        # A reading date also fixes days to come, such as a start of supply or the end of a discount.
        if month and (month <= month_start(transaction.today, 1) or key.startswith("reading/")):
            reaching_back.append(key)
    if reaching_back:
        sweeps.add(transaction.connection, figures=reaching_back)
    # That answers for every month billed so far, even where no contract has to be worked again.
    entered = Market({key: now[key] for key in changed if key in now})
    if entered.last_subsidy_month >= month_start(transaction.today):
        for task in tasks.still_open(transaction.connection, code="subsidy_unknown"):
            transaction.writer.close_task("", task.key)
    if changed:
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
        may_write = not (transaction.is_clock_ahead or transaction.cache.choice.fault)
        if not (may_write and _edited_in_file(transaction)):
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
        _replay_pack(transaction, pack)
    else:
        notice = rules.pack.on(transaction.today).adjustment_notice
        is_announced = notice is not None and name in notice.settings
        wake_pack(transaction.connection, transaction.today if is_announced else since, pack=pack)
    new_revision(transaction.connection)
    return since


def accept_pack(transaction: Transaction, pack: str) -> int:
    """Take the pack as it is now, and return how many contracts the next run will work again."""
    edited = transaction.rulebooks.edited(transaction.connection, pack)
    transaction.rulebooks.store_fingerprints(transaction.connection, pack)
    new_revision(transaction.connection)
    return _replay_pack(transaction, pack) if edited else 0


def _replay_pack(transaction: Transaction, pack: str) -> int:
    if count := contracts.count(transaction.connection, pack=pack, states=ANY_STATE):
        sweeps.add(transaction.connection, pack=pack)
    return count
