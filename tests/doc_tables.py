"""The tables of docs/assumptions.md, made from the packs. `python -m tests.doc_tables` rewrites them."""

import re
import tomllib
from collections import defaultdict
from pathlib import Path

from lifecycle.terms.listing import list_rules
from lifecycle.terms.loading import load_pack

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs/assumptions.md"
BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def text_of(file):
    return file.read_text(encoding="utf-8")


def table(headings, rows):
    lines = [f"| {' | '.join(row)} |\n" for row in (headings, *rows)]
    return "".join([lines[0], "|---" * len(headings) + "|\n", *lines[1:], "\n"]) if rows else ""


def common_settings():
    settings = tomllib.loads(text_of(ROOT / "rules/common.toml"))["settings"]
    return [(f"`{name}`", str(each["default"]).lower(), each["assumed"]) for name, each in settings.items()]


def own_settings(rules):
    rows = (
        (
            f"`{rule.key.removeprefix('settings.')}`",
            rule.values.get("default", "none"),
            rule.assumed or f"{rule.clause} leaves it open.",
        )
        for rule in rules
        if rule.key.startswith("settings.")
    )
    common = common_settings()
    return [row for row in dict.fromkeys(rows) if row not in common]


def base_of(pack):
    """The text of the base that the pack extends. The page lists that base's assumptions apart."""
    is_extended = any(
        'extends = "usual"' in text_of(file) for file in (ROOT / "rules" / pack).rglob("*.toml")
    )
    return text_of(ROOT / "rules/bases/usual.toml") if is_extended else ""


def own_assumptions(rules, base):
    """Rules that assume the same thing share a row."""
    keys = defaultdict(list)
    for rule in rules:
        if rule.assumed and not rule.key.startswith("settings.") and f'"{rule.assumed}"' not in base:
            keys[rule.assumed].append(f"`{rule.key}`")
    return [(", ".join(dict.fromkeys(names)), assumed) for assumed, names in keys.items()]


def tables_of(name):
    if name == "common":
        return table(("Setting", "Default", "Meaning"), common_settings())
    rules = [rule for version in load_pack(name).versions for rule in list_rules(version)]
    settings = table(("Setting", "Default", "Why"), own_settings(rules))
    return settings + table(("Rules", "Assumed"), own_assumptions(rules, base_of(name)))


def regenerated(page):
    return BLOCK.sub(lambda found: f"{found[1]}\n{tables_of(found[2])}{found[3]}", page)


if __name__ == "__main__":
    PAGE.write_text(regenerated(text_of(PAGE)), encoding="utf-8")
