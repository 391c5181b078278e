"""The post: printing the day's letters, and confirming that they went."""

from datetime import date

from fastapi import HTTPException, Response
from pydantic import TypeAdapter, ValidationError

from lifecycle.basics.errors import InputError
from lifecycle.basics.fields import Day
from lifecycle.store import customers, outbox
from lifecycle.web.console.visit import PAGE_SIZE, AfterId, Offset, Reader, Serial, Visit, Writer, router

pages = router()
MAX_LETTERS = 5000  # the files wait in memory to be fetched


@pages.get("/letters")
def letters(visit: Reader, after: AfterId = "", seq: Offset = 0) -> Response:
    with visit.reading() as transaction:
        counts = outbox.count_unposted(transaction.connection)
        found = outbox.unposted(transaction.connection, after=(after, seq), limit=PAGE_SIZE + 1)
        names = customers.names_of(transaction.connection, {each.contract for each in found})
    unprinted = counts.pop(None, 0)
    shown = {"found": found[:PAGE_SIZE], "more": len(found) > PAGE_SIZE, "names": names, "after": after}
    return visit.page("letters", unprinted=unprinted, printed=counts, **shown)


@pages.post("/letters/print")
def print_letters(visit: Writer) -> Response:
    with visit.reading() as transaction:
        waiting = sum(outbox.count_unposted(transaction.connection).values())
    if waiting > MAX_LETTERS:
        too_many = f"{MAX_LETTERS:,}通を超えるため、lifecycle letters print で印刷してください。"
        return visit.go_to("/letters", too_many)
    visit.session.printed = list(visit.office.print_letters(posting_day=day_in(visit, "day")))
    message = "PDFを作成しました。" if visit.session.printed else "印刷できる郵送物はありません。"
    if visit.office.tasks(code="unprintable", limit=1):
        message += "印刷できない通知があります。「今日」の要対応をご確認ください。"
    return visit.go_to("/letters", message)


@pages.get("/letters/{number}.pdf")
def printed_file(visit: Writer, number: Serial) -> Response:
    if number > len(visit.session.printed):
        raise HTTPException(404)
    headers = {"Content-Disposition": f'attachment; filename="letters-{number:03}.pdf"'}
    return Response(visit.session.printed[number - 1], headers=headers, media_type="application/pdf")


@pages.post("/letters/posted")
def confirm_posting(visit: Writer) -> Response:
    printed_for, posted_on = day_in(visit, "day"), day_in(visit, "on")
    count = visit.office.confirm_posting(printed_for=printed_for, posted_on=posted_on)
    visit.session.printed = []
    message = f"{count:,}通を発送済みにしました。"
    if posted_on not in (None, printed_for):
        message += "期限を記した通知は日付が変わるため、未印刷に戻ります。印刷し直してください。"
    return visit.go_to("/letters", message)


def day_in(visit: Visit, name: str) -> date | None:
    try:
        return TypeAdapter(Day).validate_python(visit.form[name]) if visit.form.get(name) else None
    except ValidationError:
        raise InputError("日付は 2024-04-01 の形で、1990年から2099年の間で入力してください。") from None
