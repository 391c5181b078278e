"""Reading a contract's effects: what stands in its ledger, and what its invoices ask for."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date

MONEY_MOVED = ("payment", "refund", "deposit", "deposit_applied", "write_off")


def tagged(effects, tag):
    return [effect for effect in effects if effect.__struct_config__.tag == tag]


def standing_invoices(effects):
    """All but those that were withdrawn before they went out."""
    withdrawn = {each.key for each in tagged(effects, "withdrawal")}
    return [invoice for invoice in tagged(effects, "invoice") if invoice.key not in withdrawn]


def asking_invoices(effects):
    return [invoice for invoice in standing_invoices(effects) if invoice.yen > 0]


class Ledger:
    """Entries net of their reversals. A charge that nets below zero is a waiver."""

    def __init__(self, effects):
        self.net, self.by_kind, self.entry = Counter(), Counter(), {}
        for entry in tagged(effects, "entry"):
            self.net[entry.key, entry.kind] += entry.yen
            self.by_kind[entry.kind] += entry.yen
            self.entry[entry.key, entry.kind] = entry
        self.balance = sum(yen for kind, yen in self.by_kind.items() if kind != "deposit")
        self.kind_of = {key: kind for key, kind in self.net if kind not in MONEY_MOVED}
        self.charges = {key: self.net[key, kind] for key, kind in self.kind_of.items()}
        self.waived = -sum(yen for yen in self.charges.values() if yen < 0)
        self.written_off = -self.by_kind["write_off"]

    def charged(self, kind):
        """Before any waiver."""
        return sum(yen for key, yen in self.charges.items() if yen > 0 and self.kind_of[key] == kind)

    def totals(self):
        return {kind: yen for kind, yen in self.by_kind.items() if yen}


@dataclass
class Demand:
    """What one invoice asks for, by kind of charge, less what was corrected downwards since."""

    number: str
    date: date
    due: date
    place: int  # among the effects
    yen: Counter
    credit_used: int
    asked_again: list = field(default_factory=list)  # (invoice, place), for credit that was not there


class Demands:
    """A correction upwards is a demand of its own. One downwards comes off those already made.

    `is_plain` is false where an invoice nets one kind against another, so that no one reading is right.
    """

    def __init__(self, effects, *, newest_first=True):
        self.is_plain, self._newest_first = True, newest_first
        self._ledger = Ledger(effects)
        self._made, self._lines, first_of = defaultdict(list), {}, {}
        standing = {id(invoice) for invoice in standing_invoices(effects)}
        self.place_of = place_of = {}  # a redraft has the place of the draft that it replaces
        for place, invoice in enumerate(effects):
            if invoice.__struct_config__.tag == "invoice":
                place_of[invoice.number] = place_of.get(invoice.replaces, place)
            if id(invoice) in standing:
                first_of[invoice.number] = first_of.get(invoice.corrects, invoice.number)
                self._take(invoice, place_of[invoice.number], first_of[invoice.number])
        self.invoiced = self._cut_to_the_ledger()
        self.all = sorted((each for made in self._made.values() for each in made), key=lambda d: d.place)

    def _kind(self, key):
        return self._ledger.kind_of.get(key, "excess_refund")

    def _take(self, invoice, place, first):
        before, more = Counter(), Counter()
        for line in invoice.lines:
            changed = line.previous_yen is not None
            earlier = line.previous_yen if changed else line.yen if invoice.corrects else 0
            before[self._kind(line.key)] += earlier
            more[self._kind(line.key)] += line.yen - earlier
        self._lines[first] = {line.key: line.yen for line in invoice.lines}
        self._cut(first, before - (-more))
        if (+more and -more) or sum(more.values()) != invoice.yen or any(x.yen < 0 for x in invoice.lines):
            self.is_plain = False
        if invoice.yen > 0:
            demand = Demand(invoice.number, invoice.date, invoice.due, place, +more, invoice.credit_used)
            self._made[first].append(demand)
        if invoice.credit_used < 0:
            with_credit = [demand for demand in self._made[first] if demand.credit_used]
            self.is_plain &= len(with_credit) == 1
            for demand in with_credit:
                demand.asked_again.append((invoice, place))

    def _cut_to_the_ledger(self):
        """Gives the yen that stand invoiced, by the key of their entry."""
        invoiced = Counter()
        for first, lines in reversed(self._lines.items()):
            worth = Counter()
            for key, yen in lines.items():
                charged = self._ledger.charges.get(key)  # an excess refund is no charge
                left = yen if charged is None else min(yen, charged - invoiced[key])
                invoiced[key] += left
                worth[self._kind(key)] += left
            self._cut(first, worth)
        return invoiced

    def _cut(self, first, worth):
        left = Counter(worth)
        for demand in self._made[first][:: 1 if self._newest_first else -1]:
            demand.yen &= left
            left -= demand.yen
