"""Where the shipped rules, notices and templates are."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent.parent


def shipped(folder: Literal["rules", "notices", "templates"]) -> Path:
    """A wheel carries the folder inside the package. A checkout has it at the top."""
    packaged = _PACKAGE / "_data" / folder
    return packaged if packaged.is_dir() else _PACKAGE.parent / folder
