"""Putting together each pack's rulebook from its files and from the book's figures and settings."""

from collections import defaultdict
from datetime import date
from pathlib import Path

from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.office.setup.deployment import Deployment
from lifecycle.store import contracts, figures, settings
from lifecycle.store import fingerprints as stored_fingerprints
from lifecycle.store.sql import Connection
from lifecycle.store.waking import wake_held_bills
from lifecycle.terms.fingerprints import Fingerprint, fingerprints
from lifecycle.terms.market import Market
from lifecycle.terms.pack import Pack
from lifecycle.terms.practice import Practice
from lifecycle.terms.rule import SettingValue
from lifecycle.terms.rulebook import DatedSettings, Rulebook, parse_settings


class Rulebooks:
    """The rulebooks of one revision of the book on one day.

    A new day looks at the files again, so that a long-running scheduler picks up a new version.
    """

    def __init__(
        self, deployment: Deployment, revision: int, today: date, *, after: "Rulebooks | None" = None
    ) -> None:
        self.revision = revision
        self.today = today
        self._deployment = deployment
        self._files = _files_of(deployment)
        self._market: Market | None = None
        self._rulebooks: dict[str, Rulebook] = {}
        self._inherited: dict[str, Rulebook] = {}
        self._fingerprints: dict[str, dict[str, Fingerprint]] = {}
        if after and after._files == self._files:
            self._market, self._rulebooks, self._fingerprints = (
                after._market,
                after._rulebooks,
                after._fingerprints,
            )

    def with_market(self, market: Market) -> "Rulebooks":
        """For trying figures that the book does not have."""
        trial = Rulebooks(self._deployment, self.revision, self.today)
        trial._market = market
        return trial

    def market(self, connection: Connection) -> Market:
        if self._market is None:
            self._market = Market(figures.current(connection))
        return self._market

    def rulebook(self, connection: Connection, name: str) -> Rulebook:
        if name not in self._rulebooks:
            # Never a path: a name that comes in with a request must not open any folder it likes.
            if name not in (names := self._deployment.pack_names()):
                raise NotFoundError(Message("no_pack", name=name[:40], names=", ".join(names)))
            pack = self._deployment.load_pack(name)
            self._fingerprints[name] = fingerprints(pack)
            self._rulebooks[name] = Rulebook(
                pack, _settings(connection, name, pack), self.market(connection), practice=self._practice()
            )
        return self._rulebooks[name]

    def _practice(self) -> Practice:
        originator = self._deployment.originator
        return Practice(originator.debit_days if originator else (), self._deployment.safeguards.review_bills)

    def as_inherited(self, connection: Connection, name: str) -> Rulebook:
        """The pack as it is now, with the figures and settings that an earlier release left."""
        if name not in self._inherited:
            pack, market = (
                self.rulebook(connection, name).pack,
                Market(figures.current(connection, inherited=True)),
            )
            self._inherited[name] = Rulebook(pack, _settings(connection, name, pack, inherited=True), market)
        return self._inherited[name]

    def fingerprints(self, connection: Connection, name: str) -> dict[str, Fingerprint]:
        """Of the pack as this process has read it."""
        self.rulebook(connection, name)
        return self._fingerprints[name]

    def differences(self, connection: Connection, name: str) -> dict[str, tuple[Fingerprint, bool]]:
        """Each part that the book has not seen as it is now, and whether that could change past results."""
        now, seen = self.fingerprints(connection, name), stored_fingerprints.of_pack(connection, name)
        gone = {subject: Fingerprint(old.since, "") for subject, old in seen.items()}
        found = {}
        for subject, part in (gone | now).items():
            old = seen.get(subject)
            if old is None or old.digest != part.digest:
                harmless = not seen or part.since > self.today or (part.awaited and old is None)
                found[subject] = (part, not harmless)
        return found

    def edited(self, connection: Connection, name: str) -> str | None:
        """What to tell the operator, if a part already in force is not what the book applied."""
        subjects = [
            subject for subject, (_, matters) in self.differences(connection, name).items() if matters
        ]
        if not subjects or not contracts.exists(connection, pack=name):
            return None
        return Message("pack_edited", pack=name, parts=", ".join(subjects))

    def require_unedited(self, connection: Connection, name: str) -> None:
        if self.differences(connection, name):
            if complaint := self.edited(connection, name):
                raise ConflictError(complaint)
            self.store_fingerprints(connection, name)
            wake_held_bills(connection, self.today)  # the pack may have brought a new year's surcharge

    def store_fingerprints(self, connection: Connection, name: str) -> None:
        parts = {subject: part for subject, (part, _) in self.differences(connection, name).items()}
        stored_fingerprints.add(connection, name, parts, entered=self.today)


def _settings(connection: Connection, name: str, pack: Pack, *, inherited: bool = False) -> DatedSettings:
    declared = {setting for version in pack.versions for setting in version.settings}
    dated: dict[str, list[tuple[date, SettingValue]]] = defaultdict(list)
    for each in settings.of_pack(connection, name, names=declared, inherited=inherited):
        dated[each.name].append((each.since, parse_settings(pack, {each.name: each.value})[each.name]))
    return dict(dated)


def _files_of(deployment: Deployment) -> set[tuple[Path, int]]:
    folders = [
        deployment.own("rules"),
        *((deployment.folder or Path()) / p for p in deployment.packs.values()),
    ]
    return {
        (file, file.stat().st_mtime_ns) for folder in folders if folder for file in folder.rglob("*.toml")
    }
