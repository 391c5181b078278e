"""The post: printing the day's letters, and confirming that they went."""

from datetime import date

from fastapi import HTTPException, Response
from pydantic import TypeAdapter, ValidationError

from lifecycle.basics.errors import InputError
from lifecycle.basics.fields import Day
from lifecycle.basics.messages import Message
from lifecycle.web.console.context import (
    PAGE_SIZE,
    AfterId,
    Offset,
    PageContext,
    Reader,
    Serial,
    Writer,
    router,
)

pages = router()
MAX_LETTERS = 5000  # the files wait in memory to be fetched


@pages.get("/letters")
def letters(context: Reader, after: AfterId = "", seq: Offset = 0) -> Response:
    with context.office.reading() as office:
        counts = office.agenda.count_unposted()
        found = office.agenda.unposted(after=(after, seq), limit=PAGE_SIZE + 1)
        names = office.records.names({each.contract for each in found})
    unprinted = counts.pop(None, 0)
    shown = {"found": found[:PAGE_SIZE], "more": len(found) > PAGE_SIZE, "names": names, "after": after}
    return context.page("letters", unprinted=unprinted, printed=counts, **shown)


@pages.post("/letters/print")
def print_letters(context: Writer) -> Response:
    if sum(context.office.agenda.count_unposted().values()) > MAX_LETTERS:
        too_many = f"{MAX_LETTERS:,}通を超えるため、lifecycle letters print で印刷してください。"
        return context.go_to("/letters", too_many)
    context.session.printed = list(context.office.print_letters(posting_day=day_in(context, "day")))
    message = "PDFを作成しました。" if context.session.printed else "印刷できる郵送物はありません。"
    if context.office.tasks(code="unprintable", limit=1):
        message += "印刷できない通知があります。「今日」の要対応をご確認ください。"
    return context.go_to("/letters", message)


@pages.get("/letters/{number}.pdf")
def printed_file(context: Writer, number: Serial) -> Response:
    if number > len(context.session.printed):
        raise HTTPException(404)
    headers = {"Content-Disposition": f'attachment; filename="letters-{number:03}.pdf"'}
    return Response(context.session.printed[number - 1], headers=headers, media_type="application/pdf")


@pages.post("/letters/posted")
def confirm_posting(context: Writer) -> Response:
    printed_for, posted_on = day_in(context, "day"), day_in(context, "on")
    count = context.office.confirm_posting(printed_for=printed_for, posted_on=posted_on)
    context.session.printed = []
    message = f"{count:,}通を発送済みにしました。"
    if posted_on not in (None, printed_for):
        message += "期限を記した通知は日付が変わるため、未印刷に戻ります。印刷し直してください。"
    return context.go_to("/letters", message)


def day_in(context: PageContext, name: str) -> date | None:
    try:
        return TypeAdapter(Day).validate_python(context.form[name]) if context.form.get(name) else None
    except ValidationError:
        raise InputError(Message("bad_day_in_form")) from None
