"""Reading packs from their folders.

A pack's folder holds one folder per version, and a version any number of TOML files. Each version is
laid over the one before it, and the first over `common.toml` and the base that it `extends`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError, KeyPath, NotFoundError, Problem, problems_in
from lifecycle.basics.toml import find_key, read_toml
from lifecycle.terms.articles import Documents, Index
from lifecycle.terms.national import National
from lifecycle.terms.pack import Pack, Version
from lifecycle.terms.setting_uses import setting_problems

Table = dict[str, Any]
_NOT_INHERITED = ("until", "draft")
BASES = "bases"  # the folder of what a pack may extend


@dataclass(frozen=True)
class _Layer:
    """What one version's own files say."""

    files: list[Path]
    table: Table

    def problem(self, key: str, cause: str) -> Problem:
        return Problem(cause, *_locate(self.files, [key]), key)


def pack_names(own_rules: Path | None = None) -> list[str]:
    """The shipped packs, and those in a deployment's own rules folder."""
    return sorted({file.parent.parent.name for root in _roots(own_rules) for file in root.glob("*/*/*.toml")})


def load_pack(name: str | Path, *, own_rules: Path | None = None, drafts: bool = False) -> Pack:
    """Load a pack by its name or its folder, and check it.

    A version in `own_rules` is added to the shipped pack of that name, or replaces the version whose
    folder has the same name. Versions marked `draft` are left out unless `drafts` is set.
    """
    if own_rules is None and name in pack_names():
        return _load_shipped(name, drafts)
    return _load(name, own_rules, drafts)


@cache
def _load_shipped(name: str, drafts: bool) -> Pack:
    """Checking is slow, and the shipped files do not change while a process runs."""
    return _load(name, None, drafts)


def _load(name: str | Path, own_rules: Path | None, drafts: bool) -> Pack:
    roots = _roots(own_rules)
    if isinstance(name, str) and name in pack_names(own_rules):
        folders = [root / name for root in roots if (root / name).is_dir()]
    elif Path(name).is_dir():
        folders = [Path(name)]
    else:
        known = ", ".join(pack_names(own_rules))
        raise NotFoundError(f"no pack is called {str(name)!r}, and it is not a folder. There are: {known}")

    version_folders = {file.parent.name: file.parent for each in folders for file in each.glob("*/*.toml")}
    for stray in (file for each in folders for file in each.glob("*.toml")):
        raise InputError(
            Problem("a pack's files belong in a version's folder, such as 2025-04-01/", str(stray))
        )
    layers = [_read_layer(version_folders[key]) for key in sorted(version_folders)]
    layers = [layer for layer in layers if drafts or layer.table.get("draft") is not True]
    if not layers:
        raise InputError(Problem("no published version: expected a folder of TOML files", str(folders[-1])))
    layers.sort(key=lambda layer: layer.table["effective"])
    _refuse_overlaps(layers)
    indexes = _take_indexes(layers)
    versions = _stack(layers, common=_topmost(roots, "common.toml"), base=_base_of(layers, roots))
    return Pack(folders[-1].resolve().name, folders[-1], versions, _national(roots), indexes)


def _roots(own_rules: Path | None) -> list[Path]:
    return [shipped("rules"), *([own_rules] if own_rules else [])]


def _topmost(roots: Sequence[Path], file_name: str) -> Path:
    return next(root / file_name for root in reversed(roots) if (root / file_name).is_file())


def _national(roots: Sequence[Path]) -> National:
    """A file that does not say how far the subsidy is known has its own rounds by bill month.

    Those that it copied from the shipped file are by month of use, as they are there.
    """
    national = _read_national(_topmost(roots, "national.toml"))
    if national.subsidy_known_through:
        return national
    shipped_rounds = _read_national(roots[0] / "national.toml").subsidy
    copied = tuple(each for each in national.subsidy if each in shipped_rounds)
    own = (*national.subsidy_by_bill_month, *(each for each in national.subsidy if each not in copied))
    return national.model_copy(update={"subsidy": copied, "subsidy_by_bill_month": own})


def _read_national(file: Path) -> National:
    try:
        return National.model_validate(read_toml(file))
    except ValidationError as error:
        raise InputError(*problems_in(error, lambda key: _locate([file], key))) from None


def _read_layer(folder: Path) -> _Layer:
    layer = _Layer(sorted(folder.glob("*.toml")), {})
    for file in layer.files:
        _join(layer.table, read_toml(file), file, ())
    if type(layer.table.get("effective")) is not date:
        raise InputError(layer.problem("effective", "a version needs its first day: effective = YYYY-MM-DD"))
    return layer


