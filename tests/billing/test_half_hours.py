from datetime import date
from decimal import Decimal

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecycle.billing.aligned import aligned_counts
from lifecycle.billing.half_hours import IN_THE_JOURNAL, HalfHours
from lifecycle.billing.model import Metered
from lifecycle.billing.usage import kwh_by_band, peak_kw

DAY = date(2024, 11, 10)
FIGURES = st.integers(0, 6).flatmap(
    lambda places: st.lists(st.decimals(0, "9999.999999", places=places), min_size=1, max_size=48)
)


def stored(value):
    return msgspec.json.decode(msgspec.json.encode(value), type=type(value))


@given(FIGURES)
@settings(derandomize=True, max_examples=60, deadline=None)
def test_every_figure_comes_back_exactly(some):
    figures = (some * 48)[:48]
    packed = stored(HalfHours.from_text([" ".join(f"{each:f}" for each in figures)]))
    assert list(map(Decimal, packed.text[0].split())) == figures
    assert peak_kw([Metered(DAY, DAY, packed=packed)], DAY, DAY) == 2 * max(figures)


@pytest.mark.parametrize(("last", "kwh"), [("0.029999", 0), ("0.03", 1), ("2.56", 3), ("655.36", 656)])
def test_a_sum_is_rounded_once(last, kwh):
    """47 half-hours of 0.01 are 0.47 kWh."""
    record = stored(Metered(DAY, DAY, half_hours=(f"{'0.01 ' * 47}{last}",)))
    assert kwh_by_band([record], DAY, DAY, None) == {"": kwh}


def test_text_that_the_first_release_stored_reads_as_the_same_usage():
    old = f'{{"start":"{DAY}","end":"{DAY}","half_hours":["{" ".join(["0.50"] * 48)}"]}}'
    record = msgspec.json.decode(old, type=Metered)
    assert record == Metered(DAY, DAY, packed=HalfHours.from_text([" ".join(["0.5"] * 48)]))
    assert record != Metered(DAY, DAY, packed=HalfHours.from_text([" ".join(["5"] * 48)]))


def test_half_hours_that_were_not_read_are_never_taken_for_zero():
    with pytest.raises(ValueError, match="not been read"):
        kwh_by_band([Metered(DAY, DAY, packed=IN_THE_JOURNAL)], DAY, DAY, None)


@pytest.mark.parametrize(
    ("first", "rest", "places", "counts", "text"),
    [
        ("0.00 0.10 1.00", "0.24", 2, [0, 10, 100, 24], "0 0.1 1 0.24"),
        ("0.00 0.10 2.00", "0.30", 1, [0, 1, 20, 3], "0 0.1 2 0.3"),
        ("0.0 9.0 2.0", "1.0", 0, [0, 9, 2, 1], "0 9 2 1"),
        ("9.999 0.256 0.101", "0.010", 3, [9999, 256, 101, 10], "9.999 0.256 0.101 0.01"),
    ],
)
def test_figures_that_are_written_alike_are_read_by_the_column(first, rest, places, counts, text):
    day = first + f" {rest}" * 45
    packed = stored(HalfHours.from_text([day, day]))
    assert (packed.places, list(packed.day(1)[:4])) == (places, counts)
    assert aligned_counts([day, day]) and packed.text == (text + f" {text.split()[-1]}" * 44,) * 2


@pytest.mark.parametrize("line", ["0.24 10.2", "0.24 0.3", "10.24 11.30", "0.2400 0.3000", "1 2", ""])
def test_other_figures_are_not_taken_for_aligned(line):
    assert aligned_counts([line]) is None
