"""A notice as a deployment's templates would write it, from a scenario played in memory."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple, get_args

from lifecycle.basics.errors import NotFoundError
from lifecycle.contract import engine
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import TIMED_NOTICES, Details, Effect, Notice, NoticeKind, Sum
from lifecycle.contract.core.state import Contract
from lifecycle.letters.pdf import print_one
from lifecycle.letters.rendering import EXTRAS, Text
from lifecycle.letters.sources import Original
from lifecycle.letters.transports import Letter
from lifecycle.office.book import FileCache
from lifecycle.office.setup.deployment import Deployment
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.scenarios.playing import InMemory, play, rulebook_of
from lifecycle.terms.extras import Extra
from lifecycle.terms.rulebook import Rulebook

SAMPLES = Path(__file__).parent / "sample_data" / "previews.yaml"
CONTRACT, SAMPLE_YEN = "SAMPLE-1", 1100
CUSTOMER = Customer(name="見本　太郎", postal_code="0000000", address="架空県見本市例町4-5-6")


class _Made(NamedTuple):
    """A notice, with the contract as it stood then and the effects so far."""

    notice: Notice
    rules: Rulebook
    contract: Contract | None = None
    related: list[Effect] = []

    @property
    def names(self) -> tuple[str, ...]:
        notice = self.notice
        return (notice.kind, f"{EXTRAS}/{notice.details.cause}") if notice.kind == "extra" else (notice.kind,)


@dataclass
class _Watched(InMemory):
    made: list[_Made] = field(default_factory=list)

    def _keep(self, outcome: engine.Outcome, today: date) -> None:
        related = self.effects + outcome.effects
        for notice in (each for each in outcome.effects if isinstance(each, Notice)):
            dated = notice.kind in TIMED_NOTICES and engine.as_dispatched(
                outcome.contract, notice, rules=self.rules, day=today, channel=notice.channel
            )
            self.made.append(_Made(dated or notice, self.rules, outcome.contract, related))
        super()._keep(outcome, today)


def preview(deployment: Deployment, name: str, scenarios: Path | None = None) -> Letter:
    """The first such notice that the scenarios send. `name` is a kind, or extras/NAME."""
    is_own = name.startswith(f"{EXTRAS}/")
    if not is_own and name not in (kinds := get_args(NoticeKind)):
        raise NotFoundError(
            f"no notice is called {name[:70]!r}. There are: {', '.join(kinds)}, {EXTRAS}/NAME"
        )
    if scenarios:
        runs = _played(ScenarioReader(deployment), scenarios)
    elif is_own or name == "extra":
        runs = iter([list(_extras(deployment))])
    else:
        runs = _played(ScenarioReader(), SAMPLES)
    for made in runs:
        if found := next((each for each in made if name in each.names), None):
            return _letter(deployment, found, made)
    where = f"{scenarios} never sends" if scenarios else "no pack declares"
    raise NotFoundError(f"{where} the notice {name[:70]}")


def as_pdf(deployment: Deployment, letter: Letter) -> bytes:
    return print_one(letter, own_templates=deployment.own("templates"))


def _played(reader: ScenarioReader, file: Path) -> Iterator[list[_Made]]:
    for scenario in reader.read(file):
        stage = _Watched(rulebook_of(scenario))
        play(scenario, rules=stage.rules, stage=stage)
        yield stage.made


def _extras(deployment: Deployment) -> Iterator[_Made]:
    """A sample for the shipped wording, and then each that a pack declares. None needs a contract."""
    packs = [deployment.load_pack(name) for name in deployment.pack_names()]
    declared = [(pack, *each) for pack in packs for each in pack.versions[-1].extras.items()]
    for pack, name, extra in [(packs[0], "", Extra(name="見本手数料", assumed="A sample.")), *declared]:
        rules, day = Rulebook(pack), pack.versions[-1].effective
        yen = (extra.yen if isinstance(extra.yen, int) else SAMPLE_YEN) * (
            -1 if extra.kind == "credit" else 1
        )
        sums = () if extra.kind == "notice" else (Sum(extra.name, day, yen),)
        details = Details(cause=name, subject=extra.name, day=day, sums=sums)
        yield _Made(Notice("", day, rules.cite(extra, day), "", "extra", "post", details), rules)


def _letter(deployment: Deployment, found: _Made, among: list[_Made]) -> Letter:
    renderer, issuer = FileCache(deployment).renderer, deployment.issuer_for(found.rules.pack.name)

    def text_of(made: _Made) -> Text:
        notice, original = made.notice, None
        if notice.kind == "copy":
            first = next(each for each in among if each.notice.key == notice.details.subject)
            original = Original(first.notice.date, *text_of(first))
        return renderer.render(
            notice=notice,
            related=made.related,
            contract_id=CONTRACT,
            supply_point=made.contract.supply_point if made.contract else None,
            customer=CUSTOMER,
            issuer=issuer,
            rules=made.rules,
            snapshot=made.contract,
            original=original,
        )

    subject, body = text_of(found)
    return Letter(
        id=CONTRACT,
        contract_id=CONTRACT,
        kind=found.notice.kind,
        channel="post",
        date=found.notice.date,
        subject=subject,
        body=body,
        customer=CUSTOMER,
        issuer=issuer,
    )
