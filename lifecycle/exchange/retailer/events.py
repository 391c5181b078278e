"""Events of any type, one to a row, recorded in the order of the file."""

from collections.abc import Iterable
from functools import partial
from itertools import groupby
from typing import NamedTuple

from lifecycle.basics.errors import InputError
from lifecycle.contract.core.facts import BaseFact, Opening
from lifecycle.exchange import columns, owners
from lifecycle.exchange.columns import nested
from lifecycle.exchange.job import ImportJob, Work, batches, need
from lifecycle.exchange.owners import Owner
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.sheets import Column, Values
from lifecycle.office.entering import directory

_TYPES = cells.choice(
    apply="申込 申込み",
    adopt="引継ぎ",
    accept="承諾",
    reject="お断り",
    withdraw="取下げ",
    matched="マッチング",
    change_plan="プラン変更",
    change_capacity="容量変更",
    change_details="登録内容変更",
    add_option="オプション追加",
    remove_option="オプション解除",
    usage="使用量",
    invoice="請求",
    payment="入金",
    cancel="解約",
    switch_out="他社切替",
)
COLUMNS = {
    "contract": columns.CONTRACT,
    "supply_point": columns.SUPPLY_POINT,
    "date": Column(cells.day, "日付 発生日 受付日"),
    "type": Column(_TYPES, "種別 区分 イベント event"),
    "pack": columns.PACK,
    "ref": columns.REF,
    "note": columns.NOTE,
    **columns.APPLICATION,
    **columns.CUSTOMER,
    "yen": columns.YEN,
    "method": Column(columns.METHOD, "入金方法"),
    "invoice": Column(cells.identifier, "請求番号"),
    "due": Column(cells.day, "支払期日"),
    "end": Column(cells.day, "供給最終日"),
    "new_start": Column(cells.day, "切替日"),
    "reason": Column(cells.word, "理由"),
    "from": Column(cells.day, "使用開始日"),
    # The last day of some usage, or the new home in a move.
    "to": Column(lambda cell: nested(cell) if cell.startswith("{") else cells.day(cell), "使用終了日"),
    "kwh": Column(cells.number("kwh"), "使用量"),
    "month": Column(cells.month),
    "notice": Column(cells.code),
    **dict.fromkeys(("start", "sent", "since", "effective", "until"), Column(cells.day)),
    **dict.fromkeys(("days", "bills"), Column(cells.whole())),
    **dict.fromkeys(("max_kw", "share", "error_percent"), Column(cells.number())),
    **dict.fromkeys(("meter_exchange", "final", "large"), Column(cells.flag)),
    **dict.fromkeys(("payment", "fact"), Column(cells.identifier)),
    **dict.fromkeys(
        ("option", "service", "kind", "cause", "how", "adjustment", "document", "tax"), Column(cells.word)
    ),
    **dict.fromkeys(
        ("bands", "profile", "half_hours", "loads", "parts", "changes", "instead"), Column(nested)
    ),
}


class _Row(NamedTuple):
    line: int
    owner: Owner
    key: str
    fact: BaseFact
    pack: str | None


def take(job: ImportJob) -> None:
    with job.sheet(COLUMNS) as sheet:
        sheet.require(("contract", "supply_point"), "date", "type")
        for batch in batches(job.rows(sheet, partial(_row, job))):
            # A contract must be in the book before the rows after its opening can be matched to it.
            for _, rows in groupby(batch, key=lambda row: bool(row.owner.contract)):
                _take_rows(job, rows)


def _row(job: ImportJob, line: int, values: Values) -> _Row:
    need(values, "date", "type")
    owner, opens = Owner.of(values).checked(), values["type"] in ("apply", "adopt")
    if opens:
        need(values, "contract", "pack")
    fact = columns.fact_from(
        columns.without(values, "contract", "pack", *(() if opens else ["supply_point"]))
    )
    job.understood(values)
    key = job.counted_key("event", columns.without(values, "note"))
    return _Row(line, owner, key, fact, values.get("pack"))


def _take_rows(job: ImportJob, group: Iterable[_Row]) -> None:
    rows = list(group)
    taken = directory.taken(job.transaction, [row.key for row in rows])
    known = owners.directory_of(job.transaction, (row.owner for row in rows if row.owner.supply_point))
    batch = []
    for line, owner, key, fact, pack in rows:
        needs_no_search = owner.contract and (owner.contract not in known.by_id or isinstance(fact, Opening))
        try:
            id = (
                owner.contract
                if key in taken or needs_no_search
                else owners.on_day(known, owner, fact.date).id
            )
        except InputError as error:
            job.reject(line, error)
        else:
            batch.append(Work(line, id, {key: fact}, pack))
    job.record(batch, taken=taken)
