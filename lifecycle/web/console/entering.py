"""Entering a fact: the form, its quote, and the confirmation of just what was quoted."""

import re
import secrets
from dataclasses import dataclass, field, replace
from typing import Any
from unicodedata import normalize

from fastapi import HTTPException, Request, Response

from lifecycle.api.contracts import (
    FACT_TYPES,
    BaseFact,
    Opening,
    Refusal,
    Void,
    area_of,
    parse_fact,
    standing_fact,
    unpaid_invoices,
)
from lifecycle.api.deployment import Version
from lifecycle.api.known import CONTACT_DETAILS, known_for
from lifecycle.api.results import ContractView, QuoteChanged
from lifecycle.basics.errors import LifecycleError, NotFoundError
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.grid import AREA_NAMES
from lifecycle.basics.messages import Message, in_japanese
from lifecycle.web.console import forms, labels
from lifecycle.web.console.context import Offset, PageContext, Reader, router
from lifecycle.web.parameters import ContractId

pages = router()
_NEW_ID = forms.Field("contract", "text", "契約番号", hint="空欄なら自動で採番")
_NEEDED_OF_A_HOLDER = ("customer.name", "customer.address")


@dataclass
class EventForm:
    """One form. It is for a new contract if `view` is None, and corrects the fact that it `replaces`.

    What is `on_file` is shown to be edited, and is recorded only where it was changed.
    """

    type: str
    pack: str
    terms: Version
    fields: list[forms.Field]
    start_with: dict[str, str]
    view: ContractView | None = None
    replaces: int = 0
    on_file: dict[str, str] = field(default_factory=dict)


@pages.get("/new")
def choose_terms(context: Reader, customer: str = "") -> Response:
    packs = {name: context.office.packs.terms(name) for name in context.office.deployment.pack_names()}
    areas = {
        name: {
            e: AREA_NAMES[e] for e in AREA_NAMES if any(e in (p.areas or [e]) for p in terms.plans.values())
        }
        for name, terms in packs.items()
    }
    return context.page("new", packs=packs, areas=areas, customer=customer)


@pages.api_route("/new/{pack}/{type}", methods=["GET", "POST"])
def new_contract(
    request: Request, context: Reader, pack: str, type: str, area: str = "", customer: str = ""
) -> Response:
    if not issubclass(FACT_TYPES.get(type, BaseFact), Opening):
        raise HTTPException(404)
    terms, today = context.office.packs.terms(pack), context.office.today()
    fields = [_NEW_ID, *_with_a_holder(forms.fields_of(type, terms, area=context.form.get("area", area)))]
    start_with = {"date": str(today)}
    if customer:
        details = context.office.customers.get(customer, limit=1).details.model_dump(
            include={*CONTACT_DETAILS}
        )
        start_with |= {f"customer.{name}": value for name, value in details.items()} | {
            "customer_id": customer
        }
    return _answer(request, context, EventForm(type, pack, terms, fields, start_with))


def _with_a_holder(fields: list[forms.Field]) -> list[forms.Field]:
    return [replace(each, required=True) if each.name in _NEEDED_OF_A_HOLDER else each for each in fields]


@pages.api_route("/contracts/{id}/enter/{type}", methods=["GET", "POST"])
def enter(request: Request, context: Reader, id: ContractId, type: str, replaces: Offset = 0) -> Response:
    if type not in FACT_TYPES:
        raise HTTPException(404)
    view, today = context.office.contract(id), context.office.today()
    terms = context.office.packs.terms(view.pack)
    area = area_of(view) if type == "change_plan" else None
    fields, start_with = forms.fields_of(type, terms, area=area), {"date": str(today)}
    known = {} if replaces else known_for(view, type)
    fields = _with_a_holder(fields) if type == "change_holder" else fields
    if replaces:
        wrong = standing_fact(view, replaces)
        if wrong is None:
            raise NotFoundError(Message("no_fact_to_correct", id=id, number=replaces))
        # The journal holds no personal data, so a correction has none to put right.
        fields = [
            each
            for each in fields
            if not each.name.startswith("customer.") and not each.name.endswith("place")
        ]
        start_with = forms.filled(fields, wrong) if wrong.type == type else start_with
    on_file = known if type == "change_details" else {}
    event_form = EventForm(type, view.pack, terms, fields, start_with | known, view, replaces, on_file)
    return _answer(request, context, event_form)


