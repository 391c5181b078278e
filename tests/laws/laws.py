"""The seven laws. Each takes a finished story, and yields a sentence for every way in which it was broken."""

from collections import Counter
from dataclasses import replace

from tests.laws.book import debits_in, figures_in, sums_chased_in
from tests.laws.ledger import Demands, Ledger, asking_invoices, standing_invoices, tagged
from tests.laws.model import TERMS, objection
from tests.laws.story import play

CHASING = ("payment_reminder", "termination_warning")
COST_OF_LATENESS = ("late_interest", "dunning_fee")
COST_OF_LEAVING = ("cancellation_fee", "discount_clawback")


def _by_the_model(story, check):
    if found := objection(story, check):
        yield found


def _differences(what, one, other):
    for name in one:
        if one[name] != other[name]:
            mine, theirs = one[name], other[name]
            if isinstance(mine, Counter):
                mine, theirs = dict(mine - theirs), dict(theirs - mine)
            yield f"{name}: {mine}, but {what} {theirs}"


def _chased(story):
    return [sent for sent in story.letters(*CHASING) if sums_chased_in(sent.letter)]


def _was_accelerated(story):
    return TERMS[story.life.pack].accelerates and any(fact.type == "terminate" for fact in story.facts)


def punctual_payers_are_left_in_peace(story):
    if story.life.theme == "punctual" and story.had_time_to_pay:
        totals = Ledger(story.effects).totals()
        yield from (
            f"paid on time, yet got a {s.letter.kind} on {s.moment.day}" for s in story.letters(*CHASING)
        )
        yield from (f"paid on time, yet charged {kind}" for kind in COST_OF_LATENESS if kind in totals)
        if story.view.dates["last_supply_day"] and not story.standing("cancel", "switch_out"):
            yield "paid on time, yet cut off"
    if _was_accelerated(story):
        return
    for sent in _chased(story):

        def check(model, sent=sent):
            """A letter that waited may state the sum as it stood then, so long as some of it is overdue."""
            chased = sum(yen for yen, _ in sums_chased_in(sent.letter))
            now, then = (model.account(at).overdue(at.day) for at in (sent.moment, sent.held or sent.moment))
            if not now or chased > max(now, then):
                return f"a {sent.letter.kind} of {sent.moment.day} chased {chased}, with {now} overdue"
            return None

        yield from _by_the_model(story, check)


def _as_the_customer_sees_it(story):
    return {
        "money": Ledger(story.effects).totals(),
        "state": story.view.state,
        "dates": story.view.dates,
        "customer": story.view.customer,
        "invoices": Counter((str(i.date), str(i.due), i.yen) for i in standing_invoices(story.effects)),
        "letters": Counter(
            (str(moment.day), letter.kind, letter.customer.name, figures_in(letter))
            for letter, moment, _ in story.sent
        ),
        "debits": [(str(request.day), debits_in(request.file)) for request in story.requests],
        "ages": story.ages,
    }


def a_fact_voided_in_time_leaves_no_trace(story):
    yield from (f"{wrong['ref']} could not be voided" for wrong in story.stuck_slips)
    if story.life.theme == "slips":
        steps = [
            {name: value for name, value in step.items() if name != "wrong"} for step in story.life.steps
        ]
        twin = play(replace(story.life, steps=steps))
        yield from _differences("without the slips", *map(_as_the_customer_sees_it, (story, twin)))


def _entered_on_time(life):
    """The same life, but that a fact with an earlier date is entered on that date."""
    steps = [step | {"on": step.get("date", step["on"])} for step in life.steps]
    steps.append({"on": life.steps[-1]["on"], "type": "run"})
    return replace(life, steps=sorted(steps, key=lambda step: (step["on"], step["type"] == "run")))


def _outcome(story):
    return {
        "facts": {fact.get("ref") for fact in story.facts},
        "warnings": [sent.moment.day for sent in story.letters("termination_warning")],
        "withdrawals": len(story.letters("termination_withdrawn")),
        "credit": [each.credit_used for each in asking_invoices(story.effects)],
        "demands": [(each.due, each.yen) for each in Demands(story.effects).all if +each.yen],
    }


