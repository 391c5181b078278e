"""Each recipe of the docs is a pack and a scenario: it gives its total, and customers are told of it."""

import re
from datetime import date
from pathlib import Path

import pytest

from lifecycle import Deployment
from lifecycle.contract.events import parse_fact
from lifecycle.scenarios.checking import check
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.scenarios.playing import InMemory, rulebook_of
from tests.letters.support import render

PAGE = (Path(__file__).parents[2] / "docs" / "recipes.md").read_text(encoding="utf-8")
PREAMBLE, *SECTIONS = PAGE.split("\n### ")
RECIPES = {section.partition("\n")[0]: section for section in SECTIONS}
DISCLOSED = {
    "Each half-hour at its JEPX price": [
        "電源料金により、料金は毎月変動します。単価は30分ごとに変わり、上限はありません。",
        "その30分のJEPX東京エリアプライス（税抜）",
        "(1 − 損失率0.069)で割る、次に消費税を加える",
    ],
    "Half-hours with a cap, a base and a share": [
        "25円の上限があります",
        "16.50円を差し引く、次に0.5を乗じる",
    ],
    "Thresholds on a capped average": ["料金は毎月変動します", "13円を上回る分または7円を下回る分（還元）"],
    "An average from the 21st to the 20th, divided for loss": [
        "2か月前の21日から1か月前の20日まで",
        "銭未満",
    ],
    "An average over three months": ["4か月前から2か月前までの3か月間"],
    "A figure that differs by area and month": ["託送料金相当額", "1kWhにつき7円"],
    "A percentage off chosen lines, with a cap": ["基本料金と電力量料金の合計の8%（3,300円を上限とする）"],
    "A discount once a year": ["12か月ごと（12か月目、24か月目など）の料金から、777円"],
    "A basic charge by the day": ["1日あたり、30A 38.80円"],
    "A basic charge with a flat block of kWh": ["定額料金", "最初の400kWhまで 9,000円", "10Aにつき 300円"],
    "A monthly minimum tested after the fuel adjustment": [
        "燃料費調整額・国の支援による値引きの合計がこれを"
    ],
    "Proration over the calendar month": ["ご使用日数 ÷ ご使用の初日が属する月の暦日数"],
    "Proration over 30 days, from 5 days' difference": ["÷ 30日", "差が5日未満のときは、日割りをしません"],
    "Seasons by day of use": ["ご使用日が属する季節"],
    "New prices from each customer's reading day": ["実施日以降に始まる最初の算定期間から"],
    "A fee on each posted invoice": ["◇ 請求書郵送手数料：郵送する請求書1通につき220円（税込）\n"],
    "A term that ends on 31 March": ["開始日から、その日が属する年度の3月31日まで"],
}


def scenario_of(title, folder):
    blocks = re.findall(
        r"^```\w+ (\S+)\n(.*?)^```", PREAMBLE + RECIPES[title], flags=re.DOTALL | re.MULTILINE
    )
    for name, text in blocks:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    [scenario] = ScenarioReader(Deployment(folder=folder)).read(folder / "scenarios" / "mine.yaml")
    return scenario


@pytest.mark.parametrize("title", RECIPES)
def test_a_recipe_gives_the_total_worked_by_hand(title, tmp_path):
    scenario = scenario_of(title, tmp_path)
    assert scenario.expect and check(scenario) is None


@pytest.mark.parametrize("title", RECIPES)
def test_the_notice_before_a_contract_words_the_recipe(title, tmp_path):
    scenario, day = scenario_of(title, tmp_path), date(2025, 7, 1)
    stage = InMemory(rulebook_of(scenario))
    asked = {"plan": "home", "amperes": 30, "reading_day": 10, "options": list(scenario.pack.on(day).options)}
    stage.record(parse_fact({"date": day, "type": "apply", **asked}), day)
    [notice] = [each for each in stage.effects if getattr(each, "kind", None) == "pre_contract"]
    body = render(notice, [], stage.rules).body
    assert [phrase for phrase in DISCLOSED[title] if phrase not in body] == []
