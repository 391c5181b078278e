"""A small model of the account, written from the terms. It shares no code with the engine.

It takes as given the yen and due dates that invoices state. It works out where each payment goes, the
interest, the credit, and what is left of each relief. It takes facts by their dates, whenever they were
entered.
"""

from collections import Counter, namedtuple
from datetime import date
from fractions import Fraction
from itertools import product

from tests.laws.ledger import Demands, Ledger

# `bears` lists the charges that bear interest, or is None for all but interest itself.
Terms = namedtuple("Terms", "rate counts_payment_day grace_days payer_may_name bears accelerates")
TERMS = {
    "eo": Terms(Fraction("0.145"), False, 10, True, None, False),
    "energy_power": Terms(Fraction("0.146"), True, 0, False, None, True),
    "eneos": Terms(Fraction("0.10"), True, 0, True, ("electricity", "external"), False),
    "ecolog": Terms(Fraction("0.03"), True, 0, True, None, False),
}
NEVER_BEARS = ("late_interest", "excess_refund")
PAID_FIRST = {"late_interest": 0, "electricity": 1, "external": 1}
RELIEF = ("waive", "write_off", "extend_due", "agree_instalments")

# Where the terms leave room, the engine may take either side.
Choices = namedtuple(
    "Choices",
    [
        "oldest_is_first_due",  # or the first issued
        "correction_cuts_newest",  # of an invoice and its upward corrections; or the original
        "plan_loses_last_parts",  # when less is owed than was agreed; or the first
        "waiver_takes_last_parts",  # of a plan; or the first
        "waiver_shrinks_to_unpaid",  # one without stated yen, when money is found; or leaves credit
        "extension_keeps_its_yen",  # when a payment bounces; or covers its whole invoice
    ],
)
CHOICES = [Choices(*sides) for sides in product([True, False], repeat=len(Choices._fields))]


def take(source, yen, kinds=None):
    """Remove up to `yen` from charges by kind, interest first, and give what was removed."""
    taken = Counter()
    for kind in kinds or sorted(source, key=lambda kind: PAID_FIRST.get(kind, 2)):
        taken[kind] = min(source[kind], yen - taken.total())
    source -= taken
    return taken


class Debt:
    def __init__(self, demand):
        self.number, self.due, self.place = demand.number, demand.due, demand.place
        self.unwaived, self.unpaid, self.written_off = Counter(demand.yen), Counter(demand.yen), Counter()
        self.promises = []  # [due, yen], for the part that was given more time
        self.lost_its_credit = False
        self.plan_covers = 0  # how many invoices its instalment plan is for
        self.planned_at = 0  # the tick at which that plan was agreed
        self.interest, self.roundings = Fraction(0), set()

    def parts(self):
        """What is unpaid, as (due, yen)."""
        rest = self.unpaid.total() - sum(yen for _, yen in self.promises)
        return [(due, yen) for due, yen in [(self.due, rest), *self.promises] if yen > 0]

    def fit_promises(self, last_first):
        excess = sum(yen for _, yen in self.promises) - self.unpaid.total()
        for promise in self.promises[:: -1 if last_first else 1]:
            cut = min(promise[1], max(0, excess))
            promise[1], excess = promise[1] - cut, excess - cut