def a_late_fact_ends_in_the_same_money(story):
    ledger = Ledger(story.effects)

    def check(model):
        account, charged = model.account(), ledger.charged("late_interest")
        if abs(charged - account.interest) > account.slack:
            return f"interest is {charged}, but by the facts' own dates it is {account.interest}"
        return None

    yield from _by_the_model(story, check)
    if story.life.theme != "late" or not any("date" in step for step in story.life.steps):
        return
    twin = play(_entered_on_time(story.life))
    late, on_time = _outcome(story), _outcome(twin)
    if any(late[name] != on_time[name] for name in ("facts", "warnings", "withdrawals")):
        return  # the office did something else meanwhile
    mine, theirs = ledger.by_kind, Ledger(twin.effects).by_kind
    follows_due_dates = {"late_interest", "slip_fee"} if late["demands"] != on_time["demands"] else set()
    # What an invoice left out is asked for with a new due date, on a later invoice or on its redraft.
    had_longer = any(a[0] < b[0] for a, b in zip(late["demands"], on_time["demands"], strict=False))
    if late["credit"] != on_time["credit"] or had_longer:
        follows_due_dates |= {"late_interest", "slip_fee", "dunning_fee"}
    for kind in sorted({*mine, *theirs} - follows_due_dates):
        # A later invoice brings its reminder, and so that fee, later or never.
        if mine[kind] > theirs[kind] or (mine[kind] < theirs[kind] and kind != "dunning_fee"):
            yield f"{kind} is {mine[kind]}, but entered on time it is {theirs[kind]}"


def _total(story, *types, moment=None):
    return sum(fact.yen for fact in story.standing(*types, moment=moment))


def _refunded(story, ledger):
    """Cooling-off returns whatever was paid, with no `refund` entered."""
    return ledger.by_kind["refund"] if story.standing("cool_off") else _total(story, "refund")


def relief_and_money_stay_as_they_were_given(story):
    ledger = Ledger(story.effects)
    if not story.standing("cool_off"):
        for name, now in (("waive", ledger.waived), ("write_off", ledger.written_off)):
            if not 0 <= now <= _total(story, name):
                yield f"{name} was granted for {_total(story, name)}, and stands at {now}"

    def check(model):
        account = model.account()
        if (ledger.waived, ledger.written_off) != (account.waived, account.written_off):
            return (
                f"waived and written off are {ledger.waived} and {ledger.written_off}, "
                f"but what fits of the grants is {account.waived} and {account.written_off}"
            )
        return None

    yield from _by_the_model(story, check)
    for refund in story.standing("refund"):
        paid_in = _total(story, "payment", "deposit", moment=refund.before)
        if refund.yen + _total(story, "refund", moment=refund.before) > paid_in:
            yield f"{refund.get('ref')} brought refunds above the {paid_in} paid in"
    entered = {
        "payment": -_total(story, "payment"),
        "refund": _refunded(story, ledger),
        "deposit": _total(story, "deposit"),
    }
    yield from _differences("in the ledger", entered, ledger.by_kind)
    taken = {f.receipt for f in story.facts if f.receipt and not any(s.type == "void" for s in f.struck)}
    if {receipt["id"] for receipt in story.waiting} != set(story.receipts) - taken:
        yield "a receipt is neither a payment nor in suspense"


def the_bank_is_asked_once(story):
    for request in story.requests:
        if any(copy != request.file for copy in request.copies):
            yield f"the request for {request.day} changed when it was exported again"

        def check(model, request=request):
            free = sum(yen for _, _, yen in model.requestable(request))
            if request.yen > free:
                return (
                    f"the request for {request.day} asks {request.yen}: only {free} is unpaid and not asked"
                )
            return None

        yield from _by_the_model(story, check)


