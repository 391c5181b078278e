"""Market figures, JEPX's spot prices and the grid operator's reading calendar."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from lifecycle.basics.days import day_of_month
from lifecycle.basics.errors import InputError, KeyPath, Problem, problems_in
from lifecycle.basics.grid import AREA_NAMES, AREAS
from lifecycle.basics.messages import Message
from lifecycle.basics.toml import find_key, read_toml
from lifecycle.basics.yaml_files import read_yaml
from lifecycle.exchange import columns
from lifecycle.exchange.grid import half_hours
from lifecycle.exchange.job import Fault, ImportJob, need
from lifecycle.exchange.retailer.names import Names
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.headings import Column
from lifecycle.exchange.tables.sheets import Sheet, Values, open_sheet
from lifecycle.office.setup.figures import enter_figures, for_nothing, in_doubt
from lifecycle.terms.market import MarketInput, jepx_figures

MAX_READING_SHIFT = 15  # days from the nominal one. Any more, and it may be the next month's reading
Figures = Mapping[str, str]
_PER_KWH = "円 円/kwh"
MARKET_COLUMNS = {
    "month": Column(cells.month, "年月 月"),
    "crude": Column.number("円 円/kl", "原油 原油価格"),
    "lng": Column.number("円 円/t", "LNG価格"),
    "coal": Column.number("円 円/t", "石炭 石炭価格"),
    "jepx_average": Column.number(_PER_KWH, "JEPX平均 市場価格平均"),
    "market": Column(cells.choice(system="システム システムプライス", **AREA_NAMES), "市場 エリア area"),
    "subsidy": Column.number(_PER_KWH, "補助単価 値引き単価"),
    "subsidy_by_use": Column.number(_PER_KWH, "使用月の補助単価 使用月の値引き単価"),
    "fiscal_year": Column.whole("年度", "年度"),
    "surcharge": Column.number(_PER_KWH, "再エネ賦課金 賦課金単価"),
    "pack": columns.PACK,
    "formula": Column(cells.word, "算式"),
    "fuel_unit": Column.number(_PER_KWH, "燃料費調整単価"),
    "fuel_block": Column.number("円 円/月", "最低料金の燃料費調整額"),
    "island_unit": Column.number(_PER_KWH, "離島調整単価"),
    "island_block": Column.number("円 円/月", "最低料金の離島調整額"),
    "setting": Column(cells.word, "設定 設定名"),
    "area_figure": Column.number(_PER_KWH, "エリア別単価 エリア別の値"),
    "true_up_per_kw": Column.number("円 円/kw"),
    "true_up_per_month": Column.number("円 円/月"),
}
CALENDAR_COLUMNS = {
    "area": columns.AREA,
    "reading_day": Column.whole("日", "基準検針日 基準日"),
    "date": Column(cells.day, "検針日 実検針日 日付"),
    "month": Column(cells.month, "検針月 年月"),
}
JEPX_COLUMNS = {
    "受渡日": Column(cells.day, "年月日"),
    "時刻コード": Column(lambda cell: half_hours.slot(cell) + 1),
    **{
        name: Column.number(_PER_KWH)
        for name in ("システムプライス", *(f"エリアプライス{a}" for a in AREA_NAMES.values()))
    },
}


def take_market(job: ImportJob) -> None:
    path = Path(job.source.name)
    if path.suffix.lower() == ".toml":
        _enter(job, _written(read_toml(path), lambda key: (str(path), find_key(path, key)[1])))
    elif path.suffix.lower() in (".yaml", ".yml"):
        documents = read_yaml(path)
        if len(documents) != 1:
            raise job.source.fault(Message("several_documents", count=len(documents)))
        _enter(job, _written(documents[0].value, documents[0].locate))
    else:
        with job.sheet(MARKET_COLUMNS) as sheet:
            sheet.require(("month", "fiscal_year"))
            names = Names(job.transaction)
            _enter(job, *_gathered(job, sheet, lambda values: _written(_market_row(names, values))))


def take_calendar(job: ImportJob) -> None:
    with job.sheet(CALENDAR_COLUMNS) as sheet:
        sheet.require("area", "reading_day", "date")
        _enter(job, *_gathered(job, sheet, _reading))


def take_jepx(job: ImportJob) -> None:
    days: dict[str, int] = {}
    with open_sheet(job.source, JEPX_COLUMNS) as sheet:  # its columns of volumes call for no note
        sheet.require("受渡日", "時刻コード")
        figures = jepx_figures(_spot_rows(job, sheet, days), file=job.source.name)
    if short := sorted(days.keys() - {key.rpartition("/")[2] for key in figures}):
        job.note(sheet.line, Message("short_days", days=", ".join(short[:31])))
    _enter(job, figures, {key: days[key.rpartition("/")[2]] for key in figures})


def _spot_rows(job: ImportJob, sheet: Sheet, days: dict[str, int]) -> Iterator[Sequence[str]]:
    """The file as JEPX itself writes it, with each row on the line that it had. Notes each day's first."""
    yield from [()] * (sheet.line - 1)
    yield list(sheet.places)
    last = sheet.line
    for line, values in job.rows(sheet, _spot_row):
        yield from [()] * (line - last - 1)
        yield [str(values.get(name, "")) for name in sheet.places]
        days.setdefault(str(values["受渡日"]), line)
        last = line


