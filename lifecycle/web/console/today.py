"""The first page of the day: tasks by cause, coming deadlines, and whether the book is being kept up."""

import re
from typing import Annotated

from fastapi import HTTPException, Path, Query, Response

from lifecycle.basics.days import DAY
from lifecycle.web.console import market
from lifecycle.web.console.context import Offset, Reader, Serial, Writer, router
from lifecycle.web.console.jobs import Done, Job

pages = router()
DAYS_AHEAD = 30
ROWS = 25
JOBS_SHOWN = 5
_FIGURE_KEY = re.compile(r" ?([a-z_]+)/(?:[\w-]+/)*([0-9]{4}(?:-[0-9]{2})?|[a-z]+)")


@pages.get("/")
def today(
    context: Reader,
    code: Annotated[str, Query(pattern="^[a-z_]{0,64}$")] = "",
    after: Offset = 0,
    skip: Offset = 0,
) -> Response:
    with context.office.reading() as office:
        causes, newest = office.agenda.causes()
        through = office.today() + DAYS_AHEAD * DAY
        found = {
            "health": office.health(),
            "causes": [each for each in causes if code in ("", each.code)],
            "lacking": [(*_to_enter(e), count) for cause in causes for e, count in cause.lacking.items()],
            "newest": newest,
            "tasks": office.agenda.tasks(code=code, after=after, limit=ROWS + 1) if code else [],
            "deadlines": office.agenda.deadlines(through=through, offset=skip, limit=ROWS + 1),
            "jobs": context.jobs.recent()[:JOBS_SHOWN],
        }
    return context.page("today", code=code, after=after, skip=skip, rows=ROWS, days_ahead=DAYS_AHEAD, **found)


def _to_enter(lacking: str) -> tuple[str, str]:
    """A held bill's words for a figure, without its key, and the page on which it is entered."""
    key = _FIGURE_KEY.search(lacking)
    if key and key[1] == "jepx_day":
        return _FIGURE_KEY.sub("", lacking.partition("、または")[0]), "/imports?kind=jepx"
    if key and key[1] in market.KINDS:
        when = "month" if "-" in key[2] else "year"
        return _FIGURE_KEY.sub("", lacking), f"/market?kind={key[1]}&{when}={key[2]}"
    return lacking, "/market?kind=setting" if lacking.startswith("設定") else "/contracts?billing=held"


@pages.post("/tasks/{id}/close")
def close_task(context: Writer, id: Serial) -> Response:
    context.office.close_task(id, by=context.name)
    return context.go_to("/", "対応済みにしました。")


@pages.post("/bills/release")
def release_bills(context: Writer) -> Response:
    """Only if there are still as many as were `seen`."""
    office, seen = context.office, context.form.get("seen")

    def work(job: Job) -> Done:
        if seen != str(office.agenda.count_tasks().get("unusual_bill", 0)):
            return Done("確認を待つ請求の件数が変わったため、承認していません。", "/")
        released = office.bills.release(by=job.by)
        return Done(f"{len(released):,}件を承認しました。次の日次処理で請求します。", "/")

    return context.start("請求の一括承認", work, back="/")


@pages.post("/causes/{code}/close")
def close_all(context: Writer, code: Annotated[str, Path(pattern="^[a-z_]{1,64}$")]) -> Response:
    """Tasks that have come since the page was shown stay open."""
    agenda, through = context.office.agenda, context.form.get("through", "")
    if not re.fullmatch("[0-9]{1,18}", through):
        raise HTTPException(400)

    def work(job: Job) -> Done:
        closed = agenda.close_tasks(code, through=int(through), by=job.by)
        return Done(f"{closed:,}件を対応済みにしました。", "/")

    return context.start("要対応の一括処理", work, back="/")
