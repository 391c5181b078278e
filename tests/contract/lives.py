"""Random lives of a contract, for the property tests. Each is the same for the same seed."""

from datetime import date, timedelta
from functools import cache
from random import Random

from lifecycle.basics.days import month_start
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.step import Refusal, Step
from lifecycle.contract.events import FACT_TYPES, BaseFact, parse_fact
from lifecycle.scenarios.playing import InMemory
from lifecycle.scenarios.sample import sample_data
from lifecycle.terms.loading import load_pack
from lifecycle.terms.market import Market, MarketInput
from lifecycle.terms.rulebook import Rulebook, for_all_time, parse_settings

DAY = timedelta(days=1)
OFFERS = {
    "eo": (["standard", "simple", "all_electric", "renewable"], {}, ["net_set"]),
    "energy_power": (["custom"], {"area": "kansai", "prices": {"fixed": 800, "per_kwh": 25}}, []),
    "eneos": (["tokyo_v", "tokyo_ev"], {"amperes": 30}, ["two_year", "gas_set", "card_cb"]),
    "ecolog": (
        ["standard", "business", "e_lighting", "double"],
        {"amperes": 30},
        ["long_term", "support_pack", "maintenance"],
    ),
}
COMMON = ["payment"] * 7 + ["usage"] * 8 + ["invoice"] * 2 + ["void"] * 4 + ["terminate"] * 3
TYPES = [name for name in FACT_TYPES if name not in ("apply", "adopt", "notice_dispatched")] + COMMON


@cache
def rulebook(pack_name, auto_terminate, campaigns):
    pack, data = load_pack(pack_name), sample_data("market")
    months = [month_start(date(2024, 1, 1), number) for number in range(120)]
    market = {
        name: {f"{m:%Y-%m}": data[name][m.month - 1] for m in months} for name in ("fuel", "jepx_average")
    }
    settings = {
        "auto_terminate": auto_terminate,
        "campaigns": campaigns,
        **data["settings"].get(pack_name, {}),
    }
    figures = MarketInput.model_validate(market).figures()
    return Rulebook(pack, for_all_time(parse_settings(pack, settings)), Market(figures))


