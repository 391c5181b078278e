"""The accounts desk: receipts in suspense, and the files that go out."""

from fastapi import HTTPException, Response
from fastapi.responses import StreamingResponse

from lifecycle.exchange.exporting import EXPORTS, export
from lifecycle.office.banking import suspense
from lifecycle.office.reports import views
from lifecycle.web.console.letters import day_in
from lifecycle.web.console.visit import PAGE_SIZE, Offset, Reader, Serial, Writer, router

pages = router()


@pages.get("/suspense")
def receipts(visit: Reader, skip: Offset = 0) -> Response:
    with visit.reading() as transaction:
        waiting = suspense.waiting(transaction)
    more = skip + PAGE_SIZE if len(waiting) > skip + PAGE_SIZE else 0
    return visit.page("suspense", receipts=waiting[skip : skip + PAGE_SIZE], skip=skip, more=more)


@pages.post("/suspense/{id}/check")
def check_whose(visit: Writer, id: Serial) -> Response:
    """A mistyped contract id would give the money to a stranger, so the name is shown first."""
    with visit.reading() as transaction:
        receipt = next((each for each in suspense.waiting(transaction) if each.id == id), None)
        view = views.contract(transaction, visit.form.get("contract", "").strip())
    if receipt is None:
        raise HTTPException(404)
    return visit.page("assign", receipt=receipt, view=view)


@pages.post("/suspense/{id}/assign")
def assign(visit: Writer, id: Serial) -> Response:
    with visit.office.book.transaction(write=True) as transaction:
        done = suspense.assign(transaction, id, visit.form.get("contract", ""), by=visit.name)
    return visit.go_to("/suspense", f"仮受金 {id} を契約 {done.contract} に充当しました。")


@pages.post("/suspense/{id}/dismiss")
def dismiss(visit: Writer, id: Serial) -> Response:
    with visit.office.book.transaction(write=True) as transaction:
        suspense.dismiss(transaction, id, by=visit.name)
    return visit.go_to("/suspense", f"仮受金 {id} を返金済みにしました。")


@pages.get("/exports")
def exports(visit: Reader) -> Response:
    return visit.page("exports", exports=EXPORTS)


@pages.post("/exports/{kind}")
def download(visit: Reader, kind: str) -> Response:
    if kind == "debits":  # it records what the bank was asked for
        visit.must_be_a_writer()
    days = {name: day_in(visit, name) for name in ("first", "last", "debit_day")}
    pieces = export(visit.office.book, kind, retry="retry" in visit.form, **days)
    name = f"{kind}-{days['debit_day'] or visit.office.today()}{EXPORTS[kind].suffix}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return StreamingResponse(pieces, headers=headers, media_type=EXPORTS[kind].media_type)