class Account:
    def __init__(self, terms, choices):
        self.terms, self.choices, self.debts, self.credit, self.waived = terms, choices, {}, 0, 0
        self.redrafted_as = {}  # the number that stands for each that was ever given out

    @property
    def interest(self):
        return sum(int(debt.interest) for debt in self.debts.values())

    @property
    def slack(self):
        """Interest on instalments may be rounded for each part or for each invoice."""
        return sum(
            len(debt.roundings) - 1 + bool(debt.plan_covers) for debt in self.debts.values() if debt.roundings
        )

    @property
    def written_off(self):
        return sum(debt.written_off.total() for debt in self.debts.values())

    def parts(self):
        """All that is unpaid, oldest first, as (debt, due, yen)."""
        parts = [(debt, due, yen) for debt in self.debts.values() for due, yen in debt.parts()]
        return sorted(parts, key=lambda part: part[1]) if self.choices.oldest_is_first_due else parts

    def unpaid(self):
        return Counter({number: debt.unpaid.total() for number, debt in self.debts.items()})

    def overdue(self, day):
        return sum(yen for _, due, yen in self.parts() if due < day)

    def invoice(self, demand):
        debt = self.debts[demand.number] = Debt(demand)
        if "excess_refund" in debt.unpaid:
            debt.unpaid["excess_refund"] = min(debt.unpaid["excess_refund"], max(0, -self.credit))
            self.credit += debt.unpaid["excess_refund"]
        spare = max(0, self.credit)
        self.credit -= spare
        self.receive(spare, demand.date)
        used = debt.unwaived.total() - debt.unpaid.total()
        if (never_asked := min(debt.unpaid.total(), demand.credit_used - used)) > 0:
            debt.lost_its_credit = True
            debt.promises = [[date.max, never_asked]]

    def ask_again(self, number, due, yen):
        promises = Counter(dict(self.debts[number].promises))
        if promises[date.max] == self.debts[number].unpaid.total():  # it is as old as this invoice
            self.debts[number] = self.debts.pop(number)
        promises[due] += take(promises, yen, [date.max]).total()
        self.debts[number].promises = sorted(map(list, (+promises).items()))

    def receive(self, yen, day, named=(), on_time=()):
        """Money goes to the invoices named, to the others, to what was written off, and then to credit."""
        for number, most in named:
            parts = [part for part in self.parts() if part[0].number == number]
            yen -= self._pay(parts, min(yen, most), date.min if number in on_time else day)
        yen -= self._pay(self.parts(), yen, day)
        for debt in self.debts.values():
            yen -= take(debt.written_off, yen).total()
        self.credit += yen

    def _pay(self, parts, yen, day):
        used = 0
        for debt, due, owed in parts:
            paid = take(debt.unpaid, min(owed, yen - used))
            used += paid.total()
            for promise in debt.promises:
                if promise[0] == due:
                    promise[1] -= min(promise[1], paid.total())
            if paid.total() and (day - due).days > self.terms.grace_days:
                days = (day - due).days - (not self.terms.counts_payment_day)
                bears = [kind for kind in self.terms.bears or paid if kind not in NEVER_BEARS]
                debt.interest += sum(paid[kind] for kind in bears) * self.terms.rate * days / 365
                debt.roundings.add(due)
        return used

    def waive(self, debt, kind, yen, *, is_stated):
        """It comes off what is unpaid, then off what was written off. What was paid becomes credit."""
        yen = min(yen, debt.unwaived[kind])
        forgone = take(debt.unpaid, yen, [kind]).total()
        forgone += take(debt.written_off, yen - forgone, [kind]).total()
        if not is_stated and self.choices.waiver_shrinks_to_unpaid:
            yen = forgone
        debt.unwaived[kind] -= yen
        debt.fit_promises(self.choices.waiver_takes_last_parts)
        self.waived += yen
        self.receive(yen - forgone, date.min)  # the money was in hand, so nothing that it pays is late

    def write_off(self, debt, yen):
        debt.written_off += take(debt.unpaid, yen)
        debt.fit_promises(self.choices.plan_loses_last_parts)

    def promise(self, debt, promises, *, is_extension):
        """What the new dates do not cover keeps the time that it was given before.

        An extension was granted on the last instalment, since the earlier ones seemed to be paid.
        """
        new, earlier = Counter(dict(promises)), Counter(dict(debt.promises))
        uncovered = max(0, debt.unpaid.total() - new.total())
        kept = take(earlier, uncovered, sorted(earlier, reverse=not is_extension))
        debt.promises = sorted(map(list, (new + kept).items()))
        debt.fit_promises(self.choices.plan_loses_last_parts)


