"""A customer's page: their contracts, their use over time, their documents and the notes of calls."""

from collections import Counter
from datetime import date
from urllib.parse import quote

from fastapi import Response

from lifecycle.basics.days import month_start
from lifecycle.web.console.charts import Chart, chart
from lifecycle.web.console.context import Offset, Reader, Writer, router

pages = router()
CONTRACTS, CALLS, DOCUMENTS = 10, 20, 30


@pages.get("/customers/{id}")
def customer(context: Reader, id: str, skip: Offset = 0, calls_from: Offset = 0) -> Response:
    with context.office.reading() as office:
        view = office.customers.get(id, offset=skip, limit=CONTRACTS)
        held = [each.summary for each in view.contracts]
        notices = [notice for each in held for notice in office.records.notices(each.id)]
        calls = office.customers.calls(id, offset=calls_from, limit=CALLS + 1)
        plans = {each.id: office.packs.terms(each.pack).plans[each.plan].name for each in held}
    return context.page(
        "customer",
        view=view,
        plans=plans,
        charts={
            e.summary.id: _use([(use.read_on, use.kwh) for use in e.use]) for e in view.contracts if e.use
        },
        notices=sorted(notices, key=lambda each: (each.date, each.seq), reverse=True)[:DOCUMENTS],
        calls=calls,
        skip=skip,
        rows=CONTRACTS,
        calls_from=calls_from,
        call_rows=CALLS,
    )


def _use(readings: list[tuple[date, int]]) -> Chart:
    kwh: Counter[date] = Counter()
    for day, used in readings:
        kwh[month_start(day)] += used
    series = {
        "前年": {month_start(month, 12): used for month, used in kwh.items()},
        "使用量（kWh）": dict(kwh),
    }
    return chart([month_start(max(kwh), n) for n in range(-11, 1)], series, side_by_side=True)


@pages.post("/customers/{id}/calls")
def note_call(context: Writer, id: str) -> Response:
    contract, text = context.form.get("contract", ""), context.form.get("text", "").replace("\r\n", "\n")
    context.office.customers.note_call(contract, text, by=context.name)
    return context.go_to(f"/customers/{quote(id, safe='')}", "応対メモを残しました。")
