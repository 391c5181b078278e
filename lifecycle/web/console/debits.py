"""Direct debit: a count and total, then the request, and its file."""

from fastapi import HTTPException, Response

from lifecycle.api.files import EXPORTS
from lifecycle.web.console.context import Reader, Writer, download, router
from lifecycle.web.console.jobs import Done, Job, Report

pages = router()


@pages.get("/debits")
def requests(context: Reader, retry: bool = False) -> Response:
    return context.page("debits", requests=context.office.agenda.debit_requests(), retry=retry)


@pages.post("/debits")
def request(context: Writer) -> Response:
    """The request is made only if it still comes to the count and total that were `seen`."""
    office, typed = context.office, context.form
    day, due_by, retry = context.needed_day("day"), context.day("due_by"), "retry" in typed

    def work(job: Job) -> Done | Report:
        total = office.agenda.debit_total(day, due_by=due_by, retry=retry)
        seen, exists = f"{total.contracts}/{total.yen}", day in dict(office.agenda.debit_requests())
        if exists or typed.get("seen") != seen:
            shown = {"day": day, "total": total, "exists": exists, "has_changed": "seen" in typed}
            return Report("debits", {"typed": typed | {"seen": seen}, **shown})
        office.request_debits(day, due_by=due_by, retry=retry)
        made = f"{day} の振替依頼（{total.contracts:,}件、{total.yen:,}円）を作成しました。"
        return Done(f"{made}ファイルを保存して、銀行に送ってください。", "/debits")

    return context.start("口座振替の依頼", work, back="/debits")


@pages.post("/debits/file")
def file(context: Writer) -> Response:
    day = context.needed_day("day")
    if day not in dict(context.office.agenda.debit_requests()):
        raise HTTPException(404)
    return download(context.office.request_debits(day), f"debits-{day}.txt", EXPORTS["debits"].media_type)


@pages.post("/exports/debits")
def request_and_file(context: Writer) -> Response:
    """For a script, which has no use for the count and total. No page leads here."""
    day = context.needed_day("debit_day")
    pieces = context.office.request_debits(day, due_by=context.day("last"), retry="retry" in context.form)
    return download(pieces, f"debits-{day}.txt", EXPORTS["debits"].media_type)


@pages.post("/debits/withdraw")
def withdraw(context: Writer) -> Response:
    office, day = context.office, context.needed_day("day")

    def work(job: Job) -> Done:
        office.withdraw_debit_request(day)
        return Done(
            f"{day} の振替依頼を取り下げました。保存したファイルは銀行に送らないでください。", "/debits"
        )

    return context.start("振替依頼の取下げ", work, back="/debits")
