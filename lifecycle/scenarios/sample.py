"""A sandbox book of any size, for trying things out and for benchmarks. Every figure in it is invented."""

from collections.abc import Iterator
from datetime import date
from functools import cache
from pathlib import Path
from random import Random
from typing import Any

from lifecycle.api.backoffice import BackOffice
from lifecycle.basics.batches import batches
from lifecycle.basics.days import month_start
from lifecycle.basics.grid import area_code
from lifecycle.basics.yaml_files import read_yaml
from lifecycle.contract.events import parse_fact
from lifecycle.office.book import make_sandbox
from lifecycle.office.entering.recording import Submission, commit_all

BILL_DAY = date(2024, 12, 10)
BATCH_SIZE = 2000
MARKET_MONTHS = 96


@cache
def sample_data(name: str) -> Any:
    return read_yaml(Path(__file__).parent / "sample_data" / f"{name}.yaml")[0].value


def set_up_sandbox(office: BackOffice, today: date) -> None:
    """Give an empty book its date, the settings that have no default, and made-up market figures."""
    make_sandbox(office.book, today)
    data = sample_data("market")
    for pack, values in data["settings"].items():
        for name, value in values.items():
            office.set_setting(pack, name, value)
    months = [month_start(date(2024, 1, 1), number) for number in range(MARKET_MONTHS)]
    office.enter_market(
        {name: {f"{m:%Y-%m}": data[name][m.month - 1] for m in months} for name in ("fuel", "jepx_average")}
    )


def fill_sample(office: BackOffice, *, contracts: int, seed: int) -> None:
    set_up_sandbox(office, BILL_DAY)
    submissions = _submissions(contracts, Random(seed))
    for batch in batches(submissions, BATCH_SIZE):
        commit_all(office.book, batch)


def _submissions(count: int, random: Random) -> Iterator[Submission]:
    kinds = sample_data("book")
    for number in range(1, count + 1):
        id, kind = f"S{number:07}", kinds[(number - 1) % len(kinds)]
        fields, period = random.choice(kind["contracts"]), kind["period"]
        adoption = {
            "type": "adopt",
            "date": period["from"],
            "supply_start": date(2024, random.randint(4, 9), 10),
            "reading_day": 10,
            "supply_point": f"{area_code(fields['area'])}{number:020}",
            "contact": random.choice(["email", "email", "post"]),
            "payment_method": "debit",
            "customer": fictitious_customer(f"見本 {number}号", number),
        }
        usage = {"type": "usage", "date": BILL_DAY, "kwh": random.randint(60, 620), **period}
        yield Submission(id, parse_fact(adoption | fields), pack=kind["pack"], by="sample")
        yield Submission(id, parse_fact(usage), by="sample")


def fictitious_customer(name: str, number: int) -> dict[str, Any]:
    return {
        "name": name,
        "postal_code": "000-0000",
        "address": f"架空県見本市{number % 9 + 1}丁目{number}番",
        "email": f"mihon{number}@example.com",
        "bank_account": {
            "bank": "9999",
            "branch": "999",
            "number": f"{number % 10**7:07}",
            "holder_kana": "ﾐﾎﾝ",
        },
    }
