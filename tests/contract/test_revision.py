import re
from datetime import date

import pytest

from lifecycle.contract import engine
from lifecycle.contract.core.journal import History
from lifecycle.contract.core.state import Contract
from lifecycle.contract.events import parse_fact
from lifecycle.contract.reports.revision import changes_for, last_notice_day
from lifecycle.contract.reports.revision_words import ITEMS
from lifecycle.terms import offers, procedures
from lifecycle.terms.rule import Rule
from lifecycle.terms.rulebook import Rulebook
from tests.fifth import DEARER, HOME, add_version, deployment_in, pack_of

TODAY, EFFECTIVE = date(2025, 6, 1), date(2025, 10, 1)
TOKYO = {"pack": "eneos", "plan": "tokyo_v", "area": "tokyo"}
EO = {"pack": "eo", "plan": "standard", "area": "kansai"}


@pytest.fixture
def revised(tmp_path):
    home = deployment_in(tmp_path)

    def revised(text, *events, pack="kakuu", **fields):
        add_version(home, text, pack=pack)
        rules, contract = Rulebook(pack_of(home, pack)), Contract()
        for event in ({"type": "adopt", **HOME, **fields}, *events):
            fact = parse_fact({"date": TODAY, **event})
            contract = engine.record(contract, fact, rules=rules, today=TODAY, history=History).contract
        return contract, rules

    return revised


@pytest.fixture
def changes(revised):
    def changes(*arguments, **fields):
        contract, rules = revised(*arguments, **fields)
        return changes_for(contract, rules=rules, effective=EFFECTIVE)

    return changes


def test_only_the_tier_that_changed_is_told_and_only_on_its_plan(changes):
    assert changes(DEARER) == (
        "電力量料金：（改定前）200kWh超過分 ¥33.00/kWh →（改定後）200kWh超過分 ¥35.50/kWh",
    )
    assert changes(DEARER, plan="weekend") == ()


def test_the_plan_that_counts_is_the_one_in_force_by_then(changes):
    assert changes(DEARER, {"type": "change_plan", "plan": "weekend"}) == ()
    assert changes(DEARER, {"type": "change_plan", "plan": "everyday"}, plan="weekend") != ()


def test_whoever_has_left_by_then_is_not_told(changes):
    assert changes(DEARER, {"type": "cancel", "end": "2025-09-30"}) == ()
    assert changes(DEARER, {"type": "cancel", "end": "2025-10-01"}) != ()


def test_a_price_for_another_size_or_area_is_not_told(changes):
    per_kva = "[tariffs.tokyo_v]\nbasic.per_kva = 999.00"
    assert changes(per_kva, **TOKYO) == ()
    assert "1kVAにつき ¥999.00" in changes(per_kva, **TOKYO, amperes=None, kva=8)[0]
    assert changes("[fuel.kansai]\nbase_price = 30000", **TOKYO) == ()
    [fuel] = changes("[fuel.tokyo]\nbase_price = 90000", **TOKYO)
    assert re.fullmatch("燃料費調整額：（改定前）単価 = .*¥86,100.* →（改定後）単価 = .*¥90,000[^。]*", fuel)


def test_a_discount_is_told_to_those_who_will_still_have_it(changes):
    assert changes("[discounts.paperless]\nyen = 55") == ()
    assert "¥55" in changes("[discounts.paperless]\nyen = 55", options=["paperless"])[0]
    # The start campaign lasts 12 months: from November 2024 it reaches October 2025.
    assert changes("[discounts.start]\nyen = 330", **EO, supply_start="2024-10-12") == ()
    assert "¥330" in changes("[discounts.start]\nyen = 330", **EO, supply_start="2024-11-12")[0]


def test_a_fee_is_told_only_to_those_who_could_owe_it(changes):
    dearer = "[cancellation_fees.early]\nyen = 3000\n[admin_fee]\nyen = 2200"
    assert changes(dearer) == ()
    assert changes(dearer, supply_start="2025-05-01") == ("解約手数料：（改定前）¥2,000 →（改定後）¥3,000",)


