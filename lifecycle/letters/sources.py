"""Everything from which one notice is written."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from lifecycle.basics.errors import InputError
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect, Invoice, Notice
from lifecycle.contract.core.state import Contract
from lifecycle.letters.issuer import Issuer
from lifecycle.letters.markup import inert
from lifecycle.terms.rulebook import Rulebook

Table = dict[str, Any]

_YEN = re.compile(r"¥([0-9,]*[0-9](?:\.[0-9]+)?…?)")
_ISO_DAY = re.compile(r"(?<![0-9-])((?:19|20)[0-9]{2})-0?([0-9]{1,2})-0?([0-9]{1,2})(?![0-9-])")
_SPACE_BEFORE_A_PARTICLE = re.compile(r" (?<=[0-9][円日] )(?=[ぁ-ん付])")


class Original(NamedTuple):
    """A letter that a copy repeats."""

    date: datetime.date
    subject: str
    body: str


class Sources(NamedTuple):
    """`snapshot` and `place` are as they stand when the letter goes."""

    notice: Notice
    related: Sequence[Effect]
    contract_id: str
    supply_point: str | None
    customer: Customer
    issuer: Issuer
    rules: Rulebook
    snapshot: Contract | None = None
    place: str = ""
    original: Original | None = None

    def invoices(self) -> list[Invoice]:
        """Those that the notice carries."""
        found = {effect.key: effect for effect in self.related if type(effect) is Invoice}
        try:
            return [found[key] for key in self.notice.details.invoices]
        except KeyError as key:
            raise InputError(f"{self.notice.key} names {key}, which is not among its effects") from None


@lru_cache(maxsize=2**14)
def prose(text: str) -> str:
    """A sentence of the engine's, with its days and yen written as a letter writes them."""
    text = _YEN.sub(lambda yen: f"{yen[1]}円", text)
    if "-" in text:
        text = _ISO_DAY.sub(lambda day: f"{day[1]}年{day[2]}月{day[3]}日", text)
    return inert(_SPACE_BEFORE_A_PARTICLE.sub("", text))