def _tax_owed(story, ledger):
    """The least and the most tax that can stand: that of what is invoiced, less what was taken back."""
    invoices = standing_invoices(story.effects)
    stated = sum(rate.tax for invoice in invoices for rate in invoice.taxes)
    entries = tagged(story.effects, "entry")
    if not any(each.reversal or (each.yen < 0 and each.kind != "payment") for each in entries):
        return stated, stated
    if story.standing("cool_off"):
        # Fees can still come of collecting a refund whose payment bounced.
        return 0, (ledger.charged("dunning_fee") + ledger.charged("slip_fee")) // 11
    invoiced, taxable, outside = Demands(story.effects).invoiced, 0, 0
    for key, yen in ledger.charges.items():
        if ledger.entry[key, ledger.kind_of[key]].tax == "taxable":
            taxable += yen if yen < 0 else invoiced[key]
        else:
            outside += max(0, invoiced[key])
    outside += sum(yen for key, yen in invoiced.items() if key not in ledger.charges)
    # What was waived before any invoice showed it had no tax to take back.
    never_invoiced = sum(yen - invoiced[key] for key, yen in ledger.charges.items() if yen > 0)
    least = taxable - ledger.written_off
    most = taxable + min(never_invoiced, ledger.waived) - max(0, ledger.written_off - outside)
    return (0, 0) if most <= 0 else (max(0, least // 11 - len(invoices)), most // 11 + len(invoices))


def the_books_tie(story):
    ledger, accounts, ages = Ledger(story.effects), story.accounts, Counter()
    for row in story.ages:
        ages.update({name: int(yen) for name, yen in row.items() if yen.lstrip("-").isdigit()})
    overdue = sum(yen for name, yen in ages.items() if name.startswith("overdue"))
    in_suspense = sum(receipt["yen"] for receipt in story.waiting)
    for name, found, expected in (
        ("the contract's balance", story.view.balance, ledger.balance),
        ("the receivables' balance", ages["balance"], ledger.balance),
        ("the ages", ages["not_invoiced"] + ages["not_due"] + overdue - abs(ages["credit"]), ledger.balance),
        ("売掛金", accounts["売掛金"], ledger.balance),
        (
            "預り保証金",
            -accounts["預り保証金"],
            ledger.by_kind["deposit"] + ledger.by_kind["deposit_applied"],
        ),
        ("仮受金", -accounts["仮受金"], in_suspense),
        (
            "普通預金",
            accounts["普通預金"],
            _total(story, "payment", "deposit") - _refunded(story, ledger) + in_suspense,
        ),
    ):
        if found != expected:
            yield f"{name}: {found}, not {expected}"
    least, most = _tax_owed(story, ledger)
    if not least <= -accounts["仮受消費税"] <= most:
        yield f"仮受消費税: {-accounts['仮受消費税']}, not from {least} to {most}"

    def check(model):
        account = model.account()
        expected = account.overdue(story.end.day), sum(yen for _, _, yen in account.parts())
        found = overdue, overdue + ages["not_due"]
        return found != expected and f"overdue and unpaid by age: {found}, but by the invoices {expected}"

    yield from _by_the_model(story, check)
    numbers = Counter(invoice.number for invoice in tagged(story.effects, "invoice"))
    yield from (f"invoice number {number} is used twice" for number, times in numbers.items() if times > 1)
    for invoice in standing_invoices(story.effects):
        total = sum(line.yen for line in invoice.lines)
        if total != sum(rate.yen for rate in invoice.taxes) + invoice.outside_tax or any(
            rate.tax != abs(rate.yen) * rate.percent // (100 + rate.percent) * (1 if rate.yen > 0 else -1)
            for rate in invoice.taxes
        ):
            yield f"the tax of invoice {invoice.number} does not follow from its lines"
        if not invoice.corrects and total != invoice.yen:
            yield f"invoice {invoice.number} asks {invoice.yen} for lines of {total}"


def a_retailers_mistake_costs_nothing(story):
    """The customer of a `mislaid` life pays on time, so only a standing notice for breach has grounds."""
    notices = [fact for fact in story.facts if fact.type == "terminate"]
    if (
        story.life.theme != "mislaid"
        or not story.had_time_to_pay
        or any(notice.get("reason") == "breach" and not story.took_back(notice) for notice in notices)
    ):
        return
    totals = Ledger(story.effects).totals()
    for kind in (*COST_OF_LATENESS, *COST_OF_LEAVING):
        if kind in totals:
            yield f"paid on time and never left, yet charged {totals[kind]} of {kind}"
    if story.life.bank_lag == 0:
        printed = {invoice.due for invoice in asking_invoices(story.effects)}
        for letter, moment, _ in _chased(story):
            in_force = story.standing("terminate", "withdraw_termination", moment=moment)[-1:]
            if [fact.type for fact in in_force] != ["terminate"]:
                early = [str(due) for _, due in sums_chased_in(letter) if due not in printed]
                yield f"a {letter.kind} of {moment.day} chased {early} with no notice in force"


LAWS = {
    1: punctual_payers_are_left_in_peace,
    2: a_fact_voided_in_time_leaves_no_trace,
    3: a_late_fact_ends_in_the_same_money,
    4: relief_and_money_stay_as_they_were_given,
    5: the_bank_is_asked_once,
    6: the_books_tie,
    7: a_retailers_mistake_costs_nothing,
}
