"""JSON Schemas of the files that people write, made from the models that read them, for editors.

They give names, types and completion. What depends on other keys or files is left to the real readers.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from lifecycle.contract.events.correcting.void import Fact
from lifecycle.office.setup.deployment import Deployment
from lifecycle.scenarios.format import Written
from lifecycle.terms.articles import Documents
from lifecycle.terms.pack import Version

Schema = dict[str, Any]
FOLDER = "schemas"
_DAY = {"type": "string", "pattern": "^[0-9]{4}-[0-9]{2}(-[0-9]{2})?$"}
# Taplo serves TOML to most editors. VS Code's YAML extension is told in the folder's settings.
_WIRING = {
    ".taplo.toml": "\n".join(
        f'[[rule]]\ninclude = ["{files}"]\nschema.path = "{FOLDER}/{name}.json"\n'
        for name, files in (("pack", "**/rules/*/*/*.toml"), ("deployment", "**/lifecycle.toml"))
    ),
    ".vscode/settings.json": json.dumps(
        {"yaml.schemas": {f"./{FOLDER}/scenario.json": ["scenarios/**/*.yaml", "scenarios/**/*.yml"]}},
        indent=2,
    ),
}


class _ForEditors(GenerateJsonSchema):
    def date_schema(self, schema: core_schema.DateSchema) -> JsonSchemaValue:
        return dict(_DAY)

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        """Such a function lets a table or a list be written in some shorter way too."""
        inner = super().function_before_schema(schema)
        kind = inner.get("type", "object")
        is_plain = kind == "integer" or inner == _DAY
        return inner if is_plain else {"anyOf": [inner, {"not": {"type": kind}}]}

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def _schema_of(model: Any) -> Schema:
    return TypeAdapter(model).json_schema(ref_template="#/definitions/{model}", schema_generator=_ForEditors)


def _edited(node: Any, edit: Callable[[Schema], Schema]) -> Any:
    """Apply `edit` to a schema and to each one inside it."""
    if not isinstance(node, dict):
        return node
    node = {key: value for key, value in node.items() if key != "discriminator"}
    if "\\w" in node.get("pattern", ""):  # which an editor takes for ASCII alone
        del node["pattern"]
    if "anyOf" in node and "additionalProperties" in node:  # a model that can be written more shortly
        whole, *shorter = node["anyOf"]
        node["anyOf"] = [whole | {"additionalProperties": node.pop("additionalProperties")}, *shorter]
    for key, value in node.items():
        if key in ("properties", "patternProperties", "$defs"):
            node[key] = {name: _edited(each, edit) for name, each in value.items()}
        elif key in ("anyOf", "oneOf"):
            node[key] = [_edited(each, edit) for each in value]
        elif key in ("items", "additionalProperties"):
            node[key] = _edited(value, edit)
    return edit(node)


def _finished(schema: Schema, title: str, edit: Callable[[Schema], Schema] = lambda node: node) -> Schema:
    schema = dict(_edited(schema, edit))
    definitions = schema.pop("$defs")
    draft = {"$schema": "http://json-schema.org/draft-07/schema#"}
    return draft | schema | {"title": title, "definitions": definitions}


def _part_of_a_version(node: Schema) -> Schema:
    """A file may hold any part of a table, and `false` withdraws one."""
    node = {"anyOf" if key == "oneOf" else key: value for key, value in node.items() if key != "required"}
    node.pop("minProperties", None)
    return {"anyOf": [node, {"const": False}]} if node.get("type") == "object" else node


def _as_yaml(node: Schema) -> Schema:
    """The reader takes every value as text, so digits will do where text is wanted."""
    if "properties" in node:
        node["properties"] = {name: e for name, e in node["properties"].items() if not e.get("readOnly")}
    is_text = node.get("type") == "string" and not node.keys() & {"enum", "const"}
    return node | {"type": ["string", "number"]} if is_text else node


def pack() -> Schema:
    version, index = _schema_of(Version), _schema_of(Documents)
    version["$defs"] |= index["$defs"]
    version["properties"] |= index["properties"] | {"extends": {"type": "string"}}
    version["type"] = ["object"]  # the one table that cannot be withdrawn
    return _finished(version, "A file of a pack's version", _part_of_a_version)


def scenario() -> Schema:
    written, event = _schema_of(Written), _schema_of(Fact)
    written["$defs"] |= event.pop("$defs")
    by_type = event["discriminator"]["mapping"]
    for reference in by_type.values():
        written["$defs"][reference.rpartition("/")[2]]["properties"]["recorded"] = _DAY
    # Not `oneOf`, with which a mistake is reported once for every type of event.
    written["properties"]["events"]["items"] = {
        "type": "object",
        "required": ["type"],
        "properties": {"type": {"enum": list(by_type)}},
        "allOf": [
            {
                "if": {"properties": {"type": {"const": name}}, "required": ["type"]},
                "then": {"$ref": reference},
            }
            for name, reference in by_type.items()
        ],
    }
    return _finished(written, "A scenario", _as_yaml)


def deployment() -> Schema:
    schema = _schema_of(Deployment)
    del schema["properties"]["folder"]
    return _finished(schema, "lifecycle.toml")


def write_schemas(folder: Path) -> list[Path]:
    """Write the schemas afresh, and the editors' settings unless the folder has its own."""
    files = {
        folder / FOLDER / f"{make.__name__}.json": json.dumps(make(), ensure_ascii=False, indent=1)
        for make in (pack, scenario, deployment)
    }
    files |= {folder / name: text for name, text in _WIRING.items() if not (folder / name).exists()}
    for file, text in files.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text.rstrip() + "\n", encoding="utf-8")
    return list(files)
