import pytest

from lifecycle.basics.errors import InputError
from lifecycle.billing.agreed import by_daily_average, by_load, by_meter_error
from lifecycle.billing.capacity import from_breaker, weighted_power_factor
from tests.billing.support import D


@pytest.mark.parametrize(
    ("amperes", "wiring", "size"),
    [
        (60, "single_200", "12"),
        (64, "single_100", "6"),
        (65, "single_100", "7"),
        (30, "three_phase", "10"),  # 10.392
        (40, "three_phase", "14"),  # 13.856
        (1, "three_phase", "0.5"),
        (5, "single_100", "0.5"),
        (6, "single_100", "1"),
    ],
)
def test_a_breakers_rating_gives_the_capacity(amperes, wiring, size):
    assert from_breaker(amperes, wiring) == D(size)


def test_the_power_factor_is_weighted_by_input_and_rounded_half_up():
    assert weighted_power_factor(1, 2, 5) == 85
    assert weighted_power_factor(0, D("5.5"), D("4.5")) == 86
    assert weighted_power_factor(0, D("5.4"), D("4.6")) == 85


def test_usage_is_agreed_in_whole_kwh_with_its_working():
    assert by_daily_average(D(305), 30, 15) == (153, "305kWh ÷ 30日 × 15日 = 152.50、四捨五入して 153kWh")
    assert by_load([(D("1.2"), D(10)), (D("0.04"), D(60))])[0] == 14
    assert by_meter_error(D(315), D(5))[0] == 300
    assert by_meter_error(D(285), D(-5))[0] == 300


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (from_breaker, (0, "single_100")),
        (weighted_power_factor, (0, 0, 0)),
        (weighted_power_factor, (2, -1, 0)),
        (by_daily_average, (D(1), 0, 1)),
        (by_load, ([],)),
        (by_meter_error, (D(1), D(-100))),
    ],
)
def test_impossible_input_is_refused(function, arguments):
    with pytest.raises(InputError):
        function(*arguments)
