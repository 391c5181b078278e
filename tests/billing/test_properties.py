"""What holds for every bill."""

import ast
from datetime import timedelta
from decimal import localcontext
from pathlib import Path

import msgspec
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import lifecycle.billing
from lifecycle.billing.model import Bill
from lifecycle.billing.rating import rate
from lifecycle.terms.rule import Rule, walk
from tests.billing.support import (
    D,
    bill,
    calendar_month,
    metered,
    own_prices,
    reading_period,
    request,
    rulebook,
)

# Shared by all examples, so that whatever one bill leaves in the memo meets the next.
BOOKS = {name: rulebook(name) for name in ("eo", "eneos", "ecolog", "energy_power")}
seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)


@st.composite
def requests(draw):
    rules = BOOKS[draw(st.sampled_from(sorted(BOOKS)))]
    version = rules.pack.versions[0]
    name = draw(st.sampled_from(sorted(version.plans)))
    plan, capacity = version.plans[name], version.capacities[version.plans[name].capacity]
    month = draw(st.sampled_from(["2024-09", "2024-10", "2025-01", "2025-05"]))
    period = (calendar_month if version.invoicing.period == "calendar_month" else reading_period)(month)
    late, early = (timedelta(draw(st.sampled_from([0, 0, 3, 13]))) for _ in range(2))
    sizes = [{"amperes": each} for each in capacity.amperes]
    sizes += [{unit: size} for unit in ("kva", "kw") if getattr(capacity, unit) for size in (6, 13)]
    scale = draw(st.sampled_from([0, 1, 30]))
    hundredths = draw(st.lists(st.integers(0, 25), min_size=48, max_size=48))
    benefits = st.sampled_from(sorted({*version.options, *version.campaigns, "unknown"}))
    return rules, request(
        rules,
        name,
        period=replace(period, start=period.start + late, end=period.end - early),
        area=draw(st.sampled_from(plan.areas or version.service_area.areas)),
        profile=[D(each * scale) / 100 for each in hundredths],
        prices=own_prices("858.33", (120, "19.99"), "21.5") if plan.contract_prices else None,
        benefits=draw(st.dictionaries(benefits, st.integers(1, 30), max_size=3)),
        surcharge_reduction=draw(st.sampled_from([None, D("0.8")])),
        power_factor=draw(st.sampled_from([None, 80, 90])),
        **draw(st.sampled_from(sizes)),
    )


@seeded
@given(requests())
def test_lines_are_exact_cited_and_add_up(case):
    rules, asked = case
    made = rate(asked, rules)
    assert sum(line.amount for line in made.lines) == made.yen >= made.surcharge >= 0
    assert {type(line.amount) for line in made.lines} == {D}
    assert {type(made.yen), type(made.kwh), type(made.surcharge)} == {int}
    assert all(line.label and line.working and rules.pack.name in line.source for line in made.lines)
    assert all(abs(line.amount) < D("1.02") for line in made.lines if line.code == "rounding")
    assert msgspec.json.decode(msgspec.json.encode(made), type=Bill) == made


@seeded
@given(requests())
def test_the_memo_changes_no_bill(case):
    rules, asked = case
    assert rate(asked, rules) == rate(asked, rulebook(rules.pack, on_use=lambda rule: None))


@seeded
@given(requests())
def test_half_hours_and_their_band_totals_give_the_same_bill(case):
    rules, asked = case
    (record,), version = asked.usage, rules.pack.versions[0]
    days = [record.start + timedelta(n) for n in range((record.end - record.start).days + 1)]
    values = {each: record.profile[each.day :] + record.profile[: each.day] for each in days}
    timetable = version.tariff_for(plan=asked.plan, area=asked.area, amperes=asked.capacity.amperes).timetable
    totals = {}
    for each in days:
        bands = version.timetables[timetable].slots_on(each) if timetable else {"all": range(48)}
        for band, slots in bands.items():
            totals[band] = totals.get(band, 0) + sum(values[each][slot] for slot in slots)
    texts = tuple(" ".join(map(str, values[each])) for each in days)
    by_half_hour = metered(record.start, record.end, half_hours=texts)
    by_band = metered(record.start, record.end, bands=totals, max_kw=2 * max(record.profile))
    assert rate(replace(asked, usage=(by_half_hour,)), rules) == rate(replace(asked, usage=(by_band,)), rules)


def test_no_float_is_written_in_the_billing_code():
    for file in Path(lifecycle.billing.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            assert not isinstance(getattr(node, "value", None), float), file
            assert getattr(node, "id", None) != "float", file


def test_a_hosts_decimal_precision_changes_no_bill():
    rules = rulebook("eo")
    asked = request(rules, "standard", 260)
    with localcontext(prec=3):
        assert rate(asked, rules).yen == 8140


def test_a_listener_hears_of_every_rule_on_every_bill():
    heard = []
    rules = rulebook("eo", on_use=heard.append)
    tables = {id(rule): ".".join(key) for key, rule in walk(rules.pack.versions[0]) if isinstance(rule, Rule)}
    period = calendar_month("2024-08", start="2024-08-05")
    for _ in range(2):
        heard.clear()
        bill(rules, "all_electric", profile=["0.3"] * 48, period=period, benefits={"start": 1})
        assert {tables[id(rule)] for rule in heard if id(rule) in tables} == {
            *("tariffs.all_electric", "timetables.all_electric", "seasons.summer", "demand", "proration"),
            *("fuel.kansai", "settings.subsidy", "discounts.start", "surcharge", "rounding"),
            "tax_included",
        }
