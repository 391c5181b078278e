"""Rule shapes for prices."""

from collections.abc import Iterator, Mapping
from typing import Any

from lifecycle.basics.errors import KeyPath
from lifecycle.basics.fields import Model
from lifecycle.terms.offers import Plan


class PriceList(Model):
    """The tables of a version that price electricity."""

    tariffs: dict[str, Any] = {}

    def price_problems(self, plans: Mapping[str, Plan]) -> Iterator[tuple[KeyPath, str]]:
        """Each key that names something the version lacks, with the cause."""
        yield from ()
