"""Field types for whatever people type: strict about days, exact about numbers."""

import re
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from lifecycle.basics.days import FIRST_DAY, LAST_DAY
from lifecycle.basics.messages import Message

CONTRACT_ID = r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}"
MAX_YEN = 10**10 - 1  # the widest amount that a bank's debit record holds


class Model(BaseModel):
    """Immutable input that refuses a key it does not know."""

    model_config = ConfigDict(extra="forbid", frozen=True, validate_by_name=True, defer_build=True)


_ISO_DAY = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}")


def _iso_day(value: Any) -> Any:
    # Left alone, pydantic would take 20240401 for a Unix time.
    if isinstance(value, str) and _ISO_DAY.fullmatch(value):
        return value
    if isinstance(value, date) and not isinstance(value, datetime):
        return value
    raise ValueError(Message("not_a_day", text=str(value)[:40]))


def _in_range(day: date) -> date:
    if not FIRST_DAY <= day <= LAST_DAY:
        raise ValueError(Message("day_out_of_range", day=day, first=FIRST_DAY.year, last=LAST_DAY.year))
    return day


def _first_of_month(value: Any) -> Any:
    is_month = isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}", value)
    return f"{value}-01" if is_month else _iso_day(value)


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(Message("flag_for_a_number"))
    return value


def _of_ordinary_size(value: Decimal) -> Decimal:
    if abs(value.adjusted()) > 12 or len(value.as_tuple().digits) > 18:
        raise ValueError(Message("number_too_long"))
    return value


def _supply_point(value: str) -> str:
    if not re.fullmatch(r"[0-9]{22}", value):
        raise ValueError(Message("bad_supply_point", text=value[:40]))
    return value


Day = Annotated[date, BeforeValidator(_iso_day), AfterValidator(_in_range)]
# Written YYYY-MM, and held as the month's first day.
Month = Annotated[
    date,
    BeforeValidator(_first_of_month),
    AfterValidator(lambda day: _in_range(day).replace(day=1)),
]
Yen = Annotated[int, Field(gt=0, le=MAX_YEN), BeforeValidator(_not_a_flag)]
YenOrZero = Annotated[int, Field(ge=0, le=MAX_YEN), BeforeValidator(_not_a_flag)]
Count = Annotated[int, Field(ge=0, le=1200), BeforeValidator(_not_a_flag)]
Number = Annotated[Decimal, Field(allow_inf_nan=False), AfterValidator(_of_ordinary_size)]
Quantity = Annotated[Decimal, Field(ge=0, allow_inf_nan=False), AfterValidator(_of_ordinary_size)]
Name = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_]{0,63}$")]
# NUL is the one character that PostgreSQL cannot store.
Text = Annotated[str, Field(max_length=500, pattern=r"^[^\x00]*$")]
ContractId = Annotated[str, Field(pattern=f"^{CONTRACT_ID}$")]
SupplyPoint = Annotated[str, AfterValidator(_supply_point)]
