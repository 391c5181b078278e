from decimal import Decimal
from fractions import Fraction

import pytest

from lifecycle.basics.money import round_half_up, sen_down, sen_half_up, show_exact, tax_within


@pytest.mark.parametrize(("amount", "whole"), [("0.5", 1), ("2.5", 3), ("2.4999", 2), ("-2.5", -3)])
def test_a_half_rounds_away_from_zero(amount, whole):
    assert round_half_up(Decimal(amount)) == whole


def test_sen_are_cut_or_rounded():
    assert (sen_down(Fraction(2, 3)), sen_half_up(Decimal("-0.045"))) == (Decimal("0.66"), Decimal("-0.05"))


def test_the_tax_inside_an_amount_rounds_down():
    assert [tax_within(yen, 10) for yen in (1100, 1110, 1111, -1110)] == [100, 100, 101, -100]


def test_an_amount_shows_that_digits_were_left_off():
    assert (show_exact(Fraction(14500, 365)), show_exact(1200)) == ("39.72…", "1,200.00")
