"""Finding a contract, and its page."""

import re
import secrets
from contextlib import suppress
from typing import Any, Literal
from unicodedata import normalize

from fastapi import Response

from lifecycle.basics.errors import NotFoundError
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.grid import AREA_NAMES
from lifecycle.contract.core.effects import Entry, Invoice, Note, State, Task
from lifecycle.contract.core.journal import History
from lifecycle.contract.reports.compare import compare
from lifecycle.contract.reports.spans import spans
from lifecycle.office.book import Transaction
from lifecycle.office.reports import agenda, records, views
from lifecycle.store import customers, outbox
from lifecycle.web.console import forms, labels
from lifecycle.web.console.drawing import draw
from lifecycle.web.console.visit import PAGE_SIZE, AfterId, ContractId, Reader, Serial, Writer, router
from lifecycle.web.problems import log_fault

pages = router()
Tab = Literal["ledger", "invoices", "notices", "facts", "story", "plans"]
_SEARCHES_KEPT = 50


@pages.post("/search")
def search(visit: Reader) -> Response:
    """The words stay in the session, since a URL would put a customer's name in logs and histories."""
    words, kept = visit.form.get("words", "").strip()[:200], visit.session.searches
    as_id = normalize("NFKC", words)
    with visit.reading() as transaction:
        for id in (as_id, as_id.upper()) if re.fullmatch(CONTRACT_ID, as_id) else ():
            with suppress(NotFoundError):
                return visit.go_to(f"/contracts/{views.find(transaction, id).id}")
    key = secrets.token_hex(4)
    visit.session.searches = dict([*kept.items(), (key, words)][-_SEARCHES_KEPT:])
    return visit.go_to(f"/contracts?search={key}")


@pages.get("/contracts")
def list_contracts(
    visit: Reader, search: str = "", state: State | Literal[""] = "", after: AfterId = ""
) -> Response:
    words = visit.session.searches.get(search, "")
    with visit.reading() as transaction:
        found = customers.search(transaction.connection, words, state=state, after=after, limit=PAGE_SIZE + 1)
        plans = {
            each.id: transaction.rules(each.pack).pack.on(transaction.today).plans[each.plan]
            for each in found
        }
    shown = {"found": found[:PAGE_SIZE], "more": len(found) > PAGE_SIZE, "plans": plans}
    return visit.page("contracts", asked=words, search=search, state=state, after=after, **shown)


@pages.get("/contracts/{id}")
def contract(visit: Reader, id: ContractId, tab: Tab = "ledger") -> Response:
    with visit.reading() as transaction:
        view = views.contract(transaction, id)
        rules, today = transaction.rules(view.pack), transaction.today
        notices = outbox.of_contract(transaction.connection, id)
        chores = agenda.listed_tasks(transaction, contract=id, limit=PAGE_SIZE)
        shown = _tab(transaction, view, tab)
    try:
        life = spans(view.journal, rules=rules, today=today)
    except Exception as error:  # a parked contract may not replay, and its page is needed all the more
        log_fault(error)
        life = None
    return visit.page(
        "contract",
        view=view,
        terms=rules.pack.on(today),
        area=AREA_NAMES[view.snapshot.area],
        reasons={effect.topic: effect for effect in view.effects if isinstance(effect, Note)},
        drawing=draw(life or (), notices, today=today, last_supply_day=view.dates["last_supply_day"]),
        spans=life,
        notices=notices,
        chores=chores,
        likely=labels.LIKELY_EVENTS[view.state],
        tab=tab,
        shown=shown,
    )


def _tab(transaction: Transaction, view: views.ContractView, tab: Tab) -> Any:
    rules = transaction.rules(view.pack)
    match tab:
        case "ledger":
            rows, balance = [], 0
            for entry in (effect for effect in view.effects if isinstance(effect, Entry)):
                balance += 0 if entry.kind == "deposit" else entry.yen
                rows.append((entry, balance))
            return rows
        case "invoices":
            return [effect for effect in view.effects if isinstance(effect, Invoice)]
        case "facts":
            terms = rules.pack.on(transaction.today)
            return [(each, forms.in_words(each.event, terms)) for each in records.facts(transaction, view.id)]
        case "plans":
            history = History(view.journal, view.effects)
            return compare(view.snapshot, history, rules=rules, today=transaction.today)
    return [effect for effect in view.effects if not isinstance(effect, Task)]


@pages.get("/contracts/{id}/notices/{seq}")
def notice(visit: Reader, id: ContractId, seq: Serial) -> Response:
    with visit.reading() as transaction:
        filed, text = records.notice(transaction, id, seq)
        name = views.find(transaction, id).customer.name
    return visit.page("notice", notice=filed, text=text, name=name)


@pages.post("/contracts/{id}/erase")
def erase(visit: Writer, id: ContractId) -> Response:
    if visit.form.get("sure") != id:
        return visit.go_to(f"/contracts/{id}", "契約番号が一致しないため、消去していません。")
    visit.office.erase(id)
    return visit.go_to(f"/contracts/{id}", "個人情報を消去しました。")
