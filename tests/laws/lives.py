"""Random lives, thick with corrections. Each is invented as it is played, so its steps fit the account."""

from datetime import date, timedelta
from random import Random

import holidays

from tests.laws.book import person
from tests.laws.ledger import asking_invoices
from tests.laws.model import TERMS, Model
from tests.laws.story import Life, Story

DAY = timedelta(days=1)
HOLIDAYS = holidays.country_holidays("JP", categories=("public", "bank"))
OFFERS = {
    "eo": {"plan": "standard"},
    "energy_power": {"plan": "custom", "area": "kansai", "prices": {"fixed": 800, "per_kwh": 25}},
    "eneos": {"plan": "tokyo_v", "amperes": 30, "options": ["two_year"]},
    "ecolog": {"plan": "standard", "amperes": 30},
}

# What happens in each theme of life, with weights. Each name is a method of `Author`.
FORWARD = {"bill": 5, "pay": 6, "works": 1, "deposit": 1, "leave": 0.6}
RELIEF = {"waive": 2, "write_off": 1, "extend": 1.5, "instalments": 1.5, "refund": 3}
CORRECTIONS = {"rebill": 3, "void": 2.5, "bounce": 3}
BANK = {"request": 8, "answer": 9, "withdraw_request": 1.5}
OTHERS = {"new_holder": 0.7, "terminate": 0.7, "take_back": 3, "stray_receipt": 1, "assign": 4}
THEMES = {
    "plain": FORWARD
    | {"refund": 3, "extend": 1, "instalments": 1, "request": 1, "answer": 3},  # nothing is corrected
    "punctual": {"bill": 4, "rebill": 7, "refund": 5, "waive": 1, "works": 1, "deposit": 1, "leave": 0.5}
    | {"new_holder": 0.5, "extend": 0.5, "slip": 1},
    "mislaid": {"bill": 3, "rebill": 1, "terminate": 4, "take_back": 2},  # punctual, and the office errs
    "troubled": FORWARD | RELIEF | CORRECTIONS | OTHERS | {"request": 1, "answer": 2},
    "relieved": {"bill": 3, "pay": 5, "deposit": 1, "leave": 0.5} | RELIEF | CORRECTIONS,
    "banked": {"bill": 5, "pay": 1, "new_holder": 1, "instalments": 1, "extend": 1, "rebill": 2, "bounce": 4}
    | BANK,
    "slips": FORWARD | {"slip": 9, "request": 1, "answer": 1, "waive": 0.5},
    "late": FORWARD | {"bill": 2, "bounce": 1, "leave": 1},
}
DAYS = {"plain": 6, "banked": 9, "slips": 4, "late": 6}  # the last two are played twice


