import pytest

from lifecycle.billing.describe import describe_prices
from lifecycle.billing.model import Capacity
from tests.billing.support import own_prices, revised, rulebook


def described(rules, plan, *, area=None, options=(), prices=None, **more):
    version = rules.pack.versions[-1]
    area = area or (version.plans[plan].areas or version.service_area.areas)[0]
    return describe_prices(
        version=version, plan=plan, area=area, options=options, prices=prices, rules=rules, **more
    )


@pytest.mark.parametrize("name", ["eo", "eneos", "ecolog", "energy_power"])
def test_every_plan_discloses_its_prices_and_whether_fuel_is_capped(name):
    rules = rulebook(name)
    for plan, terms in rules.pack.versions[0].plans.items():
        sheet = described(rules, plan, prices=own_prices("858", "21.5") if terms.contract_prices else None)
        assert any("/kWh" in line for line in sheet.charges)
        assert sheet.variation[0].startswith("燃料費調整額") and sheet.variation[0].endswith(
            "上限はありません。"
        )
        assert "None" not in "".join([*sheet.charges, *sheet.variation, *sheet.discounts.values()])


def test_an_option_picks_its_price_column():
    sheet = described(rulebook("eo"), "renewable", options=["net_set"])
    assert sheet.charges[:2] == [
        "【ネットセット】最低料金: 最初の15kWhまで ¥537.75",
        "【ネットセット】電力量料金: 15kWh超過120kWhまで ¥21.31/kWh、120kWh超過300kWhまで ¥26.65/kWh、"
        "300kWh超過分 ¥29.60/kWh",
    ]
    assert set(sheet.discounts) == {"net_set", "start"}
    assert sheet.discounts["start"] == "最初の12か月分の料金から、¥550を割り引きます。"


def test_a_cap_is_stated():
    assert "¥119,000 の上限" in described(rulebook("eneos"), "kyushu_v").variation[1]


def test_a_capacity_narrows_the_classes_shown():
    def classes(**more):
        charges = described(rulebook("ecolog"), "standard", **more).charges
        return {line[5] for line in charges if line.startswith("【従量電灯")}

    assert (classes(), classes(capacity=Capacity(amperes=30))) == ({"A", "B", "C"}, {"B"})


def test_a_setting_is_shown_once_it_has_a_value():
    assert "係数（0.5）" in described(rulebook("ecolog"), "power").variation[0]
    assert "係数（当社が別に定める値）" in described(rulebook("ecolog", bare=True), "power").variation[0]


def test_a_contracts_own_prices_are_shown():
    prices = own_prices("400", "21.5", included_kwh=15)
    assert described(rulebook("energy_power"), "custom", area="kansai", prices=prices).charges[:2] == [
        "固定料金: 1か月 ¥400（15kWhを含む・日割りなし）",
        "電力量料金: 15kWh超過分 ¥21.5/kWh",
    ]


def test_a_pack_without_tariffs_points_to_the_retailers_price_list(tmp_path):
    sheet = described(rulebook(revised(tmp_path, "eo", "2025-01-01", "tariffs = false")), "simple")
    assert "料金表" in sheet.charges[0] and "料金表" in sheet.variation[0]
