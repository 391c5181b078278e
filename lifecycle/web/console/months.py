"""The month: what is to bill, billed, collected and overdue, and closing it."""

from datetime import date
from typing import Annotated

from fastapi import Depends, HTTPException, Path, Response

from lifecycle.api.months import MONTH_FILES, Movement
from lifecycle.basics.days import month_end, month_start
from lifecycle.web.console.charts import chart
from lifecycle.web.console.context import PAGE_SIZE, Offset, Reader, Writer, download, router
from lifecycle.web.console.jobs import Done, Job

pages = router()
MOVEMENTS: dict[Movement, str] = {
    "brought_forward": "引継ぎ",
    "billed": "請求",
    "collected": "入金",
    "refunded": "返金",
    "written_off": "貸倒処理",
    "deposits_used": "預託金の充当",
}


def _month(month: Annotated[str, Path(pattern="^(19|20)[0-9]{2}-(0[1-9]|1[0-2])$")]) -> date:
    return date.fromisoformat(f"{month}-01")


Month = Annotated[date, Depends(_month)]


@pages.get("/months")
def this_month(context: Reader) -> Response:
    return month_page(context, month_start(context.office.today()))


@pages.get("/months/{month}")
def month_page(context: Reader, month: Month) -> Response:
    with context.office.reading() as office:
        every = {each.month: each for each in office.months.figures()}
        if month not in every:
            raise HTTPException(404)
        now, tasks = office.months.outstanding(), office.agenda.count_tasks()
        slips = office.months.journal(month) if every[month].closed else []
    series = {
        "請求": {each.month: each.movements["billed"] for each in every.values()},
        "入金": {each.month: -each.movements["collected"] for each in every.values()},
    }
    return context.page(
        "month",
        figures=every[month],
        earlier=every.get(month_start(month, -1)),
        later=every.get(month_start(month, 1)),
        to_close=[each for each in list(every)[:-1] if not every[each].closed],
        now=now,
        in_suspense=tasks.get("suspense", 0),
        slips=slips,
        chart=chart([month_start(month, n) for n in range(-11, 1)], series, side_by_side=True),
        movements=MOVEMENTS,
        files=MONTH_FILES,
    )


@pages.get("/months/{month}/{movement}")
def entries(context: Reader, month: Month, movement: Movement, skip: Offset = 0) -> Response:
    with context.office.reading() as office:
        total = sum(each.movements[movement] for each in office.months.figures() if each.month == month)
        found = office.months.entries(month, movement, offset=skip, limit=PAGE_SIZE + 1)
        names = office.records.names({each.contract for each in found})
    shown = {"found": found, "names": names, "skip": skip, "rows": PAGE_SIZE, "total": total}
    return context.page("month_entries", month=month, movement=movement, what=MOVEMENTS[movement], **shown)


@pages.post("/months/{month}/close")
def close(context: Writer, month: Month) -> Response:
    office, path = context.office, f"/months/{month:%Y-%m}"
    if "sure" not in context.form:
        return context.go_to(path, "確認のチェックがないため、締めていません。")

    def work(job: Job) -> Done:
        first = min([month, *(each.month for each in office.months.figures() if not each.closed)])
        days = (month_end(month) - first).days
        office.months.close(month, by=job.by, on_day=lambda day: job.advance((day - first).days / days))
        return Done(f"{month.year}年{month.month}月を締めました。", path)

    return context.start("月次の締め", work, back=path)


@pages.post("/months/{month}/files/{kind}")
def file(context: Reader, month: Month, kind: str) -> Response:
    pieces = context.office.months.export(kind, month)
    return download(pieces, f"{kind}-{month:%Y-%m}.csv", MONTH_FILES[kind].media_type)
