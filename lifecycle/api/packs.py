"""`BackOffice.packs`: the terms as this book applies them, and changing them for all its contracts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from lifecycle.office.book import Book
from lifecycle.office.revising import closing, publishing
from lifecycle.office.revising.impact import ContractImpact, Impact, impact
from lifecycle.office.setup import figures
from lifecycle.office.setup.sweeping import changing_rules
from lifecycle.terms.pack import Version
from lifecycle.terms.rule import SettingValue


@dataclass(frozen=True)
class Setting:
    """`value` is today's. `changes` has each value that was set from a day, with that day."""

    value: SettingValue | None
    changes: list[tuple[date, SettingValue]]


@dataclass(frozen=True)
class Packs:
    _book: Book

    def terms(self, pack: str) -> Version:
        """The version in force today."""
        with self._book.transaction(write=False) as transaction:
            return transaction.rules(pack).pack.on(transaction.today)

    def settings(self, pack: str) -> dict[str, Setting]:
        with self._book.transaction(write=False) as transaction:
            rules, today = transaction.rules(pack), transaction.today
        return {
            name: Setting(
                rules.setting(name, today),
                [each for each in rules.settings.get(name, ()) if each[0] > date.min],
            )
            for name in rules.pack.on(today).settings
        }

    def change_settings(
        self, pack: str, values: Iterable[tuple[str, object]], *, since: date | None = None
    ) -> None:
        """Change all of them or none, as `BackOffice.set_setting` does one."""
        with changing_rules(self._book) as transaction:
            for name, value in values:
                figures.set_setting(transaction, pack, name, value, since)

    def accept(self, pack: str) -> int:
        """Take an edit of a version in force. Returns how many contracts the next run will work again."""
        with changing_rules(self._book) as transaction:
            return figures.accept_pack(transaction, pack)

    def impact(self, pack: str, *, months: int = 12) -> tuple[Impact, Iterator[ContractImpact]]:
        """Price the draft over the book. The report is complete once every contract has been taken."""
        return impact(self._book, pack, months=months)

    def publish(
        self, pack: str, *, notices_only: bool = False, by: str | None = None
    ) -> publishing.Published:
        """Publish the draft, and notify each affected customer who has not been told."""
        return publishing.publish(self._book, pack, notices_only=notices_only, by=by)

    def close_business(self, pack: str, *, end: date | None = None, by: str | None = None) -> closing.Closed:
        """Give every customer notice that the retailer stops trading."""
        return closing.close_business(self._book, pack, end=end, by=by)