def test_procedures_are_told_in_words(changes):
    text = (
        '[late_interest]\nannual_rate = 0.1\ncounts_payment_day = true\n[slip_fee]\nclause = "x"\nyen = 220'
    )
    assert changes(text) == (
        "延滞利息の利率：（改定前）年7.3% →（改定後）年10%",
        "延滞利息を計算する期間：（改定前）お支払いの前日まで →（改定後）お支払いの日まで",
        "払込手数料：（改定前）定めなし →（改定後）¥220",
        "払込手数料の消費税：（改定前）定めなし →（改定後）税込",
    )


@pytest.mark.parametrize(
    "fields",
    [
        {},
        TOKYO | {"options": ["two_year"]},
        EO | {"plan": "all_electric", "options": ["net_set"]},
        {"pack": "ecolog", "plan": "e_lighting", "area": "tohoku"},
        {
            "pack": "ecolog",
            "plan": "double",
            "area": "tohoku",
            "corporate": True,
            "options": ["long_term", "maintenance"],
        },
        {"pack": "energy_power", "plan": "custom", "prices": {"fixed": 900, "per_kwh": 30}},
    ],
)
def test_a_version_that_only_renumbers_a_clause_concerns_nobody(changes, fields):
    assert changes('[due_date]\nclause = "第99条"', **fields) == ()


def test_every_key_of_a_rule_has_its_words_or_binds_no_running_contract():
    joining = {
        offers.CapacityRule,
        offers.Cohort,
        offers.Offer,
        offers.Campaign,
        offers.Plan,
        procedures.ServiceArea,
        procedures.Formation,
        procedures.SwitchStart,
        procedures.MoveIn,
    }
    shapes = {
        each for module in (offers, procedures) for each in vars(module).values() if isinstance(each, type)
    }
    unworded = {
        shape.__name__: left
        for shape in shapes - joining - {Rule}
        if issubclass(shape, Rule)
        and (left := set(shape.model_fields) - {*Rule.model_fields, "name", *ITEMS[shape]})
    }
    assert unworded == {
        "AddOn": {"yen", "offers"},
        "Disclosure": {"how_to_apply"},
        "Option": {
            *offers.Cohort.model_fields,
            "closed",
            "corporate_only",
            "starts",
            "commitment",
            "clawback",
            "add_on",
        }
        - {*Rule.model_fields},
    }


@pytest.mark.parametrize(
    ("fields", "day"),
    [
        ({}, date(2025, 9, 14)),  # 14 days to object, and 3 in the post
        (EO, date(2025, 9, 20)),  # 10 days, and a letter is deemed to arrive the next day
        (TOKYO, date(2025, 9, 27)),  # no right to object: it must arrive the day before
        (
            {
                "pack": "energy_power",
                "plan": "custom",
                "prices": {"fixed": 1, "per_kwh": 1},
                "objection_days": 20,
            },
            date(2025, 9, 8),
        ),
    ],
)
def test_the_last_day_for_a_notice_allows_for_objection_and_the_post(revised, fields, day):
    contract, rules = revised("", **fields)
    assert last_notice_day(contract, rules=rules, effective=EFFECTIVE, today=TODAY) == day


MARKET_CHARGE = (
    '[tariffs.everyday]\ncharges = ["x"]\n[charges.x]\nclause = "1"\nname = "電源料金"\nmarket = "area"\n'
)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (MARKET_CHARGE, "電源料金：（改定前）定めなし →（改定後）30分ごとのご使用量"),
        ('[proration]\nover = "30_days"', "日割り計算：（改定前）定めなし →（改定後）ご使用日数 ÷ 30日"),
        (
            '[invoice_fees.x]\nclause = "1"\nname = "郵送料"\nyen = 220',
            "郵送料：（改定前）定めなし →（改定後）¥220",
        ),
        ("[tariffs.everyday]\nbasic.per_day = true", "（改定後）1日あたり、10Aにつき ¥250.00"),
    ],
)
def test_a_new_kind_of_price_is_told(changes, text, told):
    assert told in changes(text)[0]


def test_prices_that_wait_for_a_reading_day_name_the_customers_own(changes):
    text = '[proration]\nrevision = "from_next_period"\n[tariffs.tokyo_v]\nper_kwh = 40'
    assert "2025-10-12 から始まる算定期間" in changes(text, **TOKYO)[-1]
