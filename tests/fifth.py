"""A copy of the fifth retailer's deployment, to which a test adds versions of its own."""

import shutil
from pathlib import Path

from lifecycle.terms.loading import load_pack

EXAMPLE = Path(__file__).parent.parent / "examples" / "fifth-retailer"
HOME = {"area": "kyushu", "amperes": 40, "reading_day": 12, "supply_start": "2025-02-01", "plan": "everyday"}
DEARER = "[tariffs.everyday]\nper_kwh = [{ up_to = 200, yen = 28.00 }, { yen = 35.50 }]\n"


def deployment_in(folder):
    """Without the example's own draft."""
    return shutil.copytree(EXAMPLE, folder / "home", ignore=shutil.ignore_patterns("2030-*", "*.db*"))


def add_version(home, text, *, pack="kakuu", effective="2025-10-01", draft=False):
    file = home / "rules" / pack / effective / "revision.toml"
    file.parent.mkdir(parents=True, exist_ok=True)
    mark = "draft = true # not yet\n" if draft else ""
    file.write_text(f"effective = {effective}\n{mark}{text}", encoding="utf-8")
    return file


def pack_of(home, name="kakuu", **options):
    return load_pack(name, own_rules=home / "rules", **options)
