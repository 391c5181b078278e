"""Seven laws that any customer may count on, held against random lives on every pack.

LIFECYCLE_LIVES sets how many. `python -m tests.laws` runs them without pytest, and shows one seed's life.
"""

import os
from collections import Counter, defaultdict
from types import SimpleNamespace

import pytest

from tests.laws.corners import CORNERS
from tests.laws.judging import CRASH, judge_seed, report

USUAL_LIVES = 256  # eight for each pack and theme
ONCE_RED = (206, 911, 1134, 1177, 2875, 4050, 4219, 4857, 5240, 5370, 6265, 16525)  # seeds that found a fault
LIVES = int(os.environ.get("LIFECYCLE_LIVES", USUAL_LIVES))


@pytest.fixture(scope="module")
def lives():
    """Each life is played once, and judged by every law."""
    found = SimpleNamespace(breaking=defaultdict(list), corners=Counter())
    for seed in sorted({*range(LIVES), *ONCE_RED}):
        life, story, broken = judge_seed(seed)
        for law in broken:
            found.breaking[law].append(life)
        found.corners.update(name for name, is_reached in CORNERS.items() if story and is_reached(story))
    return found


def uphold(law, lives):
    if breaking := lives.breaking[law]:
        seeds = [life.seed for life in breaking]
        summary = f"{len(seeds)} of {LIVES} lives, among them the seeds {seeds[:20]}"
        pytest.fail(f"{summary}\n{report(breaking[0], law)}", pytrace=False)


def test_whoever_pays_on_time_is_left_in_peace(lives):
    """Whoever pays each invoice by its printed date is never reminded, charged interest or cut off.

    Nobody is chased for more than invoices have asked for and is overdue.
    """
    uphold(1, lives)


def test_a_fact_voided_in_time_leaves_no_trace(lives):
    """If nothing had gone out, the money, dates, customer and letters are those of a life without it."""
    uphold(2, lives)


def test_a_late_fact_ends_in_the_same_money(lives):
    """The money is what the facts' own dates make it, whenever they were entered.

    Only what staff decided meanwhile, and due dates that run from a later invoice, may make a difference.
    """
    uphold(3, lives)


def test_relief_and_money_stay_as_they_were_given(lives):
    """Relief never grows or moves, and nobody is refunded more than they paid in.

    Money that moved stays in the books, unless its own fact is voided or reversed.
    """
    uphold(4, lives)


def test_the_bank_is_asked_once(lives):
    """No yen is asked twice, unless the first request failed or was withdrawn. A day's file never changes."""
    uphold(5, lives)


def test_the_books_tie(lives):
    """Invoices, ledger, receivables by age and journal agree, with tax. No invoice number is used twice."""
    uphold(6, lives)


def test_a_retailers_mistake_costs_the_customer_nothing(lives):
    """A cut without grounds brings no fee, and a notice that was voided or withdrawn no early due date."""
    uphold(7, lives)


def test_every_life_plays_to_its_end(lives):
    """An event is taken or refused, the run parks no contract, and every letter can be written."""
    uphold(CRASH, lives)


@pytest.mark.skipif(LIVES < USUAL_LIVES, reason="too few lives to reach every corner")
def test_the_lives_reach_the_corners_that_the_laws_are_about(lives):
    assert {name: lives.corners[name] for name in CORNERS if lives.corners[name] < 3} == {}
    assert lives.corners["the model has no doubt"] > 0.8 * LIVES
