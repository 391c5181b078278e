"""The accounts desk: receipts in suspense, and the files that go out."""

from fastapi import HTTPException, Response
from fastapi.responses import StreamingResponse

from lifecycle.api.files import EXPORTS
from lifecycle.web.console.context import PAGE_SIZE, Offset, Reader, Serial, Writer, router
from lifecycle.web.console.letters import day_in

pages = router()


@pages.get("/suspense")
def receipts(context: Reader, skip: Offset = 0) -> Response:
    waiting = context.office.suspense.waiting()
    more = skip + PAGE_SIZE if len(waiting) > skip + PAGE_SIZE else 0
    return context.page("suspense", receipts=waiting[skip : skip + PAGE_SIZE], skip=skip, more=more)


@pages.post("/suspense/{id}/check")
def check_whose(context: Writer, id: Serial) -> Response:
    """A mistyped contract id would give the money to a stranger, so the name is shown first."""
    receipt = next((each for each in context.office.suspense.waiting() if each.id == id), None)
    view = context.office.contract(context.form.get("contract", "").strip())
    if receipt is None:
        raise HTTPException(404)
    return context.page("assign", receipt=receipt, view=view)


@pages.post("/suspense/{id}/assign")
def assign(context: Writer, id: Serial) -> Response:
    done = context.office.suspense.assign(id, context.form.get("contract", ""), by=context.name)
    return context.go_to("/suspense", f"仮受金 {id} を契約 {done.contract} に充当しました。")


@pages.post("/suspense/{id}/dismiss")
def dismiss(context: Writer, id: Serial) -> Response:
    context.office.suspense.dismiss(id, by=context.name)
    return context.go_to("/suspense", f"仮受金 {id} を返金済みにしました。")


@pages.get("/exports")
def exports(context: Reader) -> Response:
    return context.page("exports", exports=EXPORTS)


@pages.post("/exports/{kind}")
def download(context: Reader, kind: str) -> Response:
    if kind == "debits":  # it records what the bank was asked for
        context.must_be_a_writer()
    first, last, debit_day = (day_in(context, name) for name in ("first", "last", "debit_day"))
    if kind == "debits" and debit_day and not first:
        pieces = context.office.request_debits(debit_day, due_by=last, retry="retry" in context.form)
    else:
        pieces = context.office.export(kind, first=first, last=last)
    name = f"{kind}-{debit_day or context.office.today()}{EXPORTS[kind].suffix}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return StreamingResponse(pieces, headers=headers, media_type=EXPORTS[kind].media_type)