def _answer(request: Request, context: PageContext, event_form: EventForm) -> Response:
    if request.method == "GET":
        return _show(context, event_form, event_form.start_with | dict(request.query_params))
    typed, warning = context.form, ""
    if "confirm" not in typed:
        typed["next_id"] = context.office.agenda.next_contract_id()
    try:
        id, fact = _read(context, event_form)
        if "confirm" in typed:
            context.must_be_a_writer()
            try:
                return _record(context, event_form, id, fact)
            except QuoteChanged as error:
                warning = error.japanese
            except LifecycleError:
                if id != typed.get("next_id") or event_form.view or not context.office.records.exists(id):
                    raise
                id = typed["next_id"] = context.office.agenda.next_contract_id()
                warning = "契約番号がほかの登録に使われたため、採番し直しました。もう一度確定してください。"
        preview = context.office.preview(id, fact, pack=event_form.pack)
    except forms.BadEntries as error:
        return _show(context, event_form, typed, status=422, causes=error.causes)
    except Refusal as refusal:
        return _show(context, event_form, typed, status=409, refusal=refusal)
    except LifecycleError as error:
        return _show(context, event_form, typed, status=422, causes={"": error.japanese})
    return _show(context, event_form, typed, preview=preview, key=secrets.token_urlsafe(), warning=warning)


def _read(context: PageContext, event_form: EventForm) -> tuple[str, BaseFact]:
    """The contract's id, and the fact."""
    on_file, next_id = event_form.on_file, context.form.get("next_id", "")
    typed = {name: text for name, text in context.form.items() if on_file.get(name) != text}
    if any(text for name, text in typed.items() if name.startswith("to.")):  # the new home of a move
        typed["to.contract"] = typed.get("to.contract") or next_id
    cleared = [name for name in on_file if name.startswith("customer.") and not typed.get(name, "-").strip()]
    if blank := [name for name in cleared if name in _NEEDED_OF_A_HOLDER]:
        raise forms.BadEntries(dict.fromkeys(blank, "空欄にはできません。"))
    fields = [each for each in event_form.fields if each is not _NEW_ID]
    fact = forms.read(event_form.type, fields, typed, cleared=cleared)
    if event_form.replaces:
        fact = parse_fact(
            {
                "type": "void",
                "date": context.office.today(),
                "fact": str(event_form.replaces),
                "note": fact.note,
                "instead": fact.model_dump(exclude={"note"}),
            }
        )
    if isinstance(fact, Void) and fact.fact.isdigit():  # the console shows numbers, and no `ref`
        fact = fact.by_number()
    id = (
        event_form.view.id
        if event_form.view
        else normalize("NFKC", typed.get("contract", "")).strip() or next_id
    )
    if not re.fullmatch(CONTRACT_ID, id):
        raise forms.BadEntries({"contract": in_japanese(Message("bad_contract_id", id=id))})
    return id, fact


def _record(context: PageContext, event_form: EventForm, id: str, fact: BaseFact) -> Response:
    seal, key = context.form.get("seal", ""), f"console:{context.form.get('key', '')}"
    done = context.office.confirm(id, fact, seal=seal, key=key, pack=event_form.pack, by=context.name)
    what = labels.EVENTS[event_form.type] + ("の訂正" if event_form.replaces else "")
    return context.go_to(
        f"/contracts/{done.contract}", f"「{what}」を記録 {done.number} として登録しました。"
    )


def _show(
    context: PageContext,
    event_form: EventForm,
    typed: dict[str, str],
    *,
    causes: dict[str, str] | None = None,
    **outcome: Any,
) -> Response:
    causes = causes or {}
    sections: dict[str, list[forms.Field]] = {"": []}
    for each in sorted(event_form.fields, key=lambda each: labels.section_of(each.name) == labels.RARE):
        if each.choices or each.kind != "flags":
            sections.setdefault(labels.section_of(each.name), []).append(each)
    in_use = [
        f.name for f in event_form.fields if f.name in causes or typed.get(f.name, f.default) != f.default
    ]
    folded = {*labels.FOLDED} - {labels.section_of(name) for name in in_use}
    wanting = [
        f.name
        for f in event_form.fields
        if f.name in causes or (f.required and not typed.get(f.name)) or (f.name == "yen" and not outcome)
    ]
    form = {
        "event_form": event_form,
        "typed": typed,
        "causes": causes,
        "sections": sections,
        "folded": folded,
    }
    nothing_yet = {"refusal": None, "preview": None, "warning": "", "focus": next(iter(wanting), None)}
    unpaid = unpaid_invoices(event_form.view) if event_form.view else []
    view = None if event_form.replaces else event_form.view
    is_taken = view is None or event_form.type in context.office.events_taken(view.id)
    return context.page("enter", unpaid=unpaid, is_taken=is_taken, **form, **nothing_yet | outcome)
