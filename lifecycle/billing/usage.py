"""From usage records, which may overlap and correct one another, to the kWh of a period."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import compress

from lifecycle.basics.days import days_in
from lifecycle.basics.money import Exact, round_half_up
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO, times, total
from lifecycle.billing.half_hours import HalfHours
from lifecycle.billing.model import BillHeld, Metered, Period
from lifecycle.terms.timetables import SLOTS, Timetable

ALL_HOURS = ""  # the one band of a tariff that has no timetable
# A record, and the days on which it counts. None means all of its days.
Piece = tuple[Metered, list[date] | None]


def kwh_by_band(
    records: Sequence[Metered], start: date, end: date, timetable: Timetable | None
) -> dict[str, int]:
    """The kWh that are billed: rounded half up, band by band."""
    pieces = _complete(records, start, end)
    if timetable is None:
        return {ALL_HOURS: round_half_up(total([_kwh(*piece) for piece in pieces]))}
    amounts: dict[str, list[Exact]] = {band: [] for band in timetable.bands}
    for piece in pieces:
        for band, kwh in _banded(*piece, timetable):
            amounts[band].append(kwh)
    return {band: round_half_up(total(each)) for band, each in amounts.items()}


def kwh_on_days(
    records: Sequence[Metered], period: Period, timetable: Timetable | None, band: str, days: list[date]
) -> tuple[Exact, bool]:
    """A band's exact kWh on some of the period's days, and whether half-hours gave all of it.

    A total is shared by its days.
    """
    amounts, is_metered = [], True
    for record, counted in _complete(records, period.start, period.end):
        its_days = counted or each_day(record.start, record.end)
        if not (wanted := [day for day in its_days if day in days]):
            continue
        has_half_hours = bool(record.profile or record.packed)
        taken = wanted if has_half_hours else counted
        if timetable is None:
            kwh = _kwh(record, taken)
        else:
            kwh = total(each for name, each in _banded(record, taken, timetable) if name == band)
        amounts.append(kwh if has_half_hours else times(kwh, Fraction(len(wanted), len(its_days))))
        is_metered &= has_half_hours
    return total(amounts), is_metered


def half_hours_used(
    records: Sequence[Metered], period: Period, *, spread_totals: bool
) -> Iterator[tuple[date, Sequence[Decimal | int], int, bool]]:
    """Each day of the period, with 48 figures, what to divide them by to get kWh, and if they were spread.

    An agreed total lies evenly on its half-hours, and with `spread_totals` so does any other.
    """
    for record, days in _complete(records, period.start, period.end):
        its_days = days or each_day(record.start, record.end)
        if packed := record.packed:
            parts = 10**packed.places
            yield from ((day, packed.day((day - record.start).days), parts, False) for day in its_days)
        elif record.profile:
            yield from ((day, record.profile, 1, False) for day in its_days)
        elif record.agreed or spread_totals:
            whole = record.kwh if record.kwh is not None else sum((record.bands or {}).values(), ZERO)
            slots = SLOTS * days_in(record.start, record.end)
            yield from ((day, [whole] * SLOTS, slots, True) for day in its_days)
        else:
            span = wording.days(record.start, record.end)
            raise BillHeld(
                "missing_usage", f"{span} の使用量は合計値だけです。このプランには30分値が必要です。"
            )


def peak_kw(records: Sequence[Metered], start: date, end: date) -> Decimal | None:
    """The highest demand that the records show from `start` to `end`, even if days are missing."""
    pieces, _, _ = _resolve(records, start, end)
    peaks = (_peak(*piece) for piece in pieces)
    return max((peak for peak in peaks if peak is not None), default=None)


def _complete(records: Sequence[Metered], start: date, end: date) -> list[Piece]:
    pieces, missing, clashing = _resolve(records, start, end)
    if not (missing or clashing):
        return pieces
    causes = [f"{wording.runs(missing)} の使用量が届いていません。"] if missing else []
    for record in reversed(clashing):
        straddles = record.start < start or record.end > end
        fault = f"算定期間（{start}〜{end}）の外にまたがって" if straddles else "後の記録と一部だけ重なって"
        span = wording.days(record.start, record.end)
        causes.append(f"{span} の使用量は合計値のため日ごとに分けられず、{fault}います。")
    raise BillHeld("usage_conflict" if clashing else "missing_usage", "".join(causes))


def _resolve(
    records: Sequence[Metered], start: date, end: date
) -> tuple[list[Piece], list[date], list[Metered]]:
    """Give each day to the latest record that has it.

    Also gives the days that none has, and the totals that this would cut in two.
    """
    if records and records[-1].start == start and records[-1].end == end:
        return [(records[-1], None)], [], []
    pieces: list[Piece] = []
    clashing = []
    open_days = each_day(start, end)
    for record in reversed(records):
        if record.end < start or record.start > end:
            continue
        its_days = [day for day in open_days if record.start <= day <= record.end]
        if not its_days:
            continue
        open_days = [day for day in open_days if not record.start <= day <= record.end]
        if len(its_days) == days_in(record.start, record.end):
            pieces.append((record, None))
        elif record.agreed or record.profile or record.packed:
            pieces.append((record, its_days))
        else:
            clashing.append(record)
    return pieces, open_days, clashing


def each_day(start: date, end: date) -> list[date]:
    return list(map(date.fromordinal, range(start.toordinal(), end.toordinal() + 1)))


def _counts(record: Metered, packed: HalfHours, days: list[date] | None) -> Sequence[int]:
    if days is None:
        return packed.counts
    return [count for day in days for count in packed.day((day - record.start).days)]


def _kwh(record: Metered, days: list[date] | None) -> Exact:
    if record.kwh is not None:
        whole = record.kwh
    elif record.bands is not None:
        whole = sum(record.bands.values(), ZERO)
    elif record.packed:
        return record.packed.kwh(sum(_counts(record, record.packed, days)))
    else:
        return sum(record.profile or (), ZERO) * (len(days) if days else days_in(record.start, record.end))
    return whole if days is None else times(whole, Fraction(len(days), days_in(record.start, record.end)))


def _banded(record: Metered, days: list[date] | None, timetable: Timetable) -> Iterator[tuple[str, Exact]]:
    if packed := record.packed:
        counts = _counts(record, packed, days)
        for band, is_in in timetable.masks(tuple(days or each_day(record.start, record.end))).items():
            yield band, packed.kwh(sum(compress(counts, is_in)))
    elif record.profile:
        for day in days or each_day(record.start, record.end):
            for band, slots in timetable.slots_on(day).items():
                yield band, sum([record.profile[slot] for slot in slots], ZERO)
    elif record.bands is not None and record.bands.keys() == timetable.bands.keys():
        yield from record.bands.items() if days is None else _spread(record, days, timetable)
    elif record.bands is None and record.agreed:
        yield from _spread(record, days, timetable)
    else:
        given = f"時間帯 {'、'.join(record.bands)} の値" if record.bands else "合計値だけ"
        raise BillHeld(
            "usage_conflict" if record.bands else "missing_usage",
            f"{wording.days(record.start, record.end)} の使用量は{given}です。"
            f"このプランには、30分値か、時間帯 {'、'.join(timetable.bands)} ごとの使用量が必要です。",
        )


def _spread(record: Metered, days: list[date] | None, timetable: Timetable) -> Iterator[tuple[str, Exact]]:
    """An agreed amount lies evenly on its half-hours: those of its band, if it was agreed by band."""
    all_days = each_day(record.start, record.end)
    in_record, counted = _slot_counts(all_days, timetable), _slot_counts(days or all_days, timetable)
    for band in timetable.bands:
        if record.bands is None:
            yield band, times(record.kwh or ZERO, Fraction(counted[band], SLOTS * len(all_days)))
        elif in_record[band]:
            yield band, times(record.bands[band], Fraction(counted[band], in_record[band]))
        else:  # agreed for a band that these days do not have, and still owed
            yield band, times(record.bands[band], Fraction(len(days or all_days), len(all_days)))


def _slot_counts(days: list[date], timetable: Timetable) -> dict[str, int]:
    counts: dict[str, int] = defaultdict(int)
    for day in days:
        for band, slots in timetable.slots_on(day).items():
            counts[band] += len(slots)
    return counts


def _peak(record: Metered, days: list[date] | None) -> Decimal | None:
    # Where only some days of a half-hourly record count, its stated peak may lie in the others.
    if record.max_kw is not None and not (record.packed and days):
        return record.max_kw
    if packed := record.packed:
        return packed.kwh(2 * (max(_counts(record, packed, days)) if days else packed.largest))
    return 2 * max(record.profile) if record.profile else None
