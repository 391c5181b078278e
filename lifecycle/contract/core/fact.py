"""What every event has: its fields, its place in the supply machine, and its deciding and applying."""

import datetime
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self, TypeVar

from pydantic import Field
from pydantic.fields import FieldInfo

from lifecycle.basics.fields import Day, Model, Text
from lifecycle.contract.core import supply_machine
from lifecycle.contract.core.supply_machine import ANY_STATE, Transition

if TYPE_CHECKING:
    from lifecycle.contract.core.step import Basis, Hindsight, Step

T = TypeVar("T")
Reference = Annotated[str, Field(pattern=r"^[\w./-]{1,64}$", coerce_numbers_to_str=True)]
# A field that deciding fills in. Whatever a caller puts there is ignored.
Decided = Annotated[T, Field(json_schema_extra={"readOnly": True})]
FACT_TYPES: dict[str, type["BaseFact"]] = {}
IN_STORE = object()  # the pydantic context in which the journal writes and reads a fact


def is_decided(field: FieldInfo) -> bool:
    return field.json_schema_extra == {"readOnly": True}


class BaseFact(Model):
    """`ref` is your own name for the fact. `note` is free text, kept with the personal data."""

    type: str
    date: Day
    ref: Reference | None = None
    note: Text | None = None

    title: ClassVar[str] = ""  # as staff know it
    transitions: ClassVar[tuple[Transition, ...]] = (Transition(ANY_STATE),)
    needs_replay: ClassVar[bool] = False  # it reaches what a snapshot has forgotten, even when on time
    comes_late: ClassVar[bool] = False  # usually by a day or two, which by itself needs no replay
    decided_today: ClassVar[bool] = False  # on the contract as it is now, and not as it was on its date

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """A class with a title is a type of event, and so a trigger of the supply machine."""
        if "title" in vars(cls):
            name = vars(cls).get("type") or cls.model_fields["type"].default
            FACT_TYPES[name] = cls
            supply_machine.declare(name, *cls.transitions)

    @property
    def effective_date(self) -> datetime.date:
        """The day at which the fact takes its place in the contract's history."""
        return self.date

    @property
    def strikes(self) -> int | None:
        """The number of the fact that a replay leaves out because of this one."""
        return None

    @property
    def answers_a_debit(self) -> bool:
        """Whether it is the bank's answer to the contract's debit request for its date."""
        return False

    def given(self, field: str) -> Any:
        """None if this type of event has no such field. Pydantic makes `getattr` slow for those."""
        return vars(self).get(field)

    def basis(self, step: "Step") -> "Basis":
        """The rule that a refusal or a change of state cites."""
        return None

    def earliest(self, step: "Step") -> datetime.date | None:
        """The day from which a contract in the wrong state would take the event, if that is known."""
        return None

    def state_text(self, step: "Step") -> str:
        """Why the state changes, for an event that changes it."""
        return self.title

    def check_subject(self, step: "Step") -> None:
        """Refuse if what these fields name is not there. A replay then leaves the fact out, with a task."""

    def decide(self, step: "Step") -> Self:
        """Runs once. Refuse the fact, or return it with every "all", "oldest" and "latest" resolved."""
        return self

    def apply(self, step: "Step") -> None:
        """Runs at entry and in every replay. It never refuses and never chooses."""

    def foresee(self, hindsight: "Hindsight", number: int) -> None:
        """Tell a replay what it must know before it reaches this fact."""

    def goes_before_reminders(self, entered: datetime.date) -> bool:
        """Whether it counts before the reminders of its own day, though it was entered after them."""
        return False

    def as_entered(self, number: int) -> Self:
        """The fact as journal entry `number` may hold it: nothing decided yet, and no personal data."""
        fields = type(self).model_fields
        cleared = {
            name: fields[name].default
            for name in self.model_fields_set
            if name == "note" or is_decided(fields[name])
        }
        return self.model_copy(update=cleared) if cleared else self
