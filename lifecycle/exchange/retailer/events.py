"""Events of any type, one to a row, recorded in the order of the file."""

from collections.abc import Iterable
from functools import partial
from itertools import groupby
from typing import NamedTuple

from lifecycle.basics.errors import InputError
from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.opening import Opening
from lifecycle.exchange import columns, owners
from lifecycle.exchange.columns import nested
from lifecycle.exchange.job import ImportJob, Work, key_of, need, without_zeros
from lifecycle.exchange.owners import Owner
from lifecycle.exchange.retailer.names import Names
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.headings import Column
from lifecycle.exchange.tables.sheets import Values
from lifecycle.office.entering.directory import Directory
from lifecycle.office.entering.recording import concerns_others
from lifecycle.office.reports import views
from lifecycle.store.holding import NeedsTheLock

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
    **columns.WHOSE,
    "yen": columns.YEN,
    "method": Column(columns.METHOD, "入金方法"),
    "invoice": Column(cells.identifier, "請求番号"),
    "due": Column(cells.day, "支払期日"),
    "old_number": Column(cells.identifier, "旧請求番号"),
    "end": Column(cells.day, "供給最終日"),
    "new_start": Column(cells.day, "切替日"),
    "reason": Column(cells.word, "理由"),
    "from": Column(cells.day, "使用開始日"),
    # The last day of some usage, or the new home in a move.
    "to": Column(lambda cell: nested(cell) if cell.startswith("{") else cells.day(cell), "使用終了日"),
    "kwh": Column.number("kwh", "使用量"),
    "period": Column(cells.day),
    **dict.fromkeys(("month", "first_month"), Column(cells.month)),
    "along_with": Column(lambda cell: cells.words(cell.strip("[]"))),
    "notice": Column(cells.code),
    **dict.fromkeys(("start", "sent", "since", "effective", "until", "reading"), Column(cells.day)),
    **dict.fromkeys(("days", "bills"), Column(cells.whole())),
    "max_kw": Column.number("kw"),
    "share": Column(cells.share),
    "error_percent": Column.number("%"),
    **dict.fromkeys(("meter_exchange", "final", "large"), Column(cells.flag)),
    **dict.fromkeys(("payment", "fact", "moved_from"), Column(cells.identifier)),
    **dict.fromkeys(
        ("option", "service", "kind", "cause", "how", "adjustment", "document", "extra", "tax"),
        Column(cells.word),
    ),
    **dict.fromkeys(
        ("bands", "profile", "half_hours", "loads", "parts", "changes", "invoices", "instead"), Column(nested)
    ),
}


class _Row(NamedTuple):
    line: int
    owner: Owner
    key: str
    fact: BaseFact
    pack: str | None
    other_keys: list[str]


def take(job: ImportJob) -> None:
    with job.sheet(COLUMNS) as sheet:
        sheet.require(("contract", "supply_point"), "date", "type")
        for batch in job.batches(job.rows(sheet, partial(_row, job, Names(job.transaction), {}))):
            # A contract must be in the book before the rows after its opening can be matched to it.
            for _, rows in groupby(batch, key=lambda row: bool(row.owner.contract)):
                _take_rows(job, rows)


def _row(job: ImportJob, names: Names, opened: dict[str, str], line: int, values: Values) -> _Row:
    """`opened` has the pack of each contract that this file opens, which may not be in the book yet."""
    need(values, "date", "type")
    owner, opens = Owner.of(values).checked(), values["type"] in ("apply", "adopt")
    if opens:
        need(values, "contract", "pack")
    names.to_ids(values, lambda: _packs_of(job, opened, owner))
    if opens:
        opened[owner.contract] = values["pack"]
    fact = columns.fact_from(
        columns.without(values, "contract", "pack", *(() if opens else ["supply_point"]))
    )
    job.understood(values)
    identity = columns.without(values, "note")
    times = job.times_seen("event", identity)
    others = without_zeros(identity, "contract", "ref", "invoice", "phone")
    key, *other_keys = (key_of("event", each, times) for each in (identity, *others))
    return _Row(line, owner, key, fact, values.get("pack"), other_keys)


def _packs_of(job: ImportJob, opened: dict[str, str], owner: Owner) -> set[str]:
    if owner.contract in opened:
        return {opened[owner.contract]}
    job.require_recorded(("contract", owner.contract))  # it may be the new home of a move
    known = owners.directory_of(job.transaction, [owner])
    holders = [owners.by_id(known, owner)] if owner.contract else known.at_point[owner.supply_point]
    return {views.find(job.transaction, each.id).pack for each in holders} or set(opened.values())


def _take_rows(job: ImportJob, group: Iterable[_Row]) -> None:
    rows = list(group)
    taken = job.taken({row.key: row.other_keys for row in rows})
    known = owners.directory_of(job.transaction, (row.owner for row in rows if row.owner.supply_point))
    batch = []
    for line, owner, key, fact, pack, _ in rows:
        if not owner.contract:
            _require_recorded(job, known, owner.supply_point)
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


def _require_recorded(job: ImportJob, known: Directory, point: str) -> None:
    """Earlier rows may have changed whose the point is, unless only one contract was ever there."""
    there = [each.id for each in known.at_point[point]]
    if len(there) > 1 and any(map(concerns_others, job.unrecorded(there))):
        raise NeedsTheLock
    job.require_recorded(("point", point), but_by=there)
