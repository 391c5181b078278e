"""Staff at work on a book in memory, with the bank and the accounts within reach."""

from datetime import date, timedelta

from tests.laws.book import answer_to, debits_in, empty_book, person
from tests.laws.ledger import tagged

PLAN = {"plan": "tokyo_v", "amperes": 30, "reading_day": 10}
TARO, HANAKO = person(0), person(1)
TAROS_ACCOUNT = TARO["bank_account"]["number"]


class Staff:
    """Staff at a book dated 10 December 2024. An invoice of that day is due on 9 January."""

    def __init__(self, book=None):
        self.book = book or empty_book()
        self.office, self.book.today = self.book.office, date(2024, 12, 10)

    def record(self, type, contract="C1", *, pack=None, **fields):
        return self.office.record(contract, {"type": type, "date": self.book.today, **fields}, pack=pack)

    def adopt(self, contract="C1", **fields):
        usual = {**PLAN, "supply_start": "2024-04-15", "payment_method": "debit", "customer": TARO}
        return self.record("adopt", contract, pack="eneos", **usual | fields)

    def run(self, day=None, *, deliver=True):
        self.book.today = date.fromisoformat(day) if day else self.book.today
        self.office.run()
        if deliver:
            self.book.deliver()

    def work_through(self, last_day):
        while str(self.book.today) < last_day:
            self.run(str(self.book.today + timedelta(days=1)))

    def tasks(self):
        """The codes of the open ones, but for the usage that these stories never bring."""
        return sorted(task.code for task in self.office.tasks() if task.code != "missing_usage")

    def charged(self, kind):
        return sum(entry.yen for entry in self.effects("entry") if entry.kind == kind)

    def sent(self, kind):
        return [letter for letter in self.book.letters if letter.kind == kind]

    def effects(self, tag):
        return tagged(self.office.contract("C1").effects, tag)

    def balance(self, contract="C1"):
        return self.office.contract(contract).balance

    def request(self, day, *flags):
        self.file = self.book.debit_request(day, *flags)
        return debits_in(self.file)

    def hear_from_the_bank(self, *, collected):
        self.book.load("debits", answer_to(self.file, collected=collected))
