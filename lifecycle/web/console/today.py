"""The first page of the day: tasks, coming deadlines, and whether the book is being kept up."""

from typing import Annotated

from fastapi import Query, Response

from lifecycle.basics.days import DAY
from lifecycle.web.console.context import Offset, Reader, Serial, Writer, router

pages = router()
DAYS_AHEAD = 30
ROWS = 25


@pages.get("/")
def today(
    context: Reader,
    code: Annotated[str, Query(pattern="^[a-z_]{0,64}$")] = "",
    after: Offset = 0,
    skip: Offset = 0,
) -> Response:
    with context.office.reading() as office:
        through = office.today() + DAYS_AHEAD * DAY
        found = {
            "health": office.health(),
            "counts": office.agenda.count_tasks(),
            "tasks": office.agenda.tasks(code=code, after=after, limit=ROWS + 1),
            "deadlines": office.agenda.deadlines(through=through, offset=skip, limit=ROWS + 1),
        }
    return context.page("today", code=code, after=after, skip=skip, rows=ROWS, days_ahead=DAYS_AHEAD, **found)


@pages.post("/tasks/{id}/close")
def close_task(context: Writer, id: Serial) -> Response:
    context.office.close_task(id, by=context.name)
    return context.go_to("/", "対応済みにしました。")
