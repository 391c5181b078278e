"""The corners that the laws are about. A law that no life puts to the test holds for nothing."""

from itertools import pairwise

from tests.laws.ledger import Ledger, tagged
from tests.laws.model import RELIEF, TERMS, Model


def _of(story, *types):
    return [fact for fact in story.facts if fact.type in types]


def _follows(story, first, then):
    """Whether a fact of one of the types `then` was entered after one of `first`."""
    return any(a.before.tick < b.before.tick for a in _of(story, *first) for b in _of(story, *then))


def _was_lowered_and_raised(story):
    for start in {fact.get("from") for fact in _of(story, "usage")}:
        kwh = [fact.get("kwh") for fact in _of(story, "usage") if fact.get("from") == start]
        if "-+" in "".join("+" if after > before else "-" for before, after in pairwise(kwh)):
            return True
    return False


def _was_cut_off(story):
    last = story.view.dates["last_supply_day"]
    return last and last < story.end.day and not story.standing("cancel", "switch_out", "cool_off")


def _has_request(story, outcome):
    return any(request.outcome == outcome for request in story.requests)


def _is_judged_by_the_model(story):
    model = Model(story)
    model.account()
    return not model.doubt


CORNERS = {
    "the model has no doubt": _is_judged_by_the_model,
    "interest is charged": lambda s: Ledger(s.effects).charged("late_interest"),
    "a reminder goes out": lambda s: s.letters("payment_reminder"),
    "a reminder waits in the outbox": lambda s: (
        s.life.theme == "punctual" and any(n.kind == "payment_reminder" for n in tagged(s.effects, "notice"))
    ),
    "a punctual payer's usage is lowered and raised": lambda s: (
        s.life.theme == "punctual" and _was_lowered_and_raised(s)
    ),
    "a punctual payer is cut off": lambda s: s.life.theme == "mislaid" and _was_cut_off(s),
    "a notice that brings debts forward is taken back": lambda s: (
        TERMS[s.life.pack].accelerates and any(s.took_back(fact) for fact in _of(s, "terminate"))
    ),
    "a payment is entered late": lambda s: (
        s.life.theme == "late" and any(f.date < f.before.day for f in s.facts)
    ),
    "a slip is voided": lambda s: s.life.theme == "slips" and _of(s, "void"),
    "a void gives the right fact": lambda s: any(fact.get("instead") for fact in s.facts),
    "a change of holder is voided": lambda s: any(fact.struck for fact in _of(s, "change_holder")),
    **{
        f"a bounce or a void follows {relief}": lambda s, relief=relief: _follows(
            s, [relief], ["reverse_payment", "void"]
        )
        for relief in (*RELIEF, "refund")
    },
    "money follows a write-off": lambda s: _follows(s, ["write_off"], ["payment"]),
    "a waiver follows a write-off": lambda s: _follows(s, ["write_off"], ["waive"]),
    "a deposit is released": lambda s: Ledger(s.effects).by_kind["deposit_applied"],
    "an invoice is cooled off": lambda s: _follows(s, ["invoice"], ["cool_off"]),
    "a receipt from suspense is assigned": lambda s: any(fact.receipt for fact in s.facts),
    **{
        f"a debit is {end}": lambda s, end=end: _has_request(s, end)
        for end in ("collected", "failed", "withdrawn")
    },
    "a debit bounces": lambda s: any(fact.request and fact.struck for fact in s.facts),
    "a request follows a failed one": lambda s: any(
        a.outcome == "failed" and a.closed.tick < b.before.tick for a, b in pairwise(s.requests)
    ),
    "two requests are at the bank": lambda s: any(a.is_open_at(b.before) for a, b in pairwise(s.requests)),
    "a request is exported again": lambda s: any(request.copies for request in s.requests),
}
