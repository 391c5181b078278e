"""What the events that bring personal data share. The journal holds only the numbers of its versions."""

from typing import Annotated, Self

from pydantic import Field

from lifecycle.basics.fields import Text
from lifecycle.contract.core.fact import BaseFact, Decided

CustomerId = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,79}$")]


class AboutCustomer(BaseFact):
    """Each such event also has a `customer`. `place` is the address at which the electricity is used."""

    place: Text | None = None
    versions: Decided[tuple[int, ...]] = ()

    @property
    def brings_details(self) -> bool:
        return getattr(self, "customer", None) is not None or self.place is not None

    def as_entered(self, number: int) -> Self:
        versions = (number,) if self.brings_details else ()
        return (
            super()
            .as_entered(number)
            .model_copy(update={"customer": None, "place": None, "versions": versions})
        )