def outline(seed):
    """A life with no steps yet. Packs and themes go round in turn."""
    pack, theme = list(TERMS)[seed % len(TERMS)], list(THEMES)[seed // len(TERMS) % len(THEMES)]
    return Life(seed, pack, theme)


class Author:
    """Each method named in a theme gives a step that fits the story so far, or nothing."""

    def __init__(self, life):
        self.life, self.random = life, Random(life.seed)
        self.pick, self.story = self.random.choice, Story(life)
        self.is_metered, self._refs, self._worked = self.chance(0.5), 0, set()
        life.bank_lag = {"punctual": self.pick([0, 3, 15, 15]), "mislaid": self.pick([0, 75, 200])}.get(
            life.theme
        )
        month = date(2024, self.random.randint(9, 12), 1)
        self.unread = month.replace(day=1 if life.pack == "eo" else 10)
        self.today = self.opened = _month_after(self.unread) - DAY

    def write(self):
        theme = self.life.theme
        is_door_sale = theme in ("troubled", "relieved", "slips") and self.chance(0.12)
        self._open(is_door_sale)
        for number in range(DAYS.get(theme, 8)):
            self._worked.add(self.today)
            gaps = [1, 2, 4] if is_door_sale and number < 2 else [1, 3, 9, 14, 18, 20, 20]
            self.today += self.pick(gaps[3:] if theme in ("mislaid", "late") else gaps) * DAY
            if number == 0 or (self.is_metered and self.chance(0.7)):
                self._take(self.bill())
            if is_door_sale and number == 1:
                cooling_off = {"type": "cool_off", "ref": "cooled"}
                self._take({"type": "slip", "wrong": cooling_off} if theme == "slips" else cooling_off)
            for _ in range(self.pick([1, 1, 2, 2]) if number else self.pick([0, 1])):
                self._take(self._any_of(THEMES[theme]))
            if theme == "banked" and self.story.open_requests() and self.chance(0.3):
                self._take(self.pick([self.instalments, self.new_holder, self.rebill])())
                self._take(self.request())
            if any(request.day >= self.today for request in self.story.open_requests()):
                self._take({"type": "export_again"})
            lags = theme not in ("plain", "late") and self.chance(0.2)
            if number == 0 or self.life.bank_lag is not None or self.chance(0.7):
                self._take({"type": "run", "deliver": False} if lags else {"type": "run"})
        return self.story.finish()

    def _open(self, is_door_sale):
        terms = OFFERS[self.life.pack] | {"reading_day": 10, "payment_method": "debit", "customer": person(0)}
        terms["contact"] = self.pick(["post", "email"])
        if is_door_sale:
            self.is_metered = False
            self._take(
                {"type": "apply", "route": "move_in", "channel": "door", "wanted": self.today, **terms}
            )
            self._take({"type": "accept"})
        else:
            if self.life.pack == "ecolog" and self.chance(0.5):
                terms |= {"corporate": True, "options": ["long_term"]}
            self._take({"type": "adopt", "supply_start": date(2024, 4, 10), **terms})

    def _take(self, step):
        if step:
            self.life.steps.append({"on": self.today, **step})
            self.story.take(self.life.steps[-1])

    def _any_of(self, weights):
        if self.story.standing("cool_off"):
            weights = {"pay": 1, "bounce": 2, "refund": 2}
        for name in self.random.choices(list(weights), list(weights.values()), k=8):
            if step := getattr(self, name)():
                return step
        return None

    def chance(self, share):
        return self.random.random() < share

    def event(self, type, **fields):
        self._refs += 1
        return {"type": type, **{k: v for k, v in fields.items() if v is not None}, "ref": f"f{self._refs}"}

    def earlier(self):
        """Sometimes a past day. Unless there is a twin to compare, nothing else happened on it."""
        if self.life.theme == "late" and self.chance(0.5):
            runs = [step["on"] for step in self.life.steps if step["type"] == "run"]
            return runs[-1] if runs else None
        day = self.today - self.pick([1, 2, 5, 12, 25, 45]) * DAY
        is_late = self.life.theme != "plain" and self.chance(0.7 if self.life.theme == "late" else 0.35)
        if is_late and day > self.opened and day not in self._worked:
            self._worked.add(day)
            return day
        return None

    def later(self):
        return self.today + self.random.randint(5, 60) * DAY

    def debts(self):
        """Each invoice that asks for money, by its place among them."""
        numbers = [invoice.number for invoice in asking_invoices(self.story.effects)]
        return {numbers.index(n) + 1: debt for n, debt in Model(self.story).account().debts.items()}

    def unpaid(self):
        return {nth: debt.unpaid.total() for nth, debt in self.debts().items() if debt.unpaid.total()}

    def one_of(self, *types):
        facts = [fact for fact in self.story.standing(*types) if fact.get("ref")]
        return self.pick(facts[-3:]) if facts else None

    def bill(self):
        if not self.is_metered:
            day = self.earlier() if self.life.theme == "troubled" else None
            return self.event("invoice", date=day, yen=self.random.randint(3000, 40000))
        last = self.story.view and self.story.view.dates["last_supply_day"]
        start, end = self.unread, min(_month_after(self.unread) - DAY, last or date.max)
        if not start <= end < self.today:
            return None
        self.unread = end + DAY
        return self.event("usage", **{"from": start, "to": end}, kwh=self.random.randint(100, 600))

    def rebill(self):
        if fact := self.one_of("usage"):
            kwh = max(1, fact.get("kwh") + self.pick([-80, -20, 20, 80]))
            return self.event("usage", **{"from": fact.get("from"), "to": fact.get("to")}, kwh=kwh)
        if fact := self.one_of("invoice"):
            right = self.event("invoice", date=fact.date, yen=max(500, fact.yen + self.pick([-2000, 900])))
            return {"type": "void", "fact": fact.get("ref")} | (
                {"instead": right} if self.chance(0.8) else {}
            )
        return None

    def pay(self):
        unpaid = self.unpaid()
        if not unpaid and self.chance(0.7):
            return None
        nth = self.pick(list(unpaid) or [None])
        owed = unpaid.get(nth, 5000)
        yen = self.pick([owed, owed, sum(unpaid.values()), owed - 10, owed // 2, owed + 3000])
        named = nth if self.life.theme != "late" and self.chance(0.3) else None
        method = self.pick(["transfer", "transfer", "card", "slip"])
        return self.event("payment", date=self.earlier(), yen=max(1, yen), method=method, invoice=named)

    def bounce(self):
        debits = [fact for fact in self.story.standing("payment")[-1:] if fact.request]
        fact = debits[0] if debits else self.one_of("payment")
        return fact and self.event("reverse_payment", payment=fact.get("ref"))

    def void(self):
        kinds = ["payment", "refund", "waive", "write_off", "extend_due", "agree_instalments", "deposit"]
        fact = self.one_of(*kinds, "charge_works", "change_holder", "cancel", "usage", "reverse_payment")
        if not fact or fact.request:
            return None
        void = {"type": "void", "fact": fact.get("ref")}
        if fact.type in ("payment", "charge_works") and not fact.receipt and self.chance(0.5):
            yen = self.pick([fact.yen // 10 + 1, fact.yen + 1000])
            void["instead"] = self.event(fact.type, date=fact.date, yen=yen)
        return void

    def refund(self):
        credit = Model(self.story).account().credit
        return self.event("refund", yen=self.pick([None, None, credit // 2 + 1])) if credit > 0 else None

    def works(self):
        return self.event("charge_works", yen=self.pick([1100, 8000]), tax=self.pick(["taxable", "outside"]))

    def deposit(self):
        if self.life.pack != "eo":
            return None
        if self.story.standing("deposit") and self.chance(0.4):
            return self.event("release_deposit")
        return self.event("deposit", yen=self.pick([5000, 20000]))

    def waive(self):
        if not (debts := [(nth, debt) for nth, debt in self.debts().items() if +debt.unwaived]):
            return None
        nth, debt = self.pick(debts)
        kind = self.pick(list(+debt.unwaived))
        if self.chance(0.5):
            return self.event(
                "waive", kind=kind, invoice=nth, yen=debt.unwaived[kind] // self.pick([1, 3]) or 1
            )
        return self.event("waive", kind=kind, invoice=self.pick([nth, None])) if debt.unpaid[kind] else None

    def write_off(self):
        unpaid = self.unpaid()
        return unpaid and self.event("write_off", invoice=self.pick([None, *unpaid]))

    def extend(self):
        debts = {nth: debt for nth, debt in self.debts().items() if debt.parts()}
        if not debts or any(
            len(debt.parts()) > 1 or debt.parts()[0][0] == date.max for debt in debts.values()
        ):
            return None
        due = _bank_day(max(self.later(), *(debt.parts()[0][0] + 3 * DAY for debt in debts.values())))
        return self.event("extend_due", due=due, invoice=self.pick([None, *debts]))

    def instalments(self):
        unpaid = self.unpaid()
        nth = self.pick([None, self.pick([None, *unpaid])])
        yen = unpaid.get(nth, sum(unpaid.values()))
        if yen < 2 or self.story.standing("agree_instalments"):
            return None
        first = _bank_day(self.today + self.pick([2, 2, 10, 35]) * DAY)
        parts = [{"due": first, "yen": yen // 2}, {"due": _bank_day(first + 30 * DAY), "yen": yen - yen // 2}]
        return self.event("agree_instalments", parts=parts, invoice=nth)

    def leave(self):
        if self.chance(0.5):
            return self.event("cancel", end=self.today + self.pick([3, 15]) * DAY)
        day = self.earlier()
        return self.event("switch_out", date=day, new_start=(day or self.today) + 2 * DAY)

    def new_holder(self):
        how = self.pick(["succession", "transfer"]) if self.life.pack == "eo" else None
        return self.event("change_holder", how=how, customer=person(self.pick([1, 2])))

    def terminate(self):
        if self.story.standing("terminate"):
            return None
        is_overdue = Model(self.story).account().overdue(self.today)
        return self.event("terminate", reason="non_payment" if is_overdue else "breach")

    def take_back(self):
        if not (notice := self.one_of("terminate")) or self.story.took_back(notice):
            return None
        return self.pick([{"type": "void", "fact": notice.get("ref")}, self.event("withdraw_termination")])

    def slip(self):
        """A wrong entry, voided the same day."""
        name = self.pick([*FORWARD, *RELIEF, "rebill", "bounce", "new_holder", "terminate"])
        unread, wrong = self.unread, getattr(self, name)()
        self.unread = unread
        if not wrong or wrong["type"] == "void":
            return None
        step = {"type": "slip", "wrong": wrong, "run": self.chance(0.3)}
        if wrong["type"] == "invoice" and self.chance(0.5):
            wrong["due"] = self.today + DAY
        if name in ("bill", "pay", "works", "new_holder") and self.life.theme == "slips" and self.chance(0.5):
            step["right"] = getattr(self, name)()
        return step

    def request(self):
        if not (dues := [due for _, due, _ in Model(self.story).account().parts()]):
            return None
        day = max(self.pick(dues), self.today + self.pick([0, 3, 12]) * DAY)
        self._worked.add(day)
        return {"type": "request_debits", "day": day, "retry": self.chance(0.5)}

    def answer(self):
        is_due = any(request.day <= self.today for request in self.story.open_requests())
        return is_due and self.event("answer_debits", collected=self.chance(0.6))

    def withdraw_request(self):
        return self.story.open_requests() and {"type": "withdraw_debits"}

    def stray_receipt(self):
        return {
            "type": "stray_receipt",
            "date": self.earlier() or self.today,
            "yen": 4000 + len(self.life.steps),
        }

    def assign(self):
        assigned = {fact.receipt for fact in self.story.standing("payment")}
        return set(self.story.receipts) - assigned and self.event("assign_receipt")


def _bank_day(day):
    """Some terms move a due date off a holiday, and none moves one of these."""
    while day.weekday() > 4 or day in HOLIDAYS:
        day += DAY
    return day


def _month_after(day):
    return (day.replace(day=1) + 32 * DAY).replace(day=min(day.day, 28))
