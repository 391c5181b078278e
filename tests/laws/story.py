"""Playing a life through a book, and keeping what the laws need to know about it.

A life is a list of steps, each with the day `on` which it is taken. A step is an event to record, or one of
the office's jobs, which are the methods of `Story` that start with `_do_`. `invoice: 2` means the second
invoice that asks for money, since a life and its twin number theirs differently.
"""

import json
from collections import namedtuple
from dataclasses import dataclass, field
from datetime import date, timedelta

from lifecycle import LifecycleError
from tests.laws.book import answer_to, debits_in, empty_book
from tests.laws.ledger import asking_invoices, tagged

CONTRACT = "C"
REMINDER_DAYS = 7
Moment = namedtuple("Moment", "day tick effects")
Sent = namedtuple("Sent", "letter moment held")  # `held`: the run before, if its letters had to wait


@dataclass
class Life:
    """With a `bank_lag`, each invoice is paid on its due date, and that is entered so many days later."""

    seed: int
    pack: str
    theme: str
    bank_lag: int | None = None
    steps: list = field(default_factory=list)

    def __str__(self):
        head = f"seed {self.seed}: pack {self.pack}, theme {self.theme}, bank_lag {self.bank_lag}"
        return "\n".join([head, *(f"- {json.dumps(s, default=str, ensure_ascii=False)}" for s in self.steps)])


@dataclass(eq=False)
class Fact:
    """An event that the book took. `yen` is what it moved or gave up, as the book answered."""

    event: dict
    before: Moment
    place: int
    yen: int = 0
    number: int | None = None
    request: "Request | None" = None
    receipt: int | None = None
    struck: list = field(default_factory=list)  # the facts that voided or reversed it

    def __post_init__(self):
        self.type, self.date, self.get = self.event["type"], self.event["date"], self.event.get

    def stands_at(self, moment):
        return self.before.tick < moment.tick and not any(each.stands_at(moment) for each in self.struck)


@dataclass(eq=False)
class Request:
    day: date
    before: Moment
    file: str
    outcome: str | None = None
    closed: Moment | None = None
    copies: list = field(default_factory=list)

    def __post_init__(self):
        self.yen = sum(debit.yen for debit in debits_in(self.file))

    def is_open_at(self, moment):
        return self.before.tick < moment.tick and (not self.closed or self.closed.tick > moment.tick)


