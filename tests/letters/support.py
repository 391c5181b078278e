"""Notices as the engine really makes them, and short ways to render and address them."""

from datetime import date
from functools import cache

from lifecycle.basics.days import DAY
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Notice
from lifecycle.contract.events import parse_fact
from lifecycle.letters.issuer import SAMPLE_ISSUER
from lifecycle.letters.rendering import Renderer
from lifecycle.letters.transports import Letter
from lifecycle.scenarios.playing import InMemory
from tests.billing.support import rulebook

CUSTOMER = Customer(
    name="見本　太郎", postal_code="0000001", address="架空県見本市例町4-5-6", email="taro@example.com"
)
SUPPLY_POINT = "0300000000000000000001"
APPLICATIONS = {
    "eo": {"plan": "standard", "options": ["net_set"]},
    "energy_power": {"plan": "custom", "area": "tokyo", "prices": {"fixed": "900", "per_kwh": "28.5"}},
    "eneos": {"plan": "tokyo_v", "amperes": 30, "options": ["two_year"]},
    "ecolog": {"plan": "standard", "amperes": 30, "options": ["support_pack"]},
}

shipped_renderer = cache(Renderer)


def on(day, type, **fields):
    return {"date": day, "type": type, **fields}


def applying(pack, **fields):
    return on("2024-10-01", "apply", **{"reading_day": 10, **APPLICATIONS[pack], **fields})


def joining(pack, **fields):
    """Supply starts on 2024-10-10."""
    application = applying(pack, route="move_in", wanted="2024-10-10", **fields)
    return [application, on("2024-10-02", "accept")]


class Story:
    """One contract, taken through its events."""

    def __init__(self, pack, *events, until=None, settings=None):
        self.rules = rulebook(pack, settings=settings)
        stage, self.notices = InMemory(self.rules), []
        waiting = [parse_fact(event) for event in events]
        today, last = waiting[0].date, date.fromisoformat(until or events[-1]["date"])
        while today <= last:
            known = len(stage.effects)
            while waiting and waiting[0].date == today:
                stage.record(waiting.pop(0), today)
            stage.run(today)
            made = stage.effects[known:]
            self.notices += [(effect, made) for effect in made if isinstance(effect, Notice)]
            today = max(today + DAY, min(stage.due or date.max, waiting[0].date if waiting else date.max))

    def last(self, kind):
        return [each for each in self.notices if each[0].kind == kind][-1]

    def text(self, kind, **given):
        return render(*self.last(kind), self.rules, **given)

    def body(self, kind, **given):
        return self.text(kind, **given).body

    def letter(self, kind, *, id="C-1/1", customer=CUSTOMER):
        subject, body = self.text(kind, customer=customer)
        day = self.last(kind)[0].date
        return letter(id=id, kind=kind, date=day, subject=subject, body=body, customer=customer)


def render(notice, related, rules, *, renderer=None, **given):
    usual = {
        "contract_id": "C-1",
        "supply_point": SUPPLY_POINT,
        "customer": CUSTOMER,
        "issuer": SAMPLE_ISSUER,
    }
    return (renderer or shipped_renderer()).render(
        notice=notice, related=related, rules=rules, **usual | given
    )


def letter(**given):
    usual = {
        "id": "C-1/1",
        "contract_id": "C-1",
        "kind": "invoice",
        "channel": "email",
        "date": date(2024, 12, 10),
        "subject": "電気料金等ご請求書",
        "body": "見本　太郎 様\n.\nご請求いたします。\n",
        "customer": CUSTOMER,
        "issuer": SAMPLE_ISSUER,
    }
    return Letter(**usual | given)


def usage(day, first, last, kwh):
    return on(day, "usage", **{"from": first, "to": last, "kwh": kwh})


@cache
def billed():
    """ENEOS bills 260 kWh for December 2024, with a 220 yen document fee riding on the invoice."""
    return Story(
        "eneos",
        on("2024-11-10", "adopt", supply_start="2024-05-10", reading_day=10, **APPLICATIONS["eneos"]),
        on("2024-11-20", "issue_document", document="statement"),
        usage("2024-12-10", "2024-11-10", "2024-12-09", 260),
    )
