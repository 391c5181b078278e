"""The notice catalogue: each kind's template, its channels, and the items that it must hold."""

from pathlib import Path
from typing import NamedTuple, Self, get_args

from pydantic import Field, ValidationError, field_validator, model_validator

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError, KeyPath, Problem, problems_in
from lifecycle.basics.fields import Model, Name
from lifecycle.basics.toml import find_key, read_toml
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import NoticeKind
from lifecycle.terms.rule import Words


class Item(Model):
    """A template holds the item if it prints every value in `shows` and has every phrase in `says`."""

    description: Words
    statute: Words | None = None
    shows: tuple[Words, ...] = ()
    says: tuple[Words, ...] = ()

    @model_validator(mode="after")
    def _can_be_checked(self) -> Self:
        if not (self.shows or self.says):
            raise ValueError("give `shows` or `says`, or nothing can be checked")
        return self


class Kind(Model):
    purpose: Words
    template: Words
    channels: tuple[Channel, ...]
    requires: tuple[Name, ...]

    @field_validator("channels")
    @classmethod
    def _post_is_always_open(cls, channels: tuple[Channel, ...]) -> tuple[Channel, ...]:
        if "post" not in channels:
            raise ValueError('must include "post", for customers who have not agreed to email')
        return channels


class _File(Model):
    notices: dict[NoticeKind, Kind] = Field(default_factory=dict)
    items: dict[Name, Item] = Field(default_factory=dict)


class Catalogue(NamedTuple):
    kinds: dict[NoticeKind, Kind]
    items: dict[str, Item]
    files: dict[NoticeKind, Path]

    def problem(self, kind: NoticeKind, key: str, cause: str) -> Problem:
        path = ("notices", kind, key)
        return Problem(cause, *_locate(self.files[kind], path), ".".join(path))


def load_catalogue(own_notices: Path | None = None) -> Catalogue:
    """A deployment's own files replace the shipped catalogue kind by kind, and item by item."""
    catalogue = Catalogue({}, {}, {})
    for folder in filter(None, (shipped("notices"), own_notices)):
        seen: set[tuple[str, str]] = set()
        for path in sorted(folder.glob("*.toml")):
            file = _read(path)
            keys = {*(("notices", kind) for kind in file.notices), *(("items", name) for name in file.items)}
            for key in keys & seen:
                raise InputError(Problem("set twice in one folder", *_locate(path, key), ".".join(key)))
            seen |= keys
            catalogue.kinds.update(file.notices)
            catalogue.items.update(file.items)
            catalogue.files.update(dict.fromkeys(file.notices, path))
    problems = [
        Problem("the catalogue lacks this kind of notice", str(shipped("notices")), field=f"notices.{kind}")
        for kind in get_args(NoticeKind)
        if kind not in catalogue.kinds
    ]
    problems += (
        catalogue.problem(kind, "requires", f"there is no [items.{name}]")
        for kind, entry in catalogue.kinds.items()
        for name in entry.requires
        if name not in catalogue.items
    )
    if problems:
        raise InputError(*problems)
    return catalogue


def _read(path: Path) -> _File:
    table = read_toml(path)
    try:
        return _File.model_validate(table)
    except ValidationError as error:
        raise InputError(*problems_in(error, lambda key: _locate(path, key), within=table)) from None


def _locate(path: Path, key: KeyPath) -> tuple[str, int | None]:
    return str(path), find_key(path, key)[1]
