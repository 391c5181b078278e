"""Finding a contract, and its page."""

import re
import secrets
from typing import Annotated, Any, Literal
from unicodedata import normalize

from fastapi import Path, Query, Response

from lifecycle.api.agenda import Billing, Order
from lifecycle.api.backoffice import BackOffice
from lifecycle.api.contracts import Entry, Invoice, Note, State, Task, area_of, in_force, unpaid_invoices
from lifecycle.api.results import ContractView
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.grid import AREA_NAMES
from lifecycle.web.console import forms, labels
from lifecycle.web.console.context import (
    PAGE_SIZE,
    Offset,
    Reader,
    Serial,
    Writer,
    download,
    router,
)
from lifecycle.web.console.drawing import draw
from lifecycle.web.parameters import ContractId
from lifecycle.web.problems import log_fault

pages = router()
Tab = Literal["ledger", "invoices", "notices", "facts", "story", "plans"]
_SEARCHES_KEPT = 50


@pages.post("/search")
def search(context: Reader) -> Response:
    """The words stay in the session, since a URL would put a customer's name in logs and histories."""
    words, kept = context.form.get("words", "").strip()[:200], context.session.searches
    as_id = normalize("NFKC", words)
    for id in (as_id, as_id.upper()) if re.fullmatch(CONTRACT_ID, as_id) else ():
        if context.office.records.exists(id):
            return context.go_to(f"/contracts/{id}")
    key = secrets.token_hex(4)
    context.session.searches = dict([*kept.items(), (key, words)][-_SEARCHES_KEPT:])
    return context.go_to(f"/contracts?search={key}")


@pages.get("/contracts")
def list_contracts(
    context: Reader,
    search: str = "",
    anywhere: bool = False,
    state: State | Literal[""] = "",
    billing: Billing = "",
    overdue: Annotated[str, Query(pattern="^([1-9][0-9]{0,3}-[0-9]{0,4})?$")] = "",
    order: Order = "id",
    skip: Offset = 0,
) -> Response:
    words, (fewest, _, most) = context.session.searches.get(search, ""), overdue.partition("-")
    days = (int(fewest), int(most) if most else None) if overdue else None
    wanted: dict[str, Any] = {"anywhere": anywhere, "state": state, "billing": billing, "order": order}
    found = context.office.agenda.contracts(words, overdue=days, offset=skip, limit=PAGE_SIZE + 1, **wanted)
    listed = [each.summary for each in found]
    terms = {pack: context.office.packs.terms(pack) for pack in {each.pack for each in listed}}
    plans = {each.id: terms[each.pack].plans[each.plan] for each in listed}
    query = {
        name: value for name, value in (wanted | {"search": search, "overdue": overdue}).items() if value
    }
    return context.page(
        "contracts", asked=words, query=query, found=found, plans=plans, skip=skip, rows=PAGE_SIZE
    )


@pages.get("/contracts/{id}")
def contract(context: Reader, id: ContractId, tab: Tab = "ledger") -> Response:
    with context.office.reading() as office:
        view, today = office.contract(id), office.today()
        terms = office.packs.terms(view.pack)
        notices = office.records.notices(id)
        tasks = office.agenda.tasks(contract=id, limit=PAGE_SIZE)
        shown, taken = _tab(office, view, tab), office.events_taken(id)
        try:
            life = office.records.timeline(id)
        except Exception as error:  # a parked contract may not replay, and its page is needed all the more
            log_fault(error)
            life = None
    return context.page(
        "contract",
        view=view,
        terms=terms,
        area=AREA_NAMES[area_of(view)],
        reasons={effect.topic: effect for effect in view.effects if isinstance(effect, Note)},
        drawing=draw(life or (), notices, today=today, last_supply_day=view.dates["last_supply_day"]),
        spans=life,
        notices=notices,
        tasks=tasks,
        likely=[each for each in labels.LIKELY_EVENTS[view.state] if each in taken],
        menu=labels.menu(taken),
        unpaid=unpaid_invoices(view),
        tab=tab,
        shown=shown,
    )


def _tab(office: BackOffice, view: ContractView, tab: Tab) -> Any:
    match tab:
        case "ledger":
            rows, balance = [], 0
            for entry in (effect for effect in view.effects if isinstance(effect, Entry)):
                balance += 0 if entry.kind == "deposit" else entry.yen
                rows.append((entry, balance))
            return rows
        case "invoices":
            standing = {each.number: each for each in office.invoices(view.id)}
            return [(each, standing[each.number]) for each in in_force(view.effects, Invoice).values()]
        case "facts":
            terms = office.packs.terms(view.pack)
            return [(each, forms.in_words(each.event, terms)) for each in office.records.events(view.id)]
        case "plans":
            return office.compare(view.id)
    return [effect for effect in view.effects if not isinstance(effect, Task)]


@pages.get("/contracts/{id}/notices/{seq}")
def notice(context: Reader, id: ContractId, seq: Serial) -> Response:
    filed, text = context.office.records.notice(id, seq)
    name = context.office.records.names([id]).get(id, "")
    return context.page("notice", notice=filed, text=text, name=name)


@pages.post("/contracts/{id}/notices/{seq}/again")
def send_again(context: Writer, id: ContractId, seq: Serial) -> Response:
    context.office.records.send_again(id, seq, by=context.name)
    return context.go_to(f"/contracts/{id}?tab=notices", "写しを、現在のご連絡先あてに用意しました。")


@pages.get("/contracts/{id}/notices/{seq}/pdf")
def notice_pdf(context: Reader, id: ContractId, seq: Serial) -> Response:
    return download([context.office.records.notice_pdf(id, seq)], f"{id}-{seq}.pdf", "application/pdf")


@pages.get("/invoices/{reference}/pdf")
def invoice_pdf(
    context: Reader, reference: Annotated[str, Path(pattern="^[A-Za-z0-9_-]{1,100}$")]
) -> Response:
    return download([context.office.invoice_pdf(reference)], f"{reference}.pdf", "application/pdf")


@pages.post("/contracts/{id}/erase")
def erase(context: Writer, id: ContractId) -> Response:
    if context.form.get("sure") != id:
        return context.go_to(f"/contracts/{id}", "契約番号が一致しないため、消去していません。")
    erased = context.office.erase(id)
    kept = (
        f"請求書の控え{erased.copies_kept}通は、{erased.kept_until} まで保存します。"
        if erased.copies_kept
        else ""
    )
    return context.go_to(f"/contracts/{id}", f"個人情報を消去しました。{kept}")
