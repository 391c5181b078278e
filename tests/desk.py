"""A back office whose clock a test sets, with a postbox that keeps what is sent."""

from datetime import date, datetime, time, timedelta

from lifecycle import BackOffice, Deployment
from lifecycle.office.clock import JAPAN

CUSTOMER = {"name": "見本 花子", "address": "架空県見本市1-2-3", "email": "hanako@example.com"}
POINT = "0300000000000000000001"
ENEOS = {"plan": "tokyo_v", "amperes": 30, "reading_day": 10, "contact": "email", "customer": CUSTOMER}
FUEL = {"fuel": {"2024-07": {"crude": 82043, "lng": 93635, "coal": 23209}}}


class Postbox:
    def __init__(self, failure=None):
        self.letters, self.failure = [], failure

    def send(self, letter):
        if self.failure:
            raise self.failure
        self.letters.append(letter)

    def of_kind(self, kind):
        return [letter for letter in self.letters if letter.kind == kind]


class Desk:
    def __init__(self, database, today="2024-09-01"):
        self.database, self.postbox, self.office = database, Postbox(), None
        self.on(today).reopen()

    def reopen(self, **deployment):
        if self.office:
            self.office.close()
        self.office = BackOffice(self.database, deployment=Deployment(**deployment), clock=lambda: self.now)
        return self.office

    def on(self, day):
        self.now = datetime.combine(date.fromisoformat(day), time(9), JAPAN)
        return self

    def record(self, type, contract="C1", *, key=None, pack=None, **fields):
        return self.office.record(
            contract, {"type": type, "date": self.now.date(), **fields}, key=key, pack=pack
        )

    def adopt(self, contract="C1", **fields):
        return self.record(
            "adopt", contract, pack="eneos", **{**ENEOS, "supply_start": "2024-04-15", **fields}
        )

    def in_arrears(self, **fields):
        """12,000 yen invoiced on 10 September is due on 10 October, and calls for a warning on the 31st."""
        self.office.set_setting("eneos", "auto_terminate", True)
        self.adopt(**fields)
        self.on("2024-09-10").record("invoice", yen=12000)
        return self.deliver()

    def deliver(self):
        self.office.deliver(email=self.postbox, post=self.postbox)
        return self

    def work_through(self, last_day):
        """Run and deliver on each day, from the present one."""
        while True:
            self.office.run()
            self.deliver()
            if str(self.now.date()) >= last_day:
                return self
            self.now += timedelta(days=1)

    def charges(self, kind, contract="C1"):
        return [
            (str(each.date), each.yen) for each in self.office.explain(contract, kind) if each.yen is not None
        ]

    def last_supply_day(self, contract="C1"):
        day = self.office.contract(contract).dates["last_supply_day"]
        return day and str(day)