class Life:
    """`steps` lives it, and `events` then holds what was tried, each with the day of its entry."""

    def __init__(self, seed, *, length=30):
        self.random = random = Random(seed)
        self.pack = list(OFFERS)[seed % len(OFFERS)]
        self.rules = rulebook(self.pack, random.random() < 0.5, random.random() < 0.5)
        self.stage = InMemory(self.rules)
        self.today = date(2024, 8, 1) + random.randrange(200) * DAY
        self.length = length
        self.events = []

    def steps(self):
        """Yields after each fact and each run."""
        for fields in self._opening():
            yield from self._try(fields)
        for _ in range(self.length):
            target = self.today + self.random.choice([0, 0, 1, 3, 8, 15, 25, 40]) * DAY
            while self.today < target:
                self.stage.run(self.today)
                yield
                self.today = min(target, self.stage.next_due() or target)
            yield from self._try(self._event(self.random.choice(TYPES)))
        self.stage.run(self.today)
        yield

    def _try(self, fields):
        fact = parse_fact({"date": self.today, **fields})
        self.events.append((self.today, fact))
        try:
            self.stage.record(fact, self.today)
        except Refusal:
            return
        yield

    def _opening(self):
        random = self.random
        plans, size, options = OFFERS[self.pack]
        fields = {
            "plan": random.choice(plans),
            "reading_day": random.choice([1, 10, 20, 31]),
            "contact": random.choice(["post", "email"]),
            "channel": random.choice(["web", "door"]),
            "corporate": self.pack == "ecolog" and random.random() < 0.7,
            **size,
        }
        wanted = [option for option in options if random.random() < 0.5]
        if random.random() < 0.5:
            fields |= {"type": "adopt", "supply_start": self.today - random.randrange(1200) * DAY}
        elif random.random() < 0.5:
            fields |= {"type": "apply", "route": "move_in", "wanted": self._near(-20, 20)}
        else:
            fields |= {"type": "apply"}
        if fields["type"] == "apply" and random.random() < 0.2:
            del fields["reading_day"]
        return [fields | {"options": wanted}, fields, {"type": "accept"}, {"type": "matched"}]

    def _near(self, before, after):
        return self.today + self.random.randint(before, after) * DAY

    def _event(self, type):
        random = self.random
        late = random.choice([0, 0, 0, 1, 5, 30, 70])
        fields = {"type": type, "date": self.today - late * DAY}
        if type == "void":
            facts = [entry for entry in self.stage.journal if isinstance(entry.item, BaseFact)]
            target = random.choice(facts)
            instead = {
                **target.item.model_dump(by_alias=True),
                "date": min(self.today, target.item.date + random.randint(-3, 3) * DAY),
            }
            replaced = {"instead": instead} if random.random() < 0.4 and target.type != "void" else {}
            return fields | {"fact": target.number, **replaced}
        return fields | self._fields(type)

    def _fields(self, type):
        random, choose = self.random, self.random.choice
        plans, _, options = OFFERS[self.pack]
        debts = [each for each in self.stage.contract.account.receivables if each.unpaid]
        owed = sum(debt.unpaid for debt in debts) or 2
        yen = choose([300, 5000, 12000, owed, debts[0].unpaid if debts else 1])
        cause = choose(["emergency", "hazard"])
        parts = [
            {"due": self._near(1, 30), "yen": max(1, owed // 2)},
            {"due": self._near(30, 60), "yen": owed - owed // 2},
        ]
        return {
            "reschedule_start": {"start": self._near(0, 40)},
            "notice_arrived": {"kind": choose(["contract", "termination_warning", "vacancy_inquiry"])},
            "change_plan": {"plan": choose(plans)},
            "change_capacity": {
                "amperes": choose([20, 40]),
                "start": choose([None, None, self._near(0, 40)]),
            },
            "change_details": {"payment_method": choose([None, "card", "debit", "transfer"])},
            "change_reading_day": {"reading_day": choose([1, 8, 20, 31])},
            "schedule_reading": {"reading": self._near(-10, 40)},
            "add_option": {"option": choose([*options, "none"])},
            "remove_option": {"option": choose([*options, "none"])},
            "linked_service_ended": {"service": choose(["gas", "hikari", "epark_gourmet"])},
            "disqualify": {"option": choose([None, "net_set"])},
            "reduce_surcharge": {"share": choose([0, "0.8"])},
            "revise": {"effective": self._near(5, 60)},
            "usage": self._span()
            | choose([{"kwh": random.randrange(500)}, {"profile": [choose([0, "0.3", 6])] * 48}]),
            "agree_usage": self._span() | {"method": "previous_month"},
            "spread_adjustment": {"adjustment": "procurement", "month": self._near(0, 40), "bills": 3},
            "invoice": {
                "yen": yen,
                "due": choose([None, self._near(-5, 30)]),
                "final": random.random() < 0.1,
            },
            "open_invoice": {"yen": yen, "due": self._near(-40, 20)},
            "open_credit": {"yen": yen},
            "extra": {"extra": "none"},
            "payment": {"yen": yen, "method": choose(["debit", "slip"])},
            "deposit": {"yen": yen},
            "debit_failed": {"yen": yen, "reason": "資金不足"},
            "waive": {
                "kind": choose(["late_interest", "electricity", "external", "cancellation_fee"]),
                "yen": choose([None, 20]),
            },
            "issue_document": {"document": "statement"},
            "charge_works": {"yen": yen},
            "charge_evasion": {"yen": yen},
            "extend_due": {"due": self._near(0, 50)},
            "agree_instalments": {"parts": parts},
            "hold": {"reason": "dispute", "until": choose([None, self._near(0, 30)])},
            "warn": {"cause": cause},
            "suspend": {"cause": cause},
            "cancel": {"end": self._near(-3, 200)},
            "move_house": {"end": self._near(0, 200)},
            "switch_out": {"new_start": self._near(-20, 200)},
            "terminate": {
                "reason": choose(["non_payment", "non_payment", "breach", "no_cause", "vacancy"]),
                "end": choose([None, self._near(0, 50)]),
            },
        }.get(type, {})

    def _span(self):
        """Mostly a period that waits for its usage, and sometimes one that was billed before."""
        contract = self.stage.contract
        periods = [each.period for each in contract.metering.open] * 4
        periods.append(period_from(Step(contract, self.rules, self.today), self._near(-90, 0)))
        period = self.random.choice(periods)
        return {"from": self.random.choice([period.start] * 4 + [period.whole_start]), "to": period.end}
