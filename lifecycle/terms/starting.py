"""Writing the first file of a new pack."""

import re
from datetime import date
from pathlib import Path
from string import Template

from lifecycle.basics.errors import ConflictError, InputError, Problem
from lifecycle.terms.loading import BASES, pack_names

_STARTER = Path(__file__).with_name("starter.toml")


def write_new_pack(rules: Path, name: str, effective: date) -> Path:
    """Start a pack that passes `rules check`, in a deployment's `rules` folder. Returns its one file."""
    if not re.fullmatch(r"[a-z0-9][a-z0-9_]{0,63}", name):
        raise InputError(f"a pack's name is lower-case letters, digits and underscores, unlike {name[:70]!r}")
    if name == BASES or name in pack_names(rules) or (rules / name).exists():
        raise ConflictError(f"the name {name} is taken. Nothing was written")
    file = rules / name / str(effective) / "terms.toml"
    text = Template(_STARTER.read_text(encoding="utf-8")).substitute(pack=name, effective=effective)
    try:
        file.parent.mkdir(parents=True)
        file.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(Problem(error.strerror or "cannot be written", str(file))) from None
    return file
