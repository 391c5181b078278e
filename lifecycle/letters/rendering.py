"""Turning a notice into the text that its customer reads."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import asdict, replace

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.memo import Memo
from lifecycle.contract.core.customer import Channel, Customer
from lifecycle.contract.core.effects import Details, Effect, Notice, NoticeKind, Sentence
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.words import NOTICES
from lifecycle.letters.catalogue import Catalogue, Item, load_catalogue
from lifecycle.letters.issuer import Issuer
from lifecycle.letters.required import Contents
from lifecycle.letters.sandbox import Absent, Sandbox
from lifecycle.letters.shapes import SHAPES
from lifecycle.letters.sources import Original, Sources
from lifecycle.letters.templates import Wording, find_template
from lifecycle.letters.values import VALUES
from lifecycle.terms.rulebook import Rulebook

EXTRAS = "extras"  # the folder of templates for what a pack declares under that name


class Text(NamedTuple):
    subject: str
    body: str


class Renderer:
    """Loads the catalogue and its templates once. With any of a deployment's own it loads them all at once,
    and raises `InputError` for all that is wrong with them.
    """

    def __init__(self, *, own_notices: Path | None = None, own_templates: Path | None = None) -> None:
        overridden = (own_notices and any(own_notices.glob("*.toml"))) or (
            own_templates and any(own_templates.rglob("*.j2"))
        )
        self._catalogue, self._wordings = _load(own_notices, own_templates) if overridden else _load_shipped()
        self._sentences = _load_sentences(own_templates) if overridden else _shipped_sentences()

    def channels(self, kind: NoticeKind) -> tuple[Channel, ...]:
        """The ways in which this kind of notice may go. Post is always among them."""
        return self._catalogue.kinds[kind].channels

    def title(self, kind: NoticeKind) -> str:
        """The subject of every such notice, or its general name if the subject depends on what it says."""
        return self._wordings[kind].fixed_subject or NOTICES[kind]

    def changes_of(self, details: Details) -> tuple[str, ...]:
        """The sentences in words. One that a deployment's own file leaves out has its shipped wording."""
        return tuple(
            _worded(each, self._sentences) or _worded(each, _shipped_sentences())
            for each in details.sentences
        )

    def check_attributes(self) -> None:
        """Loading leaves this out, so that a slip in a rare branch does not stop every other notice."""
        wordings = [self._wordings[key] for key in dict.fromkeys([*self._catalogue.kinds, *self._wordings])]
        if problems := [each for wording in wordings for each in wording.unknown_attributes(SHAPES)]:
            raise InputError(*dict.fromkeys(problems))

    def render(
        self,
        *,
        notice: Notice,
        related: Sequence[Effect],
        contract_id: str,
        supply_point: str | None,
        customer: Customer,
        issuer: Issuer,
        rules: Rulebook,
        snapshot: Contract | None = None,
        place: str = "",
        original: Original | None = None,
    ) -> Text:
        """`related` are the effects made with the notice. A template that fails raises `InputError`."""
        own = self._wordings.get(f"{EXTRAS}/{notice.details.cause}") if notice.kind == "extra" else None
        wording = own or self._wordings[notice.kind]
        if notice.details.sentences:
            notice = replace(notice, details=replace(notice.details, changes=self.changes_of(notice.details)))
        sources = Sources(
            notice, related, contract_id, supply_point, customer, issuer, rules, snapshot, place, original
        )
        values = {}
        for name in wording.names:
            value = VALUES[name](sources)
            values[name] = Absent(name=name) if value is None else value
        subject, _, body = wording.fill(values).strip("\n").partition("\n")
        while "\n\n\n" in body:  # left by sections that had nothing to say
            body = body.replace("\n\n\n", "\n\n")
        return Text(subject.strip(), body.lstrip("\n") + "\n")


def _load(own_notices: Path | None, own_templates: Path | None) -> tuple[Catalogue, dict[str, Wording]]:
    catalogue, sandbox = load_catalogue(own_notices), Sandbox()
    wordings: dict[str, Wording] = {}
    problems: list[Problem] = []
    paths: list[tuple[str, NoticeKind, Path | None]] = [
        (kind, kind, find_template(entry.template, own_templates)) for kind, entry in catalogue.kinds.items()
    ]
    extras = sorted((own_templates / EXTRAS).glob("*.j2")) if own_templates else []
    paths += [(f"{EXTRAS}/{file.stem}", "extra", file) for file in extras]
    for key, kind, path in paths:
        try:
            wordings[key] = _wording(catalogue, kind, path, sandbox, own_templates)
        except InputError as error:
            problems += error.problems
    if own_templates and not problems:
        loaded = (*wordings.values(), _load_sentences(own_templates))
        problems += _strays(own_templates, {file for each in loaded for file in each.files})
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return catalogue, wordings


def _wording(
    catalogue: Catalogue, kind: NoticeKind, path: Path | None, sandbox: Sandbox, own_templates: Path | None
) -> Wording:
    entry = catalogue.kinds[kind]
    if path is None:
        raise InputError(catalogue.problem(kind, "template", f"there is no template {entry.template!r}"))
    wording = Wording(path, sandbox=sandbox, own_templates=own_templates, known=VALUES)
    items = {name: catalogue.items[name] for name in entry.requires}
    if problems := list(_items_left_out(wording, items, own_templates)):
        raise InputError(*problems)
    return wording


@cache
def _load_shipped() -> tuple[Catalogue, dict[str, Wording]]:
    """Compiling is slow, so each waits until it is needed. They do not change while a process runs."""
    catalogue, sandbox = load_catalogue(None), Sandbox()

    def wording(kind: Any) -> Wording:
        return _wording(catalogue, kind, find_template(catalogue.kinds[kind].template, None), sandbox, None)

    return catalogue, Memo(wording)


def _load_sentences(own_templates: Path | None) -> Wording:
    path = find_template("sentences.j2", own_templates)
    assert path is not None, "one is shipped"
    return Wording(path, sandbox=Sandbox(), own_templates=own_templates, known=Sentence.__struct_fields__)


@cache
def _shipped_sentences() -> Wording:
    return _load_sentences(None)


def _worded(sentence: Sentence, wording: Wording) -> str:
    values = {name: Absent(name=name) if value is None else value for name, value in asdict(sentence).items()}
    return " ".join(wording.fill(values).split("\n")).strip()


def _items_left_out(
    wording: Wording, items: dict[str, Item], own_templates: Path | None
) -> Iterator[Problem]:
    contents = Contents(wording.tree)
    own_parts = sorted(str(file) for file in wording.files - {wording.path} if own_templates in file.parents)
    suspects = f" (it includes your {', '.join(own_parts)})" if own_parts else ""
    for name, item in items.items():
        if lacking := contents.lacks(item):
            what = f"{item.description} ({item.statute})" if item.statute else item.description
            cause = f"leaves out a required item, {what}. It lacks {', '.join(lacking)}{suspects}"
            yield Problem(cause, str(wording.path), field=name)


def _strays(own_templates: Path, used: set[Path]) -> Iterator[Problem]:
    """A misnamed file would otherwise override nothing, in silence."""
    for file in sorted(set(own_templates.rglob("*.j2")) - used):
        if not (shipped("templates") / file.relative_to(own_templates)).exists():
            yield Problem("no notice uses this template, and it replaces no shipped one", str(file))
