"""Forms made from the facts' own models, so that every type of event has one and none can drift."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal
from unicodedata import normalize

from pydantic import ValidationError

from lifecycle.api.contracts import FACT_TYPES, BaseFact, words
from lifecycle.api.deployment import Version
from lifecycle.api.known import DOCUMENTS
from lifecycle.web.console import labels

Kind = Literal["date", "number", "text", "select", "flag", "flags", "lines", "rows", "pairs"]
Schema = dict[str, Any]
# A correction has the form of the fact that it replaces, and what a debit collected comes from the bank.
_LEFT_OUT = ("type", "instead", "debited")
_FREE_TEXT = ("name", "kana", "address", "place", "holder_kana", "note", "changes")
_BLANK = "-"  # in a row, for a column that is left out


@dataclass(frozen=True)
class Field:
    """`name` is the dotted path to the value. The lines of `rows` and `pairs` have `columns`."""

    name: str
    kind: Kind
    label: str
    required: bool = False
    default: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    columns: tuple[str, ...] = ()
    hint: str = ""


class BadEntries(Exception):
    """What is wrong with each field, in Japanese. The name "" is for the form as a whole."""

    def __init__(self, causes: dict[str, str]) -> None:
        super().__init__(", ".join(causes))
        self.causes = causes


def fields_of(type: str, terms: Version, *, area: str | None = None) -> list[Field]:
    """The form for one type of event, offering the options of these terms and their plans in `area`."""
    plans = {n: p.name for n, p in terms.plans.items() if not area or not p.areas or area in p.areas}
    options = {name: option.name for name, option in terms.options.items()}
    services = {link: link for plan in terms.plans.values() for link in plan.links}
    services |= {option.ends_with: option.ends_with for option in terms.options.values() if option.ends_with}
    documents = {name: words.NOTICES.get(name, "請求書の写し") for name in DOCUMENTS}
    offered = {
        "plan": plans,
        "option": options,
        "options": options,
        "document": documents | {name: document.name for name, document in terms.documents.items()},
        "extra": {name: extra.name for name, extra in terms.extras.items()},
        "service": {name: labels.CHOICES.get(name, name) for name in services},
    }
    return [
        replace(each, kind="flags" if each.name == "options" else "select", choices=offered[leaf])
        if (leaf := each.name.rpartition(".")[2]) in offered
        else each
        for each in _plain_fields(type)
    ]


@cache
def _plain_fields(type: str) -> list[Field]:
    schema = FACT_TYPES[type].model_json_schema()
    found = list(_walk(type, schema, schema.get("$defs", {}), ""))
    return sorted(found, key=lambda each: (not each.required, each.name in ("ref", "note")))


def _walk(type: str, schema: Schema, definitions: Schema, prefix: str) -> Iterator[Field]:
    for key, member in schema["properties"].items():
        name = prefix + key
        if name in _LEFT_OUT or member.get("readOnly"):
            continue
        forms = [_resolved(each, definitions) for each in member.get("anyOf", [member])]
        shape, default = forms[0], member.get("default")
        if "properties" in shape:
            yield from _walk(type, shape, definitions, f"{name}.")
            continue
        values = [value for each in forms for value in each.get("enum", [each.get("const")]) if value]
        columns = tuple(_resolved(shape.get("items", {}), definitions).get("properties", ()))
        yield Field(
            name,
            "select" if values else "rows" if columns else _kind_of(key, shape),
            labels.field_label(type, name),
            required=not prefix and key in schema.get("required", ()),
            default=default if values and default else "",
            choices={value: labels.choice_label(type, key, value) for value in values},
            columns=columns,
            hint=labels.field_hint(type, name),
        )


def _resolved(schema: Schema, definitions: Schema) -> Schema:
    return definitions[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


def _kind_of(key: str, shape: Schema) -> Kind:
    if shape.get("format") == "date" and key != "month":
        return "date"
    kinds: dict[str, Kind] = {"boolean": "flag", "array": "lines", "object": "pairs", "string": "text"}
    return kinds.get(shape.get("type", ""), "number")


def read(
    type: str, fields: list[Field], typed: Mapping[str, str], *, cleared: Collection[str] = ()
) -> BaseFact:
    """The fact that a form describes, or `BadEntries`. A blank field is left out, unless it was `cleared`."""
    event: dict[str, Any] = {"type": type}
    for each in fields:
        if (value := _value_of(each, typed)) or each.name in cleared:
            *path, key = each.name.split(".")
            node = event
            for step in path:
                node = node.setdefault(step, {})
            node[key] = value
    causes = {
        e.name: "入力してください。" for e in fields if e.required and not typed.get(e.name, "").strip()
    }
    try:
        fact = FACT_TYPES[type].model_validate(event)
    except ValidationError as error:
        names = {each.name for each in fields}
        for item in error.errors():
            paths = (".".join(map(str, item["loc"][:n])) for n in range(len(item["loc"]), 0, -1))
            causes.setdefault(next((path for path in paths if path in names), ""), labels.cause_of(item))
    if causes:
        raise BadEntries(causes)
    return fact


def _value_of(each: Field, typed: Mapping[str, str]) -> object:
    text = typed.get(each.name, "").strip()
    if each.name.rpartition(".")[2] not in _FREE_TEXT:
        text = normalize("NFKC", text)  # a Japanese keyboard is often left in full width
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    match each.kind:
        case "flags":
            return [name for name in each.choices if typed.get(f"{each.name}.{name}")]
        case "select":
            return "" if text == each.default else text
        case "number":
            return figure(text)
        case "lines":
            return text.split() if each.name == "profile" else lines
        case "rows":
            rows = _cells(each, lines, len(each.columns))
            return [{k: v for k, v in zip(each.columns, row, strict=True) if v != _BLANK} for row in rows]
        case "pairs":
            pairs = {row[0]: row[1] for row in _cells(each, lines, 2)}
            if len(pairs) < len(lines):
                raise BadEntries({each.name: "同じ名前の行が2つあります。"})
            return pairs
    return text.replace("-", "").replace(" ", "") if each.name.endswith("supply_point") else text


def _cells(each: Field, lines: list[str], count: int) -> list[list[str]]:
    rows = [list(map(figure, line.split())) for line in lines]
    if any(len(row) != count for row in rows):
        raise BadEntries({each.name: f"1行に{count}つの値を、空白で区切って入力してください。"})
    return rows


def figure(text: str) -> str:
    """Commas go only if they group thousands: 1,5 is not taken for 15."""
    grouped = re.fullmatch(r"[¥\\]?(-?(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]+)?)円?", text)
    return grouped[1].replace(",", "") if grouped else text


def filled(fields: list[Field], fact: BaseFact) -> dict[str, str]:
    """What would be typed to give this fact."""
    event, typed = fact.model_dump(mode="json", by_alias=True), dict[str, str]()
    for each in fields:
        value: Any = event
        for key in each.name.split("."):
            value = value.get(key) if value else None
        if each.kind == "flags":
            typed |= {f"{each.name}.{name}": "on" for name in value}
        elif each.kind == "rows" and value:
            rows = ([_BLANK if row[key] is None else str(row[key]) for key in each.columns] for row in value)
            typed[each.name] = "\n".join(map(" ".join, rows))
        elif each.kind == "pairs" and value:
            typed[each.name] = "\n".join(f"{key} {figure}" for key, figure in value.items())
        elif each.kind == "lines" and value:
            typed[each.name] = "\n".join(value)
        elif value is not None and value is not False and value not in ([], {}):
            typed[each.name] = "on" if value is True else str(value)
    return typed


def in_words(fact: BaseFact, terms: Version) -> list[tuple[str, str]]:
    """Each field that says something, with its label."""
    fields = fields_of(fact.type, terms)
    typed, said = filled(fields, fact), []
    for each in fields:
        value = typed.get(each.name, "")
        if each.kind == "flags":
            value = "・".join(label for name, label in each.choices.items() if f"{each.name}.{name}" in typed)
        if value and each.name != "date":
            value = f"{int(value):,}" if each.name == "yen" else each.choices.get(value, value)
            said.append((each.label, "あり" if each.kind == "flag" else value))
    if instead := fact.given("instead"):
        said += [("正しい内容", f"{instead.date} {labels.EVENTS[instead.type]}"), *in_words(instead, terms)]
    return said
