"""The old system's files: its bills, to compare with ours, and its last balances, to cut over from."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import islice
from pathlib import Path

from lifecycle.basics.errors import ConflictError, InputError, Problem
from lifecycle.basics.messages import Message
from lifecycle.exchange import columns
from lifecycle.exchange.job import need
from lifecycle.exchange.retailer import balances
from lifecycle.exchange.tables import cells, limits
from lifecycle.exchange.tables.headings import Column, Columns
from lifecycle.exchange.tables.sheets import Values, open_sheet
from lifecycle.exchange.tables.sources import Source
from lifecycle.office.book import Book, RollBack
from lifecycle.office.moving import comparing, cutting_over
from lifecycle.office.moving.causes import PARTS, OldBill
from lifecycle.office.moving.cutting_over import Balance, CutOverReport
from lifecycle.store.sql import Engine

BILL_COLUMNS = {
    "contract": columns.CONTRACT,
    "from": Column(cells.day, "開始日 使用開始日 使用期間自 期間開始 start"),
    "to": Column(cells.day, "終了日 使用終了日 使用期間至 期間終了 end"),
    "yen": Column.whole("円", "電気料金 請求額 請求金額 金額 amount"),
    "kwh": Column.number("kwh", "使用量 使用電力量"),
    "fuel_unit": Column.number("円 円/kwh", "燃料費調整単価"),
    "basic": Column.number("円", "基本料金 最低料金"),
    "energy": Column.number("円", "電力量料金"),
    "fuel": Column.number("円", "燃料費調整額"),
    "surcharge": Column.number("円", "再エネ賦課金 賦課金"),
}
BALANCE_COLUMNS = {
    "contract": columns.CONTRACT,
    "billed_through": Column(cells.day, "請求済み最終日 請求済最終日"),
    **balances.COLUMNS,
}


def reconcile(book: Book, path: Path) -> comparing.Reconciliation:
    bills: dict[str, list[OldBill]] = defaultdict(list)

    def take(line: int, values: Values) -> None:
        need(values, "contract", "from", "to", "yen")
        start, end, earlier = values["from"], values["to"], bills[values["contract"]]
        if end < start:
            raise InputError(Problem(Message("days_reversed", first=start, last=end), field="to"))
        if same := next((each for each in earlier if (each.start, each.end) == (start, end)), None):
            raise InputError(Problem(Message("old_bill_twice", line=same.line), field="from"))
        kwh, unit = (Decimal(values[name]) if name in values else None for name in ("kwh", "fuel_unit"))
        parts = {name: Decimal(values[name]) for name in PARTS if name in values}
        earlier.append(OldBill(line, start, end, values["yen"], kwh, unit, parts))

    _read(path, BILL_COLUMNS, ("contract", "from", "to", "yen"), take)
    with book.transaction(write=False) as transaction:
        return comparing.compare(transaction, bills)


def cut_over(book: Book, path: Path, *, check: bool, by: str | None) -> CutOverReport:
    """All of the book or none of it. `check` does the same work and rolls it back."""
    if not isinstance(book.bind, Engine):
        raise InputError(Message("import_within"))
    with suppress(RollBack), book.transaction(write=True, alone=True) as transaction:
        report = CutOverReport(transaction.today)
        stated, lines = _balances(path, transaction.today)
        faults = islice(cutting_over.cut_over(transaction, stated, report, by=by), limits.ERRORS)
        if problems := [Problem(f"{id}: {error}", str(path), lines.get(id)) for id, error in faults]:
            raise ConflictError("\n".join([*map(str, problems), Message("still_a_shadow")]))
        if check:
            raise RollBack
        report.is_live = True
    return report


def _balances(path: Path, today: date) -> tuple[dict[str, Balance], dict[str, int]]:
    stated: dict[str, Balance] = {}
    lines: dict[str, int] = {}

    def take(line: int, values: Values) -> None:
        need(values, "contract")
        id = values["contract"]
        if lines.setdefault(id, line) != line:
            raise InputError(Problem(Message("balance_twice", line=lines[id], id=id), field="contract"))
        brought = [columns.fact_from(event) for _, event in balances.events_in(values, today)]
        stated[id] = Balance(values.get("billed_through"), brought)

    # A column of debts under a heading that is not known would be lost, so none may go unread.
    _read(path, BALANCE_COLUMNS, ("contract", "billed_through", "open_yen"), take, read_all=True)
    return stated, lines


def _read(
    path: Path,
    known: Columns,
    needed: tuple[str, ...],
    take: Callable[[int, Values], None],
    *,
    read_all: bool = False,
) -> None:
    """Give `take` each row, and then raise `InputError` with all that was wrong."""
    source, problems, is_empty = Source.of(path), list[Problem](), True
    with open_sheet(source, known) as sheet:
        sheet.require(*needed)
        if read_all and sheet.ignored:
            headings = ", ".join(map(cells.shown, sheet.ignored))
            raise source.fault(Message("columns_unread", headings=headings), sheet.line)
        sheet.may_have_totals = True
        for line, row in sheet.rows:
            try:
                if values := sheet.values(line, row):
                    take(line, values)
                    is_empty = False
            except InputError as error:
                problems += (each._replace(file=source.name, line=line) for each in error.problems)
                if len(problems) >= limits.ERRORS:
                    break
        if problems:
            raise InputError(*problems)
        if is_empty:
            raise source.fault(Message("headings_alone"), sheet.line)
