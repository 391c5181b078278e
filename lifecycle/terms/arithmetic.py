"""Prices, and the operations by which a pack works a unit or an amount out of one."""

from decimal import Decimal
from functools import cached_property
from typing import Annotated, Literal, Self, get_args

from pydantic import Discriminator, Field, StrictBool, Tag, model_validator

from lifecycle.basics.fields import Model, Quantity
from lifecycle.terms.rule import FromSetting

Percent = Annotated[Quantity, Field(le=100)]
# The discriminator keeps a mistake from being reported once for each thing that it might have been.
Price = Annotated[
    Annotated[Quantity, Tag("number")] | Annotated[FromSetting, Tag("from_setting")],
    Discriminator(lambda value: "from_setting" if isinstance(value, dict | FromSetting) else "number"),
]
Kind = Literal["at_most", "at_least", "plus", "minus", "times", "loss", "tax", "round", "thresholds"]


class Operation(Model):
    """One thing done to a figure.

    `refund_below` and `charge_above` are one operation, which leaves the distance beyond them.
    """

    at_most: Price | None = None
    at_least: Price | None = None
    plus: Price | None = None
    minus: Price | None = None
    times: Price | None = None
    loss: Price | None = None
    tax: StrictBool = False
    refund_below: Price | None = None
    charge_above: Price | None = None
    round: Literal["down", "half_up", "up"] | None = None
    to: Annotated[Quantity, Field(gt=0)] = Decimal(1)

    @model_validator(mode="after")
    def _is_one_operation(self) -> Self:
        if len(self._kinds()) != 1:
            keys = ", ".join(f"`{key}`" for key in get_args(Kind)[:-1])
            raise ValueError(f"each operation is one of {keys}, or `refund_below` and `charge_above`")
        if "to" in self.model_fields_set and self.round is None:
            raise ValueError("`to` goes with `round`")
        if isinstance(self.loss, Decimal) and self.loss >= 1:
            raise ValueError("`loss` is a share below 1, such as 0.069")
        low, high = self.refund_below, self.charge_above
        if isinstance(low, Decimal) and isinstance(high, Decimal) and low > high:
            raise ValueError("`refund_below` is above `charge_above`")
        return self

    def _kinds(self) -> list[Kind]:
        thresholds = self.refund_below is not None or self.charge_above is not None
        given = {**dict(self), "tax": self.tax or None, "thresholds": thresholds or None}
        return [kind for kind in get_args(Kind) if given[kind] is not None]

    @cached_property
    def kind(self) -> Kind:
        return self._kinds()[0]


Operations = Annotated[tuple[Operation, ...], Field(max_length=12)]