def _join(table: Table, more: Table, file: Path, path: tuple[str, ...]) -> None:
    for key, value in more.items():
        if key not in table:
            table[key] = value
        elif isinstance(value, dict) and isinstance(table[key], dict):
            _join(table[key], value, file, (*path, key))
        else:
            here = (*path, key)
            raise InputError(Problem("set twice in one version", *_locate([file], here), ".".join(here)))


def _refuse_overlaps(layers: Sequence[_Layer]) -> None:
    for earlier, later in pairwise(layers):
        until = earlier.table.get("until")
        last_day = until if type(until) is date else earlier.table["effective"]
        if later.table["effective"] <= last_day:
            cause = f"overlapping versions: {earlier.files[0].parent} also covers {later.table['effective']}"
            raise InputError(later.problem("effective", cause))


def _take_indexes(layers: Sequence[_Layer]) -> dict[date, Index]:
    """An index decides no result, so it is kept apart from the rules. It is laid over the one before."""
    indexes: dict[date, Index] = {}
    table: Table = {}
    files: list[Path] = []
    for layer in layers:
        files = layer.files + files
        if "articles" in layer.table:
            table, locate = (
                _overlay(table, {"articles": layer.table.pop("articles")}),
                partial(_locate, files),
            )
            try:
                indexes[layer.table["effective"]] = Index(Documents.model_validate(table), locate)
            except ValidationError as error:
                raise InputError(*problems_in(error, locate, within=table)) from None
    return indexes


def _base_of(layers: Sequence[_Layer], roots: Sequence[Path]) -> _Layer:
    first, *later = layers
    for layer in later:
        if "extends" in layer.table:
            raise InputError(layer.problem("extends", "only a pack's first version extends a base"))
    if "extends" not in first.table:
        return _Layer([], {})
    name = first.table.pop("extends")
    bases = {file.stem: file for root in roots for file in (root / BASES).glob("*.toml")}
    if not isinstance(name, str) or name not in bases:
        cause = f"no base is called {str(name)[:40]!r}. There are: {', '.join(sorted(bases))}"
        raise InputError(first.problem("extends", cause))
    return _Layer([bases[name]], read_toml(bases[name]))


def _stack(layers: Sequence[_Layer], *, common: Path, base: _Layer) -> tuple[Version, ...]:
    table, files = _overlay(read_toml(common), base.table), [*base.files, common]
    versions: list[Version] = []
    for layer in layers:
        inherited = {key: value for key, value in table.items() if key not in _NOT_INHERITED}
        table = _overlay(_without_settled_assumptions(inherited, base.table, layer.table), layer.table)
        files = layer.files + files
        versions.append(_checked(table, files, earlier=versions[-1] if versions else None))
    return tuple(versions)


def _without_settled_assumptions(below: Table, base: Table, above: Table) -> Table:
    """Drop the base's `assumed` from each table that `above` cites and gives every value of."""
    if "assumed" in base and below.get("assumed") == base["assumed"]:
        is_restated = above.keys() & {"clause", "statute"} and base.keys() - {"assumed"} <= above.keys()
        return {key: value for key, value in below.items() if key != "assumed" or not is_restated}
    return {
        key: _without_settled_assumptions(value, base[key], above[key])
        if all(isinstance(table.get(key), dict) for table in (below, base, above))
        else value
        for key, value in below.items()
    }


def _overlay(below: Table, above: Table) -> Table:
    """Tables merge key by key. Any other value replaces the old one, and `false` withdraws a table."""
    merged = dict(below)
    for key, value in above.items():
        if isinstance(value, dict) and isinstance(below.get(key), dict):
            merged[key] = _overlay(below[key], value)
        elif value is False and isinstance(below.get(key), dict) and "setting" not in below[key]:
            del merged[key]
        else:
            merged[key] = value
    return merged


def _checked(table: Table, files: Sequence[Path], *, earlier: Version | None) -> Version:
    try:
        version = Version.model_validate(table)
    except ValidationError as error:
        raise InputError(*problems_in(error, lambda key: _locate(files, key), within=table)) from None
    # A withdrawal leaves names dangling too, and those would only distract from the cause.
    found = list(version.withdrawals(earlier) if earlier else ())
    found = found or [*version.problems(), *setting_problems(version)]
    problems = [Problem(cause, *_locate(files, key), ".".join(map(str, key))) for key, cause in found]
    if problems:
        raise InputError(*problems)
    return version


def _locate(files: Sequence[Path], key: KeyPath) -> tuple[str, int | None]:
    """The file that spells out most of `key`, the newest first, and the line."""
    found = [(find_key(file, key), file) for file in files]
    (_, line), file = max(found, key=lambda each: each[0][0])
    return str(file), line
