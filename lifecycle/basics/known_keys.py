"""Finding the key that was probably meant, where some input has one that its model does not know."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeGuard, Union, get_args, get_origin

from pydantic import BaseModel

from lifecycle.basics.fields import Model

_MAX_KEY_LENGTH = 100  # comparing takes time with the square of the length


def nearest_key(model: str, location: Sequence[str | int]) -> str | None:
    """`model` and `location` are as pydantic reports them: a class's name, and a path ending in the key."""
    *path, key = location
    types: list[Any] = [each for each in _subclasses(Model) if each.__name__ == model]
    for part in path:
        types = [inner for each in types for inner in _inside(each, part)]
    known = {
        name for each in types for member in _members(each) if _is_model(member) for name in _fields(member)
    }
    close = get_close_matches(str(key)[:_MAX_KEY_LENGTH].lower(), known - {key}, n=1, cutoff=0.7)
    return close[0] if close else None


def _subclasses(base: type[BaseModel]) -> Iterator[type[BaseModel]]:
    for each in base.__subclasses__():
        yield each
        yield from _subclasses(each)


def _is_model(annotation: Any) -> TypeGuard[type[BaseModel]]:
    return (
        get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel)
    )


def _fields(model: type[BaseModel]) -> dict[str, Any]:
    return {field.alias or name: field.annotation for name, field in model.model_fields.items()}


def _members(annotation: Any) -> list[Any]:
    """The types that it allows, apart from None."""
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _members(parts[0])
    if origin in (Union, UnionType):
        return [member for part in parts for member in _members(part)]
    return [] if annotation is NoneType else [annotation]


def _inside(annotation: Any, part: str | int) -> list[Any]:
    """What one step of a path leads to. In a union, pydantic adds a step that names the member."""
    members = _members(annotation)
    if len(members) != 1:
        return [each for each in members if _is_model(each) and _goes_by(each, str(part))] or members
    (only,) = members
    if _is_model(only):
        return [inner for name, inner in _fields(only).items() if name == part]
    origin, parts = get_origin(only), get_args(only)
    return list(parts[1:] if isinstance(origin, type) and issubclass(origin, Mapping) else parts)


def _goes_by(model: type[BaseModel], name: str) -> bool:
    tags = (get_args(each) for each in _fields(model).values() if get_origin(each) is Literal)
    return name == model.__name__ or (name,) in tags
