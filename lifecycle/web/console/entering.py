"""Entering a fact: the form, its quote, and the confirmation of just what was quoted."""

import re
import secrets
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

from fastapi import HTTPException, Request, Response

from lifecycle.api.contracts import (
    FACT_TYPES,
    BaseFact,
    Opening,
    Refusal,
    area_of,
    parse_fact,
    standing_fact,
    unpaid_invoices,
)
from lifecycle.api.deployment import Version
from lifecycle.api.results import ContractView, QuoteChanged
from lifecycle.basics.errors import LifecycleError, NotFoundError
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.messages import Message, in_japanese
from lifecycle.web.console import forms, labels
from lifecycle.web.console.context import ContractId, Offset, PageContext, Reader, router

pages = router()
_NEW_ID = forms.Field("contract", "text", "契約番号", required=True, hint="半角の英数字とハイフン")


@dataclass
class EventForm:
    """One form. It is for a new contract if `view` is None, and corrects the fact that it `replaces`."""

    type: str
    pack: str
    terms: Version
    fields: list[forms.Field]
    start_with: dict[str, str]
    view: ContractView | None = None
    replaces: int = 0


@pages.get("/new")
def choose_terms(context: Reader) -> Response:
    packs = {name: context.office.packs.terms(name) for name in context.office.deployment.pack_names()}
    return context.page("new", packs=packs)


@pages.api_route("/new/{pack}/{type}", methods=["GET", "POST"])
def new_contract(request: Request, context: Reader, pack: str, type: str) -> Response:
    if not issubclass(FACT_TYPES.get(type, BaseFact), Opening):
        raise HTTPException(404)
    terms, today = context.office.packs.terms(pack), context.office.today()
    fields = [_NEW_ID, *forms.fields_of(type, terms)]
    return _answer(request, context, EventForm(type, pack, terms, fields, {"date": str(today)}))


@pages.api_route("/contracts/{id}/enter/{type}", methods=["GET", "POST"])
def enter(request: Request, context: Reader, id: ContractId, type: str, replaces: Offset = 0) -> Response:
    if type not in FACT_TYPES:
        raise HTTPException(404)
    view, today = context.office.contract(id), context.office.today()
    terms = context.office.packs.terms(view.pack)
    area = area_of(view) if type == "change_plan" else None
    fields, start_with = forms.fields_of(type, terms, area=area), {"date": str(today)}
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
    return _answer(request, context, EventForm(type, view.pack, terms, fields, start_with, view, replaces))


def _answer(request: Request, context: PageContext, event_form: EventForm) -> Response:
    if request.method == "GET":
        return _show(context, event_form, event_form.start_with | dict(request.query_params))
    typed, warning = context.form, ""
    try:
        id, fact = _read(context, event_form)
        if "confirm" in typed:
            context.must_be_a_writer()
            try:
                return _record(context, event_form, id, fact)
            except QuoteChanged as error:
                warning = error.japanese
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
    fact = forms.read(
        event_form.type, [each for each in event_form.fields if each is not _NEW_ID], context.form
    )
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
    id = (
        event_form.view.id if event_form.view else normalize("NFKC", context.form.get("contract", "")).strip()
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
        f.name for f in event_form.fields if f.name in causes or (f.required and not typed.get(f.name))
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
    return context.page("enter", unpaid=unpaid, **form, **nothing_yet | outcome)
