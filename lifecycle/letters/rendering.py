"""Turning a notice into the text that its customer reads."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError, Problem
from lifecycle.contract.effects import Effect, Notice, NoticeKind
from lifecycle.contract.particulars import Channel, Customer
from lifecycle.letters.catalogue import load_catalogue
from lifecycle.letters.issuer import Issuer
from lifecycle.letters.required import Contents
from lifecycle.letters.sandbox import Absent, Sandbox
from lifecycle.letters.sources import Sources
from lifecycle.letters.templates import Wording, find_template
from lifecycle.letters.values import VALUES
from lifecycle.terms.rulebook import Rulebook


class Text(NamedTuple):
    subject: str
    body: str


class Renderer:
    """Loads the catalogue and its templates once, and raises `InputError` for all that is wrong with them."""

    def __init__(self, *, own_notices: Path | None = None, own_templates: Path | None = None) -> None:
        self._catalogue = catalogue = load_catalogue(own_notices)
        self._wordings: dict[NoticeKind, Wording] = {}
        sandbox = Sandbox()
        problems: list[Problem] = []
        for kind, entry in catalogue.kinds.items():
            path = find_template(entry.template, own_templates)
            if path is None:
                problems.append(
                    catalogue.problem(kind, "template", f"there is no template {entry.template!r}")
                )
                continue
            try:
                self._wordings[kind] = Wording(
                    path, sandbox=sandbox, own_templates=own_templates, known=VALUES
                )
            except InputError as error:
                problems += error.problems
            else:
                problems += self._items_left_out(kind, own_templates)
        if problems := problems or list(self._strays(own_templates)):
            raise InputError(*dict.fromkeys(problems))

    def channels(self, kind: NoticeKind) -> tuple[Channel, ...]:
        """The ways in which this kind of notice may go. Post is always among them."""
        return self._catalogue.kinds[kind].channels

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
    ) -> Text:
        """`related` are the effects made with the notice. A template that fails raises `InputError`."""
        wording = self._wordings[notice.kind]
        sources = Sources(notice, related, contract_id, supply_point, customer, issuer, rules)
        values = {}
        for name in wording.names:
            value = VALUES[name](sources)
            values[name] = Absent(name=name) if value is None else value
        subject, _, body = wording.fill(values).strip("\n").partition("\n")
        while "\n\n\n" in body:  # left by sections that had nothing to say
            body = body.replace("\n\n\n", "\n\n")
        return Text(subject.strip(), body.lstrip("\n") + "\n")

    def _items_left_out(self, kind: NoticeKind, own_templates: Path | None) -> Iterator[Problem]:
        wording = self._wordings[kind]
        contents = Contents(wording.tree)
        own = sorted(str(file) for file in wording.files if own_templates in file.parents)
        suspects = f" (it uses your {', '.join(own)})" if own and own != [str(wording.path)] else ""
        for name in self._catalogue.kinds[kind].requires:
            item = self._catalogue.items[name]
            if lacking := contents.lacks(item):
                what = f"{item.description} ({item.statute})" if item.statute else item.description
                cause = f"leaves out a required item, {what}. It lacks {', '.join(lacking)}{suspects}"
                yield Problem(cause, str(wording.path), field=name)

    def _strays(self, own_templates: Path | None) -> Iterator[Problem]:
        """A misnamed file would otherwise override nothing, in silence."""
        if own_templates is None:
            return
        used = {file for wording in self._wordings.values() for file in wording.files}
        for file in sorted(own_templates.rglob("*.j2")):
            if file not in used and not (shipped("templates") / file.relative_to(own_templates)).exists():
                yield Problem("no notice uses this template, and it replaces no shipped one", str(file))
