"""Usage, as totals or half-hours, for the contracts that supplied those days."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import groupby
from typing import NamedTuple

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import ConflictError, InputError, NotFoundError, Problem
from lifecycle.basics.messages import Message
from lifecycle.contract.events.charging.usage import Usage
from lifecycle.contract.events.metered import Span
from lifecycle.exchange import columns, owners
from lifecycle.exchange.grid import grid_xml, half_hours, next_readings
from lifecycle.exchange.grid.reading_periods import days_of
from lifecycle.exchange.grid.runs import Run, Spool
from lifecycle.exchange.job import ImportJob, Work, key_of, need
from lifecycle.exchange.owners import Owner
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.headings import Column
from lifecycle.exchange.tables.sheets import Values
from lifecycle.office.entering import directory
from lifecycle.office.entering.directory import Directory, ListedContract

_BANDS = {"day": "昼間 デイタイム", "living": "生活時間 リビングタイム", "night": "夜間 ナイトタイム",
          "basic": "基本時間", "ev": "EVタイム"}  # fmt: skip
COLUMNS = {
    "contract": columns.CONTRACT,
    "supply_point": columns.SUPPLY_POINT,
    "from": Column(cells.day, "使用開始日 開始日 期間開始 start"),
    "to": Column(cells.day, "使用終了日 終了日 期間終了 end"),
    "kwh": Column.number("kwh", "使用量 使用電力量 電力量 usage"),
    "max_kw": Column.number("kw", "最大需要電力"),
    **{f"kwh_{band}": Column.number("kwh", names) for band, names in _BANDS.items()},
    "bands": Column(columns.nested),
    **half_hours.COLUMNS,
}


class _Total(NamedTuple):
    line: int
    owner: Owner
    fact: Usage


class _Reading(NamedTuple):
    line: int
    contract: str
    fact: Usage

    @property
    def key(self) -> str:
        if half_hours := self.fact.half_hours:
            days = (self.fact.start, self.fact.end)
            return key_of("half_hours", self.contract, *days, half_hours.places, half_hours.counts)
        return self.key_of_text

    @property
    def key_of_text(self) -> str:
        """Half-hours are slow to write out, so they have this key only if an earlier release took them."""
        fact = self.fact
        figures = (fact.kwh, fact.bands, fact.half_hours and fact.half_hours.text, fact.max_kw)
        return key_of("usage", self.contract, fact.start, fact.end, *figures)


def take(job: ImportJob) -> None:
    spool = Spool(job.scratch, job.book.crew)
    job.scratch.execute("CREATE TABLE totals (contract, first, last, line)")
    job.scratch.execute("CREATE INDEX totals_of ON totals (contract)")
    if job.source.form() in ("xml", "zip"):
        for file in grid_xml.files_in(job.source):
            job.source = file
            alone: list[grid_xml.Total] = []
            coming: list[grid_xml.NextReading] = []
            spool.add(file.name, grid_xml.days(job, alone.append, coming.append))
            for totals in job.batches(_dated(job, alone)):
                _take_totals(job, totals)
            for readings in job.batches(coming):
                next_readings.take(job, readings)
    else:
        with job.sheet(COLUMNS) as sheet:
            sheet.require(Owner._fields)
            if half_hours.is_wide(sheet):
                spool.add(job.source.name, half_hours.wide_days(job, sheet))
            elif half_hours.is_long(sheet):
                spool.add(job.source.name, half_hours.long_days(job, sheet))
            else:
                sheet.require("from", "to", ("kwh", "bands", *(f"kwh_{band}" for band in _BANDS)))
                for totals in job.batches(job.rows(sheet, partial(_total, job))):
                    _take_totals(job, totals)
    runs = spool.runs(clash=partial(_clash, job), advance=partial(job.advance, "recording"))
    for batch in job.batches(runs):
        for name, of_one_file in groupby(sorted(batch, key=_file), key=_file):
            job.source = replace(job.source, name=name)
            _take_runs(job, list(of_one_file))


def _file(run: Run) -> str:
    return run.file


def _clash(job: ImportJob, run: Run, day: date) -> None:
    job.source = replace(job.source, name=run.file)
    job.reject(run.line, InputError(Message("day_twice", day=day, whose=max(run.owner))))


def _total(job: ImportJob, line: int, values: Values) -> _Total:
    need(values, "from", "to")
    fields: Values = {
        name: values[name] for name in ("from", "to", "kwh", "bands", "max_kw") if name in values
    }
    if bands := {band: values[f"kwh_{band}"] for band in _BANDS if f"kwh_{band}" in values}:
        fields = columns.without(fields, "kwh") | {"bands": bands}  # a total beside its bands adds nothing
    if "bands" not in fields:
        need(values, "kwh")
    fact = columns.fact_from({"type": "usage", "date": job.transaction.today, **fields})
    assert isinstance(fact, Usage)
    owner = Owner.of(values).checked()
    job.understood(values)
    return _Total(line, owner, fact)


def _dated(job: ImportJob, totals: Sequence[grid_xml.Total]) -> Iterator[_Total]:
    for total in totals:
        known = owners.directory_of(job.transaction, [Owner(supply_point=total.supply_point)])
        next_readings.require_calendar(job, known.by_id)
        try:
            first, last = days_of(job.transaction, total)
            values = {"supply_point": total.supply_point, "from": first, "to": last, "kwh": total.kwh}
            dated = _total(job, total.line, values)
        except InputError as error:
            job.reject(total.line, error)
        else:
            job.note(total.line, Message("total_taken_for", point=total.supply_point, first=first, last=last))
            yield dated


def _suppliers(
    job: ImportJob, known: Directory, owner: Owner, first: date, last: date
) -> list[ListedContract]:
    if last > job.transaction.today:
        raise InputError(Message("usage_after_today", last=last, today=job.transaction.today))
    if owner.contract:
        holder = owners.by_id(known, owner)
        found = [holder] if holder.first_day <= last and first <= holder.last_day else []
    else:
        found = known.supplying(owner.supply_point, first, last)
    if not found:
        who = (
            Message("contract_had_no_supply", id=owner.contract)
            if owner.contract
            else Message("nobody_supplied")
        )
        raise NotFoundError(
            Problem(
                Message("no_supply_between", who=who, first=first, last=last),
                field=owner.supply_point or None,
            )
        )
    return found


def _take_totals(job: ImportJob, totals: Sequence[_Total]) -> None:
    known, readings = owners.directory_of(job.transaction, (total.owner for total in totals)), []
    overlapping = "SELECT line FROM totals WHERE contract = ? AND last >= ? AND first <= ?"
    for line, owner, fact in totals:
        try:
            holder, *others = _suppliers(job, known, owner, fact.start, fact.end)
            if others:
                raise InputError(Message("total_across_contracts", one=holder.id, other=others[0].id))
            span = (holder.id, fact.start.toordinal(), fact.end.toordinal())
            if earlier := job.scratch.execute(overlapping, span).fetchone():
                raise InputError(Message("usage_overlaps", line=earlier[0], id=holder.id))
        except InputError as error:
            job.reject(line, error)
        else:
            job.scratch.execute("INSERT INTO totals VALUES (?, ?, ?, ?)", (*span, line))
            readings.append(_Reading(line, holder.id, fact))
    _record(job, readings)


def _take_runs(job: ImportJob, runs: Sequence[Run]) -> None:
    known = owners.directory_of(job.transaction, (run.owner for run in runs))
    readings: list[_Reading] = []
    for run in runs:
        if job.is_watched:
            days = list(run.half_hours.text)
            job.understood({**run.owner.values(), "from": run.first, "to": run.last, "half_hours": days})
        try:
            readings += _shares(job, known, run)
        except InputError as error:
            job.reject(run.line, error)
    _record(job, readings)


def _shares(job: ImportJob, known: Directory, run: Run) -> Iterator[_Reading]:
    left = run.length
    for holder in _suppliers(job, known, run.owner, run.first, run.last):
        part = run.between(holder.first_day, holder.last_day)
        left -= part.length
        fields = {"date": job.transaction.today, "from": part.first, "to": part.last}
        yield _Reading(run.line, holder.id, Usage.model_validate(fields | {"half_hours": part.half_hours}))
    if left:
        job.note(run.line, Message("days_outside_supply", whose=max(run.owner), count=left))


def _record(job: ImportJob, readings: Sequence[_Reading]) -> None:
    """Usage imported before is left out. If it has since been corrected, only `restore` brings it back."""
    through = directory.keyed_by_text_through(job.transaction)
    choices = [(each.key, each.key_of_text if each.fact.end <= through else "") for each in readings]
    taken = directory.taken(job.transaction, [key for both in choices for key in both if key])
    keys = [earlier if earlier in taken else key for key, earlier in choices]
    numbers: dict[str, int] = {}
    for key, reading in zip(keys, readings, strict=True):
        if key in taken:
            numbers[reading.contract] = min(taken[key], numbers.get(reading.contract, taken[key]))
    since = directory.usage_from(job.transaction, numbers) if numbers else {}
    batch = []
    for key, (line, id, fact) in zip(keys, readings, strict=True):
        if key not in taken or id not in since or _still_holds(fact, since[id]):
            batch.append(Work(line, id, {key: fact}))
        elif job.restore:
            batch.append(Work(line, id, {key_of(key, directory.journal_length(job.transaction, id)): fact}))
        else:
            cause = Message("usage_superseded", id=id)
            job.reject(line, ConflictError(Message("restore_to_go_back", cause=cause)))
    job.record(batch, taken=taken)


def _still_holds(fact: Usage, standing: Sequence[Span]) -> bool:
    """Whether the latest record of each of its days says what it says."""
    for offset in range((fact.end - fact.start).days + 1):
        day = fact.start + offset * DAY
        latest = next((each for each in reversed(standing) if each.start <= day <= each.end), None)
        if not isinstance(latest, Usage):
            return False
        if fact.half_hours and latest.half_hours:
            if fact.half_hours.text[offset] != latest.half_hours.text[(day - latest.start).days]:
                return False
        elif latest.metered() != fact.metered():
            return False
    return True
