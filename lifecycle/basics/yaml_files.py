"""Reading YAML with every scalar left as text, so that 29.80 stays exact and 0300… is no octal number."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from lifecycle.basics.errors import InputError, KeyPath, Problem
from lifecycle.basics.messages import Message
from lifecycle.basics.toml import MAX_DEPTH, read_text

MAX_BYTES = 2_000_000
MAX_VALUES = 200_000  # in one document, with aliases spelled out
_ODD_SPACES = re.compile(r"(?<=[:,-])[\u00a0\u3000]+")
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class Document:
    file: str
    value: Any
    node: yaml.Node

    def locate(self, key: KeyPath) -> tuple[str, int]:
        """The file and line of a key, or of the nearest thing around it."""
        node, line = self.node, self.node.start_mark.line
        for part in key:
            if isinstance(node, yaml.MappingNode):
                found = next(((name, value) for name, value in node.value if name.value == part), None)
                node, line = (found[1], found[0].start_mark.line) if found else (node, line)
            elif isinstance(node, yaml.SequenceNode) and isinstance(part, int) and part < len(node.value):
                node = node.value[part]
                line = node.start_mark.line
        return self.file, line + 1


def read_yaml(path: Path) -> list[Document]:
    return parse_yaml(read_text(path, max_bytes=MAX_BYTES), file=str(path))


def parse_yaml(text: str, *, file: str) -> list[Document]:
    # Web pages and Japanese keyboards put these where YAML wants a plain space.
    text = _ODD_SPACES.sub(lambda found: " " * len(found[0]), text)
    try:
        _check_depth(text, file)
        nodes = list(yaml.compose_all(text, Loader=_LOADER))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        hint = " (YAML is indented with spaces, not tabs)" if re.search(r"(?m)^ *\t", text) else ""
        raise InputError(Problem(Message("bad_yaml", cause=f"{error.problem}{hint}"), file, line)) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(Problem(Message("bad_yaml", cause=str(error).splitlines()[0]), file)) from None
    documents = [Document(file, _Builder(file).value_of(node), node) for node in nodes]
    return [document for document in documents if document.value is not None]


def _check_depth(text: str, file: str) -> None:
    """Before composing, which recurses, and in C would crash the process."""
    depth = 0
    for event in yaml.parse(text, Loader=_LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            cause = Message("too_deep", most=MAX_DEPTH)
            raise InputError(Problem(cause, file, event.start_mark.line + 1 if event.start_mark else None))


class _Builder:
    def __init__(self, file: str) -> None:
        self._file = file
        self._left = MAX_VALUES

    def _error(self, node: yaml.Node, cause: str) -> InputError:
        return InputError(Problem(cause, self._file, node.start_mark.line + 1))

    def value_of(self, node: yaml.Node, depth: int = 0) -> Any:
        self._left -= 1
        if self._left < 0 or depth > MAX_DEPTH:
            raise self._error(node, Message("yaml_too_large", values=MAX_VALUES, levels=MAX_DEPTH))
        if isinstance(node, yaml.SequenceNode):
            return [self.value_of(child, depth + 1) for child in node.value]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, depth)
        return None if node.tag.endswith(":null") else node.value

    def _mapping(self, node: yaml.MappingNode, depth: int) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key, child in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise self._error(key, Message("key_not_text"))
            value = self.value_of(child, depth + 1)
            if key.tag.endswith(":merge") and isinstance(value, dict):
                merged = value | merged
            elif key.value in own:
                raise self._error(key, Message("key_twice", key=key.value[:40]))
            else:
                own[key.value] = value
        return merged | own
