import pytest

from lifecycle.basics.data import shipped
from lifecycle.terms.loading import load_pack
from tests.billing.support import bill, calendar_month, held, own_prices, reading_period, revised, rulebook

PRICES = own_prices("858", "21.5")


@pytest.fixture
def rules(tmp_path):
    """A deployment's rules folder, in which the tax is 12% from June 2025."""
    national = (shipped("rules") / "national.toml").read_text(encoding="utf-8")
    rise = '[[tax]]\nstatute = "x"\neffective = 2025-06-01\npercent = 12\n'
    (tmp_path / "national.toml").write_text(national + rise, encoding="utf-8")
    return tmp_path


def test_a_bill_with_a_day_at_the_new_rate_waits(rules):
    eo, energy_power = (rulebook(load_pack(name, own_rules=rules)) for name in ("eo", "energy_power"))
    assert bill(eo, "simple", 0, period=calendar_month("2025-05")).yen == 1875
    assert "消費税率12%" in str(held(eo, "simple", 0, period=calendar_month("2025-06")))
    assert "消費税率12%" in str(
        held(energy_power, "custom", 0, prices=PRICES, period=reading_period("2025-06"))
    )


def test_a_version_for_the_new_rate_releases_it(rules):
    eo = revised(
        rules, "eo", "2025-06-01", "tax_included.percent = 12\ntariffs.simple.basic.per_contract = 1909"
    )
    assert bill(rulebook(eo), "simple", 0, period=calendar_month("2025-06")).yen == 1909
    energy_power = rulebook(revised(rules, "energy_power", "2025-06-01", "tax_included.percent = 12"))
    assert bill(energy_power, "custom", 0, prices=PRICES, period=reading_period("2025-06")).yen == 858


def test_terms_that_do_not_move_their_prices_bill_on(rules):
    eneos = rulebook(load_pack("eneos", own_rules=rules))
    assert bill(eneos, "tokyo_v", 100, amperes=30, period=reading_period("2025-07")).kwh == 100