def _spot_row(line: int, values: Values) -> tuple[int, Values]:
    need(values, "受渡日", "時刻コード")
    return line, values


def _written(
    market: Any, locate: Callable[[KeyPath], tuple[str | None, int | None]] = lambda key: (None, None)
) -> Figures:
    """It may stand under `market`, as it does in a scenario."""
    under = ["market"] if isinstance(market, dict) and list(market) == ["market"] else []
    market = market["market"] if under else market
    if not isinstance(market, dict):
        raise InputError(Problem(Message("figures_not_a_mapping"), *locate(under)))
    try:
        return MarketInput.model_validate(market).figures()
    except ValidationError as error:
        raise InputError(*problems_in(error, lambda key: locate([*under, *key]), within=market)) from None


def _market_row(names: Names, values: Values) -> Values:
    names.to_ids(values)
    market: Values = {}

    def has(*names: str, needs: Sequence[str]) -> bool:
        if found := any(name in values for name in names):
            need(values, *needs)
        return found

    month = values.get("month")
    if has("crude", "lng", "coal", needs=("month", "crude", "lng", "coal")):
        market["fuel"] = {month: {name: values[name] for name in ("crude", "lng", "coal")}}
    if has("jepx_average", needs=["month"]):
        market["jepx_average"] = {month: {values.get("market", "any"): values["jepx_average"]}}
    for kind in ("subsidy", "subsidy_by_use"):
        if has(kind, needs=["month"]):
            market[kind] = {month: values[kind]}
    if has("setting", "area_figure", needs=("month", "pack", "market", "setting", "area_figure")):
        by_month = {month: {values["setting"]: values["area_figure"]}}
        market["area_figures"] = {values["pack"]: {values["market"]: by_month}}
    if has("surcharge", needs=["fiscal_year"]):
        market["surcharge"] = {values["fiscal_year"]: values["surcharge"]}
    for kind in ("fuel", "island"):
        if has(f"{kind}_unit", f"{kind}_block", needs=("month", "pack", "formula", f"{kind}_unit")):
            unit = {"per_kwh": values[f"{kind}_unit"], "block": values.get(f"{kind}_block")}
            market[f"{kind}_units"] = {values["pack"]: {values["formula"]: {month: unit}}}
    if has(*(parts := ("true_up_per_kw", "true_up_per_month")), needs=("month", "pack", *parts)):
        true_up = {name.removeprefix("true_up_"): values[name] for name in parts}
        market["true_ups"] = {values["pack"]: {month: true_up}}
    return market


def _reading(values: Values) -> Figures:
    need(values, "area", "reading_day", "date")
    area, nominal, day = values["area"], values["reading_day"], values["date"]
    if area not in AREAS:
        raise InputError(
            Problem(Message("not_an_area", cell=cells.shown(area), areas=", ".join(AREAS)), field="area")
        )
    if not 1 <= nominal <= 31:
        raise InputError(Problem(Message("not_a_day_of_month", number=nominal), field="reading_day"))
    month = values.get("month", f"{day:%Y-%m}")
    if abs(day - day_of_month(date.fromisoformat(f"{month}-01"), nominal)).days > MAX_READING_SHIFT:
        cause = Message("reading_strays", day=day, most=MAX_READING_SHIFT, nominal=nominal, month=month)
        raise InputError(Problem(cause, field="date"))
    return {f"reading/{area}/{nominal}/{month}": day.isoformat()}


def _gathered(
    job: ImportJob, sheet: Sheet, figures_in: Callable[[Values], Figures]
) -> tuple[Figures, dict[str, int]]:
    """With the line of each."""
    figures: dict[str, str] = {}
    lines: dict[str, int] = {}

    def add(line: int, values: Values) -> Figures:
        found = figures_in(values)
        if clash := next((key for key, value in found.items() if figures.get(key, value) != value), None):
            raise InputError(Message("figure_twice", key=clash))
        lines.update(dict.fromkeys(found, line))
        return found

    for found in job.rows(sheet, add):
        figures |= found
    return figures, lines


def _enter(job: ImportJob, figures: Figures, lines: Mapping[str, int] | None = None) -> None:
    if not figures and not job.report.errors:
        raise job.source.fault(Message("no_figures_in_file"))
    for key in sorted(figures):
        job.understood({"figure": key, "value": figures[key]})
    unknown = for_nothing(job.transaction, figures)
    refused = ({} if job.force else in_doubt(job.transaction, figures)) | unknown
    for key, cause in refused.items():
        problem = Problem(cause, job.source.name, (lines or {}).get(key), key if key in unknown else None)
        job.report.errors.append(Fault(problem, "unusable" if key in unknown else "implausible"))
    good = {key: value for key, value in figures.items() if key not in refused}
    job.report.new = enter_figures(job.transaction, good)
    job.report.repeated = len(good) - job.report.new