class Story:
    def __init__(self, life):
        self.life, self.book, self._tick = life, empty_book(), 0
        self.facts, self.effects, self.sent, self.requests = [], [], [], []
        self.receipts, self.stuck_slips, self.view = {}, [], None
        self.had_time_to_pay = True  # every invoice went out by its due date
        self._to_pay, self._read, self._held = [], set(), None

    def moment(self):
        self._tick += 1
        return Moment(self.book.today, self._tick, len(self.effects))

    def standing(self, *types, moment=None):
        moment = moment or self.moment()
        return [f for f in self.facts if f.type in (types or [f.type]) and f.stands_at(moment)]

    def took_back(self, notice):
        """Whether staff voided or withdrew this `terminate`."""
        later = self.standing("terminate", "withdraw_termination")
        return notice not in later or any(f.type != "terminate" for f in later[later.index(notice) :][1:2])

    def letters(self, *kinds):
        return [each for each in self.sent if each.letter.kind in kinds]

    def open_requests(self):
        return [request for request in self.requests if not request.closed]

    def take(self, step):
        """Gives whether the book took the step."""
        fields = dict(step)
        self.book.today = fields.pop("on")
        if self.life.bank_lag is not None:
            self._enter_payments(self.life.bank_lag)
        job = getattr(self, f"_do_{fields['type']}", None)
        try:
            if job:
                job(**{name: value for name, value in fields.items() if name != "type"})
            else:
                self._record(fields)
        except LifecycleError:
            if fields["type"] == "run":
                raise
            return False
        return True

    def finish(self):
        is_done = self.life.steps[-1]["type"] == "run" and not (self._held or self._to_pay)
        self._enter_payments(0)
        if not is_done:
            self._do_run()
        self._do_export_again()
        self.accounts, self.ages = self.book.accounts(), self.book.table("receivables")
        self.waiting = self.book.suspense() if self.receipts else []
        self.end = self.moment()
        return self

    def _look(self):
        self.view = self.book.office.contract(CONTRACT)
        self.effects = list(self.view.effects)

    def _named(self, ref):
        for fact in reversed(self.facts):
            if fact.get("ref") == ref:
                return fact
        raise LifecycleError(f"the life has no {ref}")

    def _resolved(self, fields):
        event = {"date": self.book.today, **fields}
        if isinstance(event.get("invoice"), int):
            asking = asking_invoices(self.effects)
            if event["invoice"] > len(asking):
                raise LifecycleError("the life has no such invoice")
            event["invoice"] = asking[event["invoice"] - 1].number
        if "instead" in event:
            event["instead"] = self._resolved(event["instead"])
        return event

    def _record(self, fields):
        event, target = self._resolved(fields), None
        if naming := {"void": "fact", "reverse_payment": "payment"}.get(event["type"]):
            target = self._named(event.pop(naming))
            if target.request:
                self._require_latest(target)
            else:
                event[naming] = target.number or target.get("ref")
        pack = self.life.pack if event["type"] in ("apply", "adopt") else None
        before, recorded = self.moment(), self.book.office.record(CONTRACT, event, pack=pack)
        fact = Fact(event, before, before.effects, _yen_of(event, recorded.effects), recorded.number)
        self.facts.append(fact)
        self.effects += recorded.effects
        if target:
            target.struck.append(fact)
        if instead := event.get("instead"):
            self.facts.append(Fact(instead, before, target.place, _yen_of(instead, recorded.effects)))

    def _require_latest(self, debit):
        """The bank's file gives a debit no name, so it can be returned only as "the latest" payment."""
        payments = self.standing("payment")
        if payments[-1:] != [debit] or any(each.date > debit.date for each in payments):
            raise LifecycleError("the debit is not the latest payment")

    def _enter_payments(self, lag):
        today = self.book.today
        for invoice in [each for each in self._to_pay if each.due + timedelta(lag) <= today]:
            self._to_pay.remove(invoice)
            paid = {"yen": invoice.yen - invoice.credit_used, "invoice": invoice.number, "method": "transfer"}
            self._record({"type": "payment", "date": invoice.due, **paid})

    def _do_run(self, deliver=True):
        """The day's run. Letters wait if the step says so, though never on two days running."""
        if self._held and self._bank_is_behind():
            self._enter_payments(0)
        report = self.book.office.run()
        assert not (report.parked or report.blocked), f"the run could not work the contract: {report}"
        if self._held or (deliver and not self._bank_is_behind()):
            self._deliver()
        else:
            self._look()
            self._held = self.moment()

    def _bank_is_behind(self):
        """A careful office holds its letters while it knows that receipts are still to be entered."""
        late = any((self.book.today - each.due).days >= REMINDER_DAYS for each in self._to_pay)
        return late and self.life.theme != "mislaid"

    def _deliver(self):
        self.book.deliver()
        self._look()
        moment = self.moment()
        self.sent += [Sent(letter, moment, self._held) for letter in self.book.letters[len(self.sent) :]]
        self._held = None
        if self.life.bank_lag is not None:
            new = [each for each in asking_invoices(self.effects) if each.key not in self._read]
            self.had_time_to_pay &= all(each.due >= self.book.today for each in new)
            self._read.update(each.key for each in new)
            self._to_pay += [each for each in new if each.yen > each.credit_used]

    def _do_slip(self, wrong=None, right=None, run=False):
        """Enter `wrong`, and before any letter goes void it, for `right` if given. A twin has no `wrong`."""
        day = {"on": self.book.today}

        def run_if_asked():
            if run:
                self.book.office.run()
                self._look()

        run_if_asked()
        if wrong and self.take(day | wrong):
            run_if_asked()
            void = day | {"type": "void", "fact": wrong["ref"]}
            if right and self.take(void | {"instead": right}):
                right = None
            elif not self.take(void):
                self.stuck_slips.append(wrong)
        if right:
            self.take(day | right)
        run_if_asked()  # or `right` might be invoiced in only one of the twins

    def _do_request_debits(self, day, retry=False):
        if all(request.day != day for request in self.requests):
            request = Request(day, self.moment(), self.book.debit_request(day, *["--retry"] * retry))
            self.requests += [request] * bool(request.yen)
            self._look()

    def _do_export_again(self):
        for request in self.open_requests():
            if request.day >= self.book.today:
                try:
                    request.copies.append(self.book.debit_request(request.day))
                except LifecycleError as refusal:
                    request.copies.append(str(refusal))

    def _do_withdraw_debits(self):
        for request in self.open_requests()[-1:]:
            self.book.debit_request(request.day, "--withdraw")
            request.outcome, request.closed = "withdrawn", self.moment()
            self._look()

    def _do_answer_debits(self, collected, ref):
        for request in [each for each in self.open_requests() if each.day <= self.book.today][:1]:
            before = self.moment()
            self.book.load("debits", answer_to(request.file, collected=collected))
            request.outcome, request.closed = "collected" if collected else "failed", before
            if collected:
                event = {"type": "payment", "date": request.day, "ref": ref}
                self.facts.append(Fact(event, before, before.effects, request.yen, request=request))
            self._look()

    def _do_stray_receipt(self, date, yen):
        self.book.load("payments", f"contract,date,yen\nNOBODY,{date},{yen}\n")
        for receipt in self.book.suspense():
            self.receipts.setdefault(receipt["id"], (date, yen))

    def _do_assign_receipt(self, ref):
        for receipt in self.book.suspense()[:1]:
            before, (day, yen) = self.moment(), self.receipts[receipt["id"]]
            number = self.book.assign(receipt["id"], CONTRACT)
            event = {"type": "payment", "date": day, "ref": ref}
            self.facts.append(Fact(event, before, before.effects, yen, number, receipt=receipt["id"]))
            self._look()


def _yen_of(event, effects):
    """The event's own yen, or where it says "all", what the book made of that."""
    kind = {"waive": event.get("kind"), "write_off": "write_off", "refund": "refund"}.get(event["type"])
    posted = [each.yen for each in tagged(effects, "entry") if each.kind == kind and not each.reversal]
    return event.get("yen") or sum(max(0, yen if kind == "refund" else -yen) for yen in posted)


def play(life):
    story = Story(life)
    for step in life.steps:
        story.take(step)
    return story.finish()