class Model:
    """The account of a story at any moment. A `doubt` says why it cannot be held against the engine."""

    def __init__(self, story, choices=CHOICES[0]):
        self.story, self.choices, self.terms = story, choices, TERMS[story.life.pack]
        self.doubt, self._grants, self._shares = None, {}, {}

    def account(self, moment=None):
        """By all that had been entered at that moment, or by now."""
        moment = moment or self.story.moment()
        effects, facts = self.story.effects[: moment.effects], self.story.standing(moment=moment)
        demands, ledger = Demands(effects, newest_first=self.choices.correction_cuts_newest), Ledger(effects)
        if not demands.is_plain:
            self.doubt = "an invoice nets one charge against another"
        account = Account(self.terms, self.choices)
        agenda = [(each.date, each.place, account.invoice, [each]) for each in demands.all]
        agenda += [
            (asking.date, place, account.ask_again, [each.number, asking.due, -asking.credit_used])
            for each in demands.all
            for asking, place in each.asked_again
        ]
        standing = {each.place: each.number for each in demands.all}
        account.redrafted_as = {number: standing.get(place) for number, place in demands.place_of.items()}
        agenda += [(fact.date, fact.place - 0.5, self._apply, [account, fact]) for fact in facts]
        for name, yen in ledger.net.items():
            if name[1] == "deposit_applied" and yen:
                entry = ledger.entry[name]
                agenda.append((entry.date, effects.index(entry), account.receive, [-yen, entry.date]))
        for _, _, work, arguments in sorted(agenda, key=lambda item: item[:2]):
            work(*arguments)
        return account

    def _apply(self, account, fact):
        if fact.type == "payment":
            self._take_payment(account, fact)
        elif fact.type == "refund":
            account.credit -= fact.yen
        elif fact.type == "cool_off":
            self.doubt = "cooling-off leaves no account"
        elif fact.type == "terminate" and self.terms.accelerates and not self.story.took_back(fact):
            self.doubt = "a notice of termination brought the due dates forward"
        elif fact.type in RELIEF:
            for number, granted in self.grant(fact).items():
                if number in account.debts:
                    self._relieve(account, account.debts[number], fact, granted)
                else:
                    self.doubt = "relief was granted on an invoice that was replaced"

    def _relieve(self, account, debt, fact, granted):
        if debt.lost_its_credit:
            self.doubt = "relief was granted on an invoice that had counted on credit, and lost it"
        if fact.type == "waive":
            account.waive(debt, fact.get("kind"), granted, is_stated=bool(fact.get("yen")))
        elif fact.type == "write_off":
            account.write_off(debt, granted)
        elif fact.type == "extend_due" and not self.choices.extension_keeps_its_yen:
            account.promise(debt, [(fact.get("due"), debt.unpaid.total())], is_extension=True)
        else:
            account.promise(debt, granted, is_extension=fact.type == "extend_due")
        if fact.type == "agree_instalments":
            debt.plan_covers, debt.planned_at = len(self.grant(fact)), fact.before.tick
            self._single_out(debt, debt.unpaid.total() < sum(yen for _, yen in granted))
        else:
            self._single_out(debt, fact.type == "waive" or fact.get("invoice"))

    def _single_out(self, debt, is_singled_out):
        if is_singled_out and debt.plan_covers > 1:
            self.doubt = "the terms do not say which instalments belong to which invoice"

    def _take_payment(self, account, fact):
        named = {account.redrafted_as.get(fact.get("invoice")): fact.yen} if self.terms.payer_may_name else {}
        if fact.request:
            named = self.shares(fact.request)
        for debt in (account.debts[number] for number in named if number in account.debts):
            self._single_out(debt, not fact.request)
            if fact.request and sum(due <= fact.date for due, _ in debt.parts()) > 1:
                self.doubt = "a debit could be for either of two instalments"
        first_debited = self._asked_first(account, fact.request) if fact.request else ()
        account.receive(fact.yen, fact.date, named.items(), on_time=first_debited)

    def grant(self, fact):
        """What a relief came to on each invoice, by what was known when it was entered."""
        if fact not in self._grants:
            self._grants[fact] = self._resolve(fact, self.account(fact.before))
        return self._grants[fact]

    def _resolve(self, fact, account):
        named = fact.get("invoice")
        owing = dict.fromkeys(debt for debt, _, _ in account.parts() if named in (None, debt.number))
        if fact.type == "waive":
            kind, stated = fact.get("kind"), fact.get("yen")
            debts = [debt for debt in account.debts.values() if named in (None, debt.number)]
            unpaid = +Counter({debt.number: debt.unpaid[kind] + debt.written_off[kind] for debt in debts})
            grant = {named: stated} if stated else unpaid
            if not named and sum(grant.values()) < fact.yen:
                self.doubt = "a waiver reached past what is invoiced and unpaid"
            return grant
        if fact.type == "write_off":
            return {debt.number: debt.unpaid.total() for debt in owing}
        if any(len(debt.parts()) > 1 for debt in owing):
            self.doubt = "more time was given on top of instalments"
        if fact.type == "extend_due":
            oldest = sorted(owing, key=lambda debt: debt.place)[:1]
            return {debt.number: [(fact.get("due"), debt.unpaid.total())] for debt in oldest}
        parts = Counter({part["due"]: part["yen"] for part in fact.get("parts")})
        return {debt.number: list(take(parts, debt.unpaid.total()).items()) for debt in owing}

    def requestable(self, request):
        """What was unpaid and not at the bank when a request was made, as (invoice, due, yen)."""
        now, at_bank = self.account(request.before), Counter()
        for earlier in self.story.requests:
            if earlier.is_open_at(request.before):
                paid_meanwhile = self.account(earlier.before).unpaid() - now.unpaid()
                at_bank += self.shares(earlier) - paid_meanwhile
        return [
            (debt.number, due, yen - take(at_bank, yen, [debt.number]).total())
            for debt, due, yen in now.parts()
        ]

    def _asked_before(self, request, since=date.min, made_from=0):
        earlier = self.story.requests[: self.story.requests.index(request)]
        earlier = [each for each in earlier if each.before.tick >= made_from]
        asked = [each for each in earlier if each.outcome != "withdrawn" and each.day >= since]
        return {number for each in asked for number in self.shares(each)}

    def _asked_first(self, account, request):
        """Each instalment has a first debit of its own, which no request from before the plan can be."""
        falls_due = {debt: due for debt, due, _ in sorted(account.parts(), key=lambda p: p[1])[::-1]}
        return {
            debt.number
            for debt, due in falls_due.items()
            if debt.number
            not in self._asked_before(request, due if debt.plan_covers else debt.due, debt.planned_at)
        }

    def shares(self, request):
        """A request's yen on each invoice: all that is due, or all of it that was not asked before."""
        if request not in self._shares:
            due = Counter()
            for number, day, yen in self.requestable(request):
                due[number] += yen * (day <= request.day)
            asked = self._asked_before(request)
            fresh = Counter({number: yen for number, yen in due.items() if number not in asked})
            if request.yen not in (due.total(), fresh.total()):
                self.doubt = "a debit request does not say which invoices it covers"
            self._shares[request] = +take(fresh if request.yen == fresh.total() else due, request.yen)
        return self._shares[request]


def objection(story, check):
    """What `check(model)` finds wrong, unless it passes by some choices or the model has a doubt."""
    first = None
    for choices in CHOICES:
        model = Model(story, choices)
        found = check(model)
        if not found or model.doubt:
            return None
        first = first or found
    return first
