"""A shadow book of sample contracts, and an old system's bills with differences of known causes.

`python -m tests.moving.seeded 3000` prints what was seeded and what was found.
"""

import csv
import sys
from collections import Counter, defaultdict
from datetime import date
from decimal import Decimal
from math import floor
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter

from lifecycle import BackOffice, ConflictError
from lifecycle.scenarios.sample import BILL_DAY, fill_sample
from tests.desk import Postbox

CAUSES = ("kwh", "fuel_unit", "proration", "rounding", "unexplained", "not_in_file")


def bills_of(office):
    bills = defaultdict(list)
    for row in csv.DictReader(b"".join(office.export("bills")).decode("utf-8-sig").splitlines()):
        bills[row["contract"]].append(row)
    return bills


def seed(office, count, random):
    """Return the cause that each contract is to show. A tenth of the book gets each."""
    office.start_shadow()
    fill_sample(office, contracts=count, seed=1)
    causes = {}
    for number in range(1, count + 1):
        id, place = f"S{number:07}", (number - 1) // 4 % 10
        if place < len(CAUSES):
            causes[id] = CAUSES[place]
    # A new customer's first bill is for part of a period.
    for id in [id for id, cause in causes.items() if cause == "proration"]:
        del causes[id]
        start = date(2024, 11, random.randint(18, 30))
        fields = {"plan": "tokyo_v", "amperes": random.choice([30, 40, 60]), "reading_day": 10}
        office.record(
            f"N{id}", {"type": "adopt", "date": start, "supply_start": start, **fields}, pack="eneos"
        )
        used = {"from": start, "to": "2024-12-09", "kwh": random.randint(30, 200)}
        office.record(f"N{id}", {"type": "usage", "date": BILL_DAY, **used})
        causes[f"N{id}"] = "proration"
    office.run(today=BILL_DAY)
    return causes


def old_bills(office, causes, random, *, with_fuel):
    yield "contract", "from", "to", "kwh", "yen", *(["fuel"] if with_fuel else [])
    for id, lines in bills_of(office).items():
        bill, cause = lines[0], causes.get(id)
        kwh, yen = int(bill["kwh"]), Decimal(bill["bill_yen"])
        basic, fuel, rounding = (
            sum(Decimal(line["amount"]) for line in lines if line["code"] == code)
            for code in ("basic", "fuel", "rounding")
        )
        if cause == "kwh":
            more = random.choice([-20, -7, 1, 4, 35])
            kwh, yen = kwh + more, yen + 31 * more
        elif cause == "fuel_unit":
            fuel, yen = fuel + Decimal("0.37") * kwh, yen - rounding + Decimal("0.37") * kwh
        elif cause == "proration":  # it charges the whole month
            yen += basic * 30 / ((date(2024, 12, 10) - date.fromisoformat(bill["from"])).days) - basic
        elif cause == "rounding":
            yen += random.choice([-1, 1, 2])
        elif cause == "unexplained":
            yen += random.choice([-550, -220, 330, 1100, 2200])
        if cause != "not_in_file":
            yield id, bill["from"], bill["to"], kwh, floor(yen), *([fuel] if with_fuel else [])


def confusion(office, causes, file, *, with_fuel):
    """How many contracts have each seeded cause and each cause found. None is for bills that agree."""
    with file.open("w", newline="") as out:
        csv.writer(out).writerows(old_bills(office, causes, Random(2), with_fuel=with_fuel))
    found = {e.contract: e.cause for group in office.reconcile(file).by_cause.values() for e in group}
    return Counter((causes.get(id), found.get(id)) for id in causes.keys() | found.keys())


def main(count):
    with TemporaryDirectory() as folder, BackOffice(f"sqlite:///{folder}/book.db") as office:
        causes, file, postbox = seed(office, count, Random(1)), Path(folder, "old.csv"), Postbox()
        for with_fuel in (True, False):
            print("with a fuel column" if with_fuel else "with kWh and yen alone")
            for pair, contracts in sorted(
                confusion(office, causes, file, with_fuel=with_fuel).items(), key=str
            ):
                print("  seeded {}, found {}:".format(*pair), contracts)
        started = perf_counter()
        office.reconcile(file)
        print(f"reconciled in {perf_counter() - started:.1f} s")
        try:
            office.deliver(email=postbox, post=postbox)
        except ConflictError as refusal:
            print(refusal)
        rows = (f"{id},{lines[0]['to']}," for id, lines in bills_of(office).items())
        file.write_text("\n".join(["contract,billed_through,open_yen", *rows]))
        started = perf_counter()
        print(office.cut_over(file), f"in {perf_counter() - started:.1f} s")
        office.run(today=BILL_DAY)
        office.deliver(email=postbox, post=postbox)
        print(len(postbox.letters), "letters sent,", len(office.verify().faults), "faults")


if __name__ == "__main__":
    main(int(sys.argv[1]))
