"""Entering a fact: the form, its quote, and the confirmation of just what was quoted."""

import re
import secrets
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

from fastapi import HTTPException, Request, Response

from lifecycle.basics.errors import LifecycleError, NotFoundError
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.contract.core.facts import FACT_TYPES, BaseFact, Opening, parse_fact
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.replay import standing
from lifecycle.office.entering import previews
from lifecycle.office.entering.recording import Submission
from lifecycle.office.reports import views
from lifecycle.terms.pack import Version
from lifecycle.web.console import forms, labels
from lifecycle.web.console.visit import ContractId, Offset, Reader, Visit, router

pages = router()
_NEW_ID = forms.Field("contract", "text", "契約番号", required=True, hint="半角の英数字とハイフン")
_CHANGED = "入力か契約の状況が、見積りのあとで変わりました。新しい結果をご確認ください。"


@dataclass
class Slip:
    """One form. It is for a new contract if `view` is None, and corrects the fact that it `replaces`."""

    type: str
    pack: str
    terms: Version
    fields: list[forms.Field]
    start_with: dict[str, str]
    view: views.ContractView | None = None
    replaces: int = 0


@pages.get("/new")
def choose_terms(visit: Reader) -> Response:
    with visit.reading() as transaction:
        names = transaction.deployment.pack_names()
        packs = {name: transaction.rules(name).pack.on(transaction.today) for name in names}
    return visit.page("new", packs=packs)


@pages.api_route("/new/{pack}/{type}", methods=["GET", "POST"])
def new_contract(request: Request, visit: Reader, pack: str, type: str) -> Response:
    if not issubclass(FACT_TYPES.get(type, BaseFact), Opening):
        raise HTTPException(404)
    with visit.reading() as transaction:
        terms, today = transaction.rules(pack).pack.on(transaction.today), transaction.today
    fields = [_NEW_ID, *forms.fields_of(type, terms)]
    return _answer(request, visit, Slip(type, pack, terms, fields, {"date": str(today)}))


@pages.api_route("/contracts/{id}/enter/{type}", methods=["GET", "POST"])
def enter(request: Request, visit: Reader, id: ContractId, type: str, replaces: Offset = 0) -> Response:
    if type not in FACT_TYPES:
        raise HTTPException(404)
    with visit.reading() as transaction:
        view, today = views.contract(transaction, id), transaction.today
        terms = transaction.rules(view.pack).pack.on(today)
    area = view.snapshot.area if type == "change_plan" else None
    fields, start_with = forms.fields_of(type, terms, area=area), {"date": str(today)}
    if replaces:
        wrong = next((entry.item for entry in standing(view.journal) if entry.number == replaces), None)
        if not isinstance(wrong, BaseFact):
            raise NotFoundError(f"contract {id} has no fact {replaces} to correct")
        # The journal holds no personal data, so a correction has none to put right.
        fields = [each for each in fields if not each.name.startswith("customer.")]
        start_with = forms.filled(fields, wrong) if wrong.type == type else start_with
    return _answer(request, visit, Slip(type, view.pack, terms, fields, start_with, view, replaces))


def _answer(request: Request, visit: Visit, slip: Slip) -> Response:
    if request.method == "GET":
        return _show(visit, slip, slip.start_with | dict(request.query_params))
    typed, warning = visit.form, ""
    try:
        submission = _submission(visit, slip)
        if "confirm" in typed:
            visit.must_be_a_writer()
            try:
                return _record(visit, slip, submission._replace(key=f"console:{typed.get('key', '')}"))
            except previews.QuoteChanged:
                warning = _CHANGED
        with visit.reading() as transaction:
            preview = previews.preview(transaction, submission)
    except forms.BadEntries as error:
        return _show(visit, slip, typed, status=422, causes=error.causes)
    except Refusal as refusal:
        return _show(visit, slip, typed, status=409, refusal=refusal)
    except LifecycleError as error:
        return _show(visit, slip, typed, status=422, causes={"": labels.in_japanese(str(error))})
    return _show(visit, slip, typed, preview=preview, key=secrets.token_urlsafe(), warning=warning)


def _submission(visit: Visit, slip: Slip) -> Submission:
    fact = forms.read(slip.type, [each for each in slip.fields if each is not _NEW_ID], visit.form)
    if slip.replaces:
        fact = parse_fact(
            {
                "type": "void",
                "date": visit.office.today(),
                "fact": str(slip.replaces),
                "note": fact.note,
                "instead": fact.model_dump(exclude={"note"}),
            }
        )
    id = slip.view.id if slip.view else normalize("NFKC", visit.form.get("contract", "")).strip()
    if not re.fullmatch(CONTRACT_ID, id):
        raise forms.BadEntries({"contract": "半角の英数字とハイフンで、64文字までです。"})
    return Submission(id, fact, pack=slip.pack, by=visit.name)


def _record(visit: Visit, slip: Slip, submission: Submission) -> Response:
    done = previews.confirm(visit.office.book, submission, seal=visit.form.get("seal", ""))
    what = labels.EVENTS[slip.type] + ("の訂正" if slip.replaces else "")
    return visit.go_to(f"/contracts/{done.contract}", f"「{what}」を記録 {done.number} として登録しました。")


def _show(
    visit: Visit, slip: Slip, typed: dict[str, str], *, causes: dict[str, str] | None = None, **outcome: Any
) -> Response:
    causes = causes or {}
    sections: dict[str, list[forms.Field]] = {"": []}
    for each in sorted(slip.fields, key=lambda each: labels.section_of(each.name) == labels.RARE):
        if each.choices or each.kind != "flags":
            sections.setdefault(labels.section_of(each.name), []).append(each)
    in_use = [f.name for f in slip.fields if f.name in causes or typed.get(f.name, f.default) != f.default]
    folded = {*labels.FOLDED} - {labels.section_of(name) for name in in_use}
    wanting = [f.name for f in slip.fields if f.name in causes or (f.required and not typed.get(f.name))]
    form = {"slip": slip, "typed": typed, "causes": causes, "sections": sections, "folded": folded}
    nothing_yet = {"refusal": None, "preview": None, "warning": "", "focus": next(iter(wanting), None)}
    return visit.page("enter", **form, **nothing_yet | outcome)
