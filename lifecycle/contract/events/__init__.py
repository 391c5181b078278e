"""What a back office can tell the engine. Each module in the folders below is one `type` of event."""

from collections.abc import Mapping
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from pydantic import ValidationError

from lifecycle.basics.errors import InputError, Problem, problems_in
from lifecycle.basics.messages import Message
from lifecycle.contract.core.fact import FACT_TYPES, BaseFact

__all__ = ["FACT_TYPES", "GROUPS", "BaseFact", "group_of", "parse_fact"]

# The folders, with the names under which staff find their events.
GROUPS = {
    "joining": "申込み・開始",
    "changing": "契約の変更",
    "charging": "使用量・請求",
    "paying": "入金・債権",
    "leaving": "解約",
    "stopping": "停止・解除",
    "correcting": "訂正",  # last, since a void can hold any other event
}

for _group in GROUPS:
    for _module in iter_modules(import_module(f"{__name__}.{_group}").__path__):
        import_module(f"{__name__}.{_group}.{_module.name}")


def group_of(type: str) -> str:
    return FACT_TYPES[type].__module__.split(".")[-2]


def parse_fact(fields: Mapping[str, Any] | BaseFact) -> BaseFact:
    """Type an event's fields, or say what is wrong with each."""
    if isinstance(fields, BaseFact):
        return fields
    name = fields.get("type")
    if not isinstance(name, str) or name not in FACT_TYPES:
        cause = Message("unknown_event", name=str(name)[:40], types=", ".join(FACT_TYPES))
        raise InputError(Problem(cause, field="type"))
    try:
        return FACT_TYPES[name].model_validate(fields)
    except ValidationError as error:
        raise InputError(*problems_in(error, within=dict(fields))) from None
