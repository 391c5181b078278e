"""The post: printing the day's letters, and confirming that they went."""

from fastapi import HTTPException, Response

from lifecycle.web.console.context import (
    PAGE_SIZE,
    AfterId,
    Offset,
    PageContext,
    Reader,
    Serial,
    Writer,
    download,
    router,
)
from lifecycle.web.console.jobs import Done, Files, Job

pages = router()
_PRINTING = "郵送物の印刷"


@pages.get("/letters")
def letters(context: Reader, after: AfterId = "", seq: Offset = 0) -> Response:
    with context.office.reading() as office:
        counts = office.agenda.count_unposted()
        found = office.agenda.unposted(after=(after, seq), limit=PAGE_SIZE + 1)
        names = office.records.names({each.contract for each in found})
    unprinted, made = counts.pop(None, 0), _printed(context)
    shown = {"found": found[:PAGE_SIZE], "more": len(found) > PAGE_SIZE, "names": names, "after": after}
    files = len(list(made[0].path.glob("*.pdf"))) if made else 0
    return context.page("letters", unprinted=unprinted, printed=counts, files=files, **shown)


def _printed(context: PageContext) -> list[Files]:
    """The latest first."""
    return [job.files for job in context.jobs.recent() if job.title == _PRINTING and job.files]


@pages.post("/letters/print")
def print_letters(context: Writer) -> Response:
    office, day, duplex = context.office, context.day("day"), "duplex" in context.form

    def work(job: Job) -> Done:
        job.count_down(lambda: office.agenda.count_unposted().get(None, 0))
        for stale in _printed(context):
            stale.remove()
        number, files = 0, context.jobs.new_files()
        for number, pdf in enumerate(office.print_letters(posting_day=day, duplex=duplex), start=1):
            (files.path / f"{number}.pdf").write_bytes(pdf)
        job.files = files
        message = "PDFを作成しました。" if number else "印刷できる郵送物はありません。"
        if office.tasks(code="unprintable", limit=1):
            message += "印刷できない通知があります。「今日」の要対応をご確認ください。"
        return Done(message, "/letters")

    return context.start(_PRINTING, work, back="/letters")


@pages.get("/letters/{number}.pdf")
def printed_file(context: Writer, number: Serial) -> Response:
    made = _printed(context)
    if not (made and (file := made[0].path / f"{number}.pdf").exists()):
        raise HTTPException(404)
    return download([file.read_bytes()], f"letters-{number:03}.pdf", "application/pdf")


@pages.post("/letters/posted")
def confirm_posting(context: Writer) -> Response:
    office, printed_for, posted_on = context.office, context.day("day"), context.day("on")

    def work(job: Job) -> Done:
        job.count_down(lambda: office.agenda.count_unposted().get(printed_for or office.today(), 0))
        count = office.confirm_posting(printed_for=printed_for, posted_on=posted_on)
        if not office.agenda.count_unposted().keys() - {None}:
            for posted in _printed(context):
                posted.remove()
        message = f"{count:,}通を発送済みにしました。"
        if posted_on not in (None, printed_for):
            message += "期限を記した通知は日付が変わるため、未印刷に戻ります。印刷し直してください。"
        return Done(message, "/letters")

    return context.start("投函の登録", work, back="/letters")
