"""Market figures: their charts, and entering or withdrawing one."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple
from unicodedata import normalize

from fastapi import HTTPException, Response

from lifecycle.api.results import FigureInDoubt
from lifecycle.basics.days import month_start
from lifecycle.basics.grid import AREA_NAMES, SPOT_AREAS
from lifecycle.web.console import forms
from lifecycle.web.console.charts import Chart, chart
from lifecycle.web.console.context import Reader, Writer, router
from lifecycle.web.console.jobs import Done, Job, Report

pages = router()
ROWS = 24
MARKETS = {"any": "全エリア共通", "system": "システムプライス"} | {a: AREA_NAMES[a] for a in SPOT_AREAS}
_ANSWERED = "保留中の請求や訂正は、次の日次処理で計算します。"


class Kind(NamedTuple):
    """`table` is its name in a scenario's `market`. The `keys` lead from there to the `values`."""

    title: str
    table: str
    keys: dict[str, str]
    values: dict[str, str]


_OF_A_FORMULA = {"pack": "約款", "name": "算式の名前", "month": "請求月"}
_UNIT = {"per_kwh": "単価（円/kWh）", "block": "最低料金分（円）"}
_PER_KWH = {"": "単価（円/kWh）"}
KINDS = {
    "fuel": Kind(
        "燃料価格",
        "fuel",
        {"month": "3か月の最初の月"},
        {"crude": "原油（円/kl）", "lng": "LNG（円/t）", "coal": "石炭（円/t）"},
    ),
    "jepx_average": Kind("JEPXの月平均", "jepx_average", {"month": "月", "market": "エリア"}, _PER_KWH),
    "subsidy_by_use": Kind("国の支援（使用月別）", "subsidy_by_use", {"month": "使用月"}, _PER_KWH),
    "subsidy": Kind("国の支援（請求月別）", "subsidy", {"month": "請求月"}, _PER_KWH),
    "surcharge": Kind("再エネ賦課金", "surcharge", {"year": "年度"}, _PER_KWH),
    "fuel_unit": Kind("燃料費調整の公表単価", "fuel_units", _OF_A_FORMULA, _UNIT),
    "island_unit": Kind("離島調整の公表単価", "island_units", _OF_A_FORMULA, _UNIT),
    "true_up": Kind(
        "容量拠出金の精算",
        "true_ups",
        {"pack": "約款", "month": "請求月"},
        {"per_kw": "1kWあたり（円）", "per_month": "1か月あたり（円）"},
    ),
    "area_figure": Kind(
        "エリア別の設定値",
        "area_figures",
        {"pack": "約款", "area": "エリア", "month": "月", "name": "設定の名前"},
        {"": "値"},
    ),
}
SETTING = Kind("約款の設定値", "", {"pack": "約款", "name": "設定の名前"}, {"": "値"})


@pages.get("/market")
def market(context: Reader, kind: str = "fuel", month: str = "", year: str = "") -> Response:
    office, kinds = context.office, KINDS | {"setting": SETTING}
    if kind not in kinds:
        raise HTTPException(404)
    figures, packs = office.figures.current(), office.deployment.pack_names()
    entered = {key: [*map(Decimal, e.split())] for key, e in figures.items() if key.startswith(f"{kind}/")}
    today = office.today()
    nearest = sorted(entered, key=lambda key: abs(_month_of(key) - today))[:ROWS]
    return context.page(
        "market",
        kinds=kinds,
        kind=kind,
        typed={"month": month, "year": year},
        choices={
            "pack": {e: office.packs.terms(e).title for e in packs},
            "market": MARKETS,
            "area": AREA_NAMES,
        },
        entered={key: entered[key] for key in sorted(nearest, key=_month_of, reverse=True)},
        settings={pack: office.packs.settings(pack) for pack in packs} if kind == "setting" else {},
        fuel=_fuel_chart(figures, today),
        spot=_spot_chart(figures, today),
    )


def _month_of(key: str) -> date:
    """A key ends in a day, a month or a fiscal year."""
    return date.fromisoformat(f"{key.rpartition('/')[2]}-04"[:7] + "-01")


def _lines(series: Mapping[str, Mapping[date, Decimal]], today: date) -> Chart:
    last = max((month for each in series.values() for month in each if month <= today), default=today)
    return chart([month_start(last, n) for n in range(-11, 1)], series, side_by_side=False)


def _fuel_chart(figures: Mapping[str, str], today: date) -> Chart:
    prices = {_month_of(key): value.split() for key, value in figures.items() if key.startswith("fuel/")}
    names = KINDS["fuel"].values.values()
    return _lines(
        {name: {m: Decimal(e[n]) for m, e in prices.items()} for n, name in enumerate(names)}, today
    )


@lru_cache(maxsize=4096)
def _average(prices: str) -> Decimal:
    return sum(map(Decimal, prices.split()), Decimal()) / len(prices.split())


def _spot_chart(figures: Mapping[str, str], today: date) -> Chart:
    days: dict[date, list[Decimal]] = defaultdict(list)
    averages = {}
    for key, value in figures.items():
        place = key.rpartition("/")[0]
        if place == "jepx_day/system":
            days[_month_of(key)].append(_average(value))
        elif place in ("jepx_average", "jepx_average/system"):
            averages[_month_of(key)] = Decimal(value)
    published = {month: round(sum(each, Decimal()) / len(each), 2) for month, each in days.items()}
    return _lines({"システムプライス（円/kWh）": published, "入力した月平均": averages}, today)


@pages.post("/market/withdraw")
def withdraw(context: Writer) -> Response:
    figures, key = context.office.figures, context.form.get("key", "")
    kind = key.partition("/")[0]
    path = f"/market?kind={kind}" if kind in KINDS else "/market"

    def work(job: Job) -> Done:
        figures.withdraw(key)
        return Done(f"単価を取り下げました。{_ANSWERED}", path)

    return context.start("単価の取下げ", work, back=path)


@pages.post("/market/setting")
def change_setting(context: Writer) -> Response:
    office, since, path = context.office, context.day("since"), "/market?kind=setting"
    pack, name, value = (_typed(context.form, each) for each in ("pack", "name", "value"))

    def work(job: Job) -> Done:
        day = office.set_setting(pack, name, forms.figure(value), since=since)
        return Done(f"{name} を{'' if day == date.min else f' {day} から'}設定しました。{_ANSWERED}", path)

    return context.start("設定値の登録", work, back=path)


@pages.post("/market/{kind}")
def enter(context: Writer, kind: str) -> Response:
    if kind not in KINDS:
        raise HTTPException(404)
    office, typed, path = context.office, context.form, f"/market?kind={kind}"
    values = {name: forms.figure(_typed(typed, name or "value")) for name in KINDS[kind].values}
    written: Any = values[""] if "" in values else {name: each for name, each in values.items() if each}
    for key in reversed(KINDS[kind].keys):
        written = {_typed(typed, key): written}

    def work(job: Job) -> Done | Report:
        try:
            changed = office.enter_market({KINDS[kind].table: written}, force="force" in typed)
        except FigureInDoubt as error:
            return Report("doubt", {"doubt": error.japanese, "kind": kind, "typed": typed})
        return Done(
            f"{KINDS[kind].title}を登録しました。{_ANSWERED}" if changed else "同じ値が登録済みです。", path
        )

    return context.start("単価の登録", work, back=path)


def _typed(form: Mapping[str, str], name: str) -> str:
    return normalize("NFKC", form.get(name, "")).strip()
