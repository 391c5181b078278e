"""A pack's next version: finding it, and taking its draft mark off."""

import re
from dataclasses import replace
from datetime import date
from os import fsync
from pathlib import Path
from shutil import copymode

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.basics.toml import read_text, read_toml
from lifecycle.office.setup.deployment import Deployment
from lifecycle.terms.pack import Pack

_MARK = re.compile(r"""^[ \t]*["']?draft["']?[ \t]*=[ \t]*true\b.*\n?""", re.MULTILINE)


def up_to_next_version(pack: Pack, *, today: date) -> Pack:
    """The pack cut off after its first draft, or with none, after the first version still to come."""
    numbered = list(enumerate(pack.versions))[1:]
    found = [index for index, version in numbered if version.draft]
    found = found or [index for index, version in numbered if version.effective > today]
    if not found:
        raise NotFoundError(Message("no_draft", pack=pack.name))
    return replace(pack, versions=pack.versions[: found[0] + 1])


def marked_file(pack: Pack, deployment: Deployment) -> Path:
    """The file that marks the pack's last version as a draft. What is shipped is never edited."""
    effective = pack.versions[-1].effective
    is_own = pack.folder.parent == deployment.own("rules") or pack.folder.parent != shipped("rules")
    for folder in {file.parent for file in pack.folder.glob("*/*.toml") if is_own}:
        tables = {file: read_toml(file) for file in folder.glob("*.toml")}
        if any(table.get("effective") == effective for table in tables.values()):
            return next(file for file, table in tables.items() if table.get("draft"))
    raise ConflictError(Message("draft_not_own", effective=effective))


def remove_mark(file: Path) -> None:
    """The file is swapped whole, so that a crash or a reader never finds half of it."""
    scratch = file.with_suffix(".publishing")
    with scratch.open("w", encoding="utf-8") as written:
        written.write(_MARK.sub("", read_text(file), count=1))
        written.flush()
        fsync(written.fileno())
    copymode(file, scratch)
    scratch.replace(file)
