"""The first page of the day: tasks, coming deadlines, and whether the book is being kept up."""

from typing import Annotated

from fastapi import Query, Response

from lifecycle.basics.days import DAY
from lifecycle.office.reports import agenda, health
from lifecycle.store import tasks
from lifecycle.web.console.visit import Offset, Reader, Serial, Writer, router

pages = router()
DAYS_AHEAD = 30
ROWS = 25


@pages.get("/")
def today(
    visit: Reader,
    code: Annotated[str, Query(pattern="^[a-z_]{0,64}$")] = "",
    after: Offset = 0,
    skip: Offset = 0,
) -> Response:
    with visit.reading() as transaction:
        through = transaction.today + DAYS_AHEAD * DAY
        found = {
            "health": health.health(transaction),
            "counts": tasks.count_open(transaction.connection),
            "chores": agenda.listed_tasks(transaction, code=code, after=after, limit=ROWS + 1),
            "deadlines": agenda.deadlines(transaction, through=through, offset=skip, limit=ROWS + 1),
        }
    return visit.page("today", code=code, after=after, skip=skip, rows=ROWS, days_ahead=DAYS_AHEAD, **found)


@pages.post("/tasks/{id}/close")
def close_task(visit: Writer, id: Serial) -> Response:
    visit.office.close_task(id, by=visit.name)
    return visit.go_to("/", "対応済みにしました。")
