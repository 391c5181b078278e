import pytest

from lifecycle.basics.errors import InputError
from lifecycle.terms.timetables import Season, slots_in
from tests.billing.support import day, pack, revised

SIMPLE, ALL_ELECTRIC = "[tariffs.simple]\n", "[tariffs.all_electric]\n"
NEW = '[tariffs.new]\nclause = "1"\nbasic.per_contract = 1\nper_kwh = 1\n'
CHARGE = SIMPLE + 'charges = ["x"]\n[charges.x]\nclause = "1"\nname = "x"\n'
SPOT = CHARGE + 'market = "area"\n'
OWN_DISCOUNT = SIMPLE + 'discounts = ["x"]\n[discounts.x]\nclause = "1"\nyen = 1\n'
BANDS = "[timetables.all_electric.bands]\n"


@pytest.mark.parametrize(
    ("toml", "field", "cause"),
    [
        (SIMPLE + 'fuel = "x"', "tariffs.simple.fuel", "there is no [fuel.x]"),
        (SIMPLE + 'island = "x"', "tariffs.simple.island", "there is no [island.x]"),
        (SIMPLE + 'procurement = "x"', "tariffs.simple.procurement", "there is no [procurement.x]"),
        (SIMPLE + 'capacity_fee = "x"', "tariffs.simple.capacity_fee", "there is no [capacity_fees.x]"),
        (SIMPLE + "in_season.x.per_kwh = 1", "tariffs.simple.in_season", "there is no [seasons.x]"),
        (SIMPLE + 'per_kwh = { setting = "x" }', "tariffs.simple.per_kwh", "there is no [settings.x]"),
        (SIMPLE + "basic.by_power_factor = true", "tariffs.simple.basic.by_power_factor", "[power_factor]"),
        (ALL_ELECTRIC + 'timetable = "x"', "tariffs.all_electric.timetable", "there is no [timetables.x]"),
        (
            '[tariffs.simple_net_set]\noption = "x"',
            "tariffs.simple_net_set.option",
            "there is no [options.x]",
        ),
        ('[discounts.x]\nclause = "1"\nyen = 1', "discounts.x", "[options.x] or [campaigns.x]"),
        (NEW, "tariffs.new.plan", "there is no [plans.new]"),
        (NEW + 'plan = "simple"', "plans.simple", "simple and new all fit"),
        ("[tariffs]\nsimple = false\nsimple_net_set = false", "plans.simple", "there is no [tariffs.simple]"),
        (SIMPLE + "amperes = [10]", "plans.simple", "no tariff prices a contract of 15 A in kansai"),
        (ALL_ELECTRIC + "basic.by_demand = false", "plans.all_electric", "no tariff prices a contract"),
        ("rounding = false", "tariffs", "need a [rounding] table"),
        (SIMPLE + "per_kwh = -1", "tariffs.simple.per_kwh", "greater than or equal to 0"),
        (SIMPLE + "per_kwh = nan", "tariffs.simple.per_kwh", "finite"),
        (SIMPLE + "per_kwh = []", "tariffs.simple.per_kwh", "but the last"),
        (SIMPLE + "per_kwh = [{ up_to = 9, yen = 1 }]", "tariffs.simple.per_kwh", "but the last"),
        (SIMPLE + "per_kwh = [{ yen = 1 }, { yen = 2 }]", "tariffs.simple.per_kwh", "but the last"),
        (
            SIMPLE + "per_kwh = [{ up_to = 9, yen = 1 }, { up_to = 9, yen = 1 }, { yen = 2 }]",
            "tariffs.simple.per_kwh",
            "above the one before",
        ),
        ("[tariffs.renewable]\nminimum.kwh = 120", "tariffs.renewable.per_kwh", "must end above"),
        (SIMPLE + "basic = false", "tariffs.simple", "`basic`, `minimum` or both"),
        (SIMPLE + 'charges = ["x"]', "tariffs.simple.charges", "there is no [charges.x]"),
        (SIMPLE + 'discounts = ["start"]', "discounts.start", "cannot also belong"),
        (SIMPLE + 'monthly_minimum_after = ["fuel"]', "tariffs.simple.monthly_minimum_after", "there is no"),
        (CHARGE, "charges.x", "give one of `market`, `yen`"),
        (CHARGE + "percent = 8", "charges.x", "go together"),
        (CHARGE + 'percent = 8\nof = ["tax"]', "charges.x.of", "no line is called tax"),
        (CHARGE + 'percent = 8\nof = ["x"]', "tariffs.simple.charges", "worked out before it"),
        (CHARGE + "per_kwh = 1\nunit = [{ tax = true }]", "charges.x", "need a `market`"),
        (CHARGE + 'market = "okinawa"', "charges.x.market", "Input should be"),
        (SPOT + "unit = [{ tax = true, loss = 0.1 }]", "charges.x.unit.0", "each operation is one of"),
        (SPOT + "unit = [{}]", "charges.x.unit.0", "each operation is one of"),
        (SPOT + "unit = [{ loss = 6.9 }]", "charges.x.unit.0", "a share below 1"),
        (SPOT + "unit = [{ tax = true, to = 1 }]", "charges.x.unit.0", "goes with `round`"),
        (SPOT + 'unit = [{ round = "up", to = 0 }]', "charges.x.unit.0.to", "greater than 0"),
        (SPOT + "unit = [{ refund_below = 9, charge_above = 8 }]", "charges.x.unit.0", "is above"),
        (SPOT + 'unit = [{ loss = { setting = "x" } }]', "charges.x.unit.0.loss", "no [settings.x]"),
        (SPOT + "average = { days_billed = true, months = 2 }", "charges.x.average", "in place of"),
        (SPOT + '[service_area]\nareas = ["okinawa"]', "plans.simple", "JEPX has no price for okinawa"),
        (OWN_DISCOUNT, "discounts.x", "needs a `name`"),
        (OWN_DISCOUNT + 'name = "x"\nevery = 12', "discounts.x", "counts bills"),
        ('[plans.simple]\npriced_as = "standard"', "tariffs.simple", "never be used"),
        (SIMPLE + "basic.per_kva = 1", "tariffs.simple.basic", "either `per_contract`"),
        (SIMPLE + "bands.day = 1", "tariffs.simple.bands.day", "no such band"),
        (ALL_ELECTRIC + "per_kwh = 1", "tariffs.all_electric.per_kwh", "in `bands`"),
        (BANDS + 'peak = { name = "x" }', "tariffs.all_electric.bands", "`peak` has no price"),
        (BANDS + 'day.hours = ["10:00-16:30"]', "timetables.all_electric", "16:30 is in no band"),
        (BANDS + 'day.on_days_off = ["10:00-11:00"]', "timetables.all_electric", "10:00 is in more than one"),
        (BANDS + 'day.hours = ["10:15-17:00"]', "timetables.all_electric.bands.day.hours.0", "half-hours"),
        ('[seasons.summer]\nlast = "09-31"', "seasons.summer.last", "MM-DD"),
        ("[fuel.kansai]\ncap = 100", "fuel.kansai", "below `base_price`"),
        ("[discounts.start]\nper_kwh = 1", "discounts.start", "give one of"),
        ("[plans.simple]\ncontract_prices = true", "tariffs.simple.basic", "never be used"),
        ("[fuel.x]\ncrude = 1\nbase_price = 1\nbase_unit = 1", "fuel.x", "missing source"),
    ],
)
def test_a_faulty_price_list_is_refused_with_its_key(tmp_path, toml, field, cause):
    with pytest.raises(InputError) as caught:
        revised(tmp_path, "eo", "2025-04-01", toml)
    first = caught.value.problems[0]
    assert first.field == field
    assert cause in first.cause


def test_a_later_version_changes_one_price_and_keeps_the_rest(tmp_path):
    loaded = revised(tmp_path, "eo", "2025-04-01", ALL_ELECTRIC + "bands.night = 15")
    old, new = (version.tariffs["all_electric"].bands for version in loaded.versions)
    assert new == old | {"night": 15} != old


def test_the_narrowest_tariff_that_fits_applies():
    version = pack("ecolog").versions[0]
    chosen = [version.tariff_for(plan="double", area="tohoku", amperes=each) for each in (5, 10, None)]
    assert [tariff.name for tariff in chosen] == ["従量電灯A", "従量電灯B", "従量電灯C"]


def test_hours_may_run_past_midnight():
    assert slots_in("23:00-00:30") == [46, 47, 0]
    assert slots_in("00:00-24:00") == list(range(48))


def test_a_season_may_run_past_the_new_year():
    winter = Season(assumed="x", name="冬季", first="12-01", last="02-29")
    days = ["2024-11-30", "2024-12-01", "2025-02-28", "2025-03-01"]
    assert [winter.covers(day(each)) for each in days] == [False, True, True, False]
