"""Everything from which one notice is written."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect, Notice
from lifecycle.letters.issuer import Issuer
from lifecycle.letters.markup import inert
from lifecycle.terms.rulebook import Rulebook

Table = dict[str, Any]

_YEN = re.compile(r"¥([0-9,]*[0-9](?:\.[0-9]+)?…?)")
_ISO_DAY = re.compile(r"(?<![0-9-])((?:19|20)[0-9]{2})-0?([0-9]{1,2})-0?([0-9]{1,2})(?![0-9-])")
_SPACE_BEFORE_A_PARTICLE = re.compile(r" (?<=[0-9][円日] )(?=[ぁ-ん付])")


class Sources(NamedTuple):
    notice: Notice
    related: Sequence[Effect]
    contract_id: str
    supply_point: str | None
    customer: Customer
    issuer: Issuer
    rules: Rulebook


@lru_cache(maxsize=2**14)
def prose(text: str) -> str:
    """A sentence of the engine's, with its days and yen written as a letter writes them."""
    text = _YEN.sub(lambda yen: f"{yen[1]}円", text)
    if "-" in text:
        text = _ISO_DAY.sub(lambda day: f"{day[1]}年{day[2]}月{day[3]}日", text)
    return inert(_SPACE_BEFORE_A_PARTICLE.sub("", text))
