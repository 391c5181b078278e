"""The shape of each value in `values.VALUES`, against which a template's attributes are checked.

A shape is a dict for a table, `[shape]` for a list, a tuple for a fixed row, `Keyed` for a table whose keys
a pack chooses, a type for anything else, or None if it is not known. A test holds these to the real values.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel

from lifecycle.letters import disclosure, values
from lifecycle.letters.issuer import Issuer
from lifecycle.terms import offers
from lifecycle.terms.pack import Version
from lifecycle.terms.rule import FromSetting

Shape = Any


@dataclass(frozen=True)
class Keyed:
    each: Shape


def shape_of(annotation: Any) -> Shape:
    """Of a rule or a part of one, once it has been made a plain table."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return shape_of(arguments[0])
    if origin in (Union, UnionType):
        kinds = [each for each in arguments if each not in (NoneType, FromSetting)]
        return shape_of(kinds[0]) if len(kinds) == 1 else None
    if origin is dict:
        return Keyed(shape_of(arguments[1]))
    if origin is tuple:
        return [shape_of(arguments[0])]
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {name: shape_of(field.annotation) for name, field in annotation.model_fields.items()}
    return annotation if annotation in (str, int, bool, date, Decimal) else None


def _all(shape: Shape, names: str) -> dict[str, Shape]:
    return dict.fromkeys(names.split(), shape)


_LINE = {
    "label": str,
    "date": date,
    **_all(int, "yen tax_percent previous_yen"),
    "usage": {"start": date, "end": date, "kwh": int},
    "parts": [(str, Decimal, str)],
}
_READING = {
    **_all(str, "plan size"),
    **_all(date, "start end next_reading"),
    **_all(int, "days kwh last_month last_year"),
    "months": [{"month": date, "kwh": int}],
}
_INVOICE = {
    **_all(str, "number reference corrects"),
    "reading": _READING,
    **_all(date, "date due"),
    **_all(int, "outside_tax total yen credit_used to_pay"),
    "lines": [_LINE],
    "taxes": [_all(int, "percent yen tax")],
}
SHAPES: dict[str, Shape] = {
    **_all(str, "contract_id supply_point clause cause subject"),
    **_all(date, "date day deadline until"),
    **_all(int, "balance total"),
    "issuer": shape_of(Issuer),
    "customer": _all(str, "name postal_code address"),
    "words": {name: dict.fromkeys(table, str) for name, table in values.WORDS.items()},
    "changes": [str],
    "sums": [{"label": str, **_all(date, "date since"), **_all(int, "yen kwh")}],
    "premises": {**_all(str, "place plan size moved_to moved_from"), "is_moving": bool},
    "paying": {**_all(str, "method reference account_ends"), "debit_day": date, "is_after_due": bool},
    "original": {**_all(str, "subject addressee text"), "date": date},
    "invoices": [_INVOICE],
    "returns": [{"invoice": str, "lines": [_LINE], "taxes": _INVOICE["taxes"]}],
    "terms": {
        **{name: shape_of(Version.model_fields[name].annotation) for name in disclosure.PROCEDURES},
        "switching": _all(int, "business_days business_days_with_meter_exchange calendar_days"),
        "cooling_off_days": int,
        "statutory_rate": Decimal,
    },
    "contract": {
        **_all(str, "area capacity route channel payment_method"),
        **_all(date, "applied earliest_start wanted formed supply_start term_end minimum_term_end"),
        "reading_day": int,
        "can_cool_off": bool,
    },
    "plan": {
        **shape_of(offers.Plan),
        **_all(shape_of(offers.Term), "term minimum_term"),
        "cancellation_fee": shape_of(offers.CancellationFee),
        "fee_on_change_to": [str],
        "links": [_all(str, "service becomes")],
    },
    "prices": {"charges": [str], "variation": [str], "adjustments": [_all(str, "name cap")]},
    "options": [{**shape_of(offers.Option), "discount": str, "offer": shape_of(offers.Offer)}],
    "campaigns": [{**shape_of(offers.Campaign), "discount": str}],
}
