"""The whole month, from the meters' file to `verify`, beside the first release."""

import csv
import json
import os
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from io import BytesIO
from pathlib import Path
from random import Random

from benchmarks.timing import Result
from lifecycle.basics.grid import area_code
from lifecycle.exchange.grid.half_hours import TIMES
from lifecycle.scenarios.sample import sample_data

RELEASE = "28c7fee"
TRIES = 2
CHECKOUT = Path(__file__).parent.parent
BY_TIME_BANDS = {"area": "tokyo", "plan": "tokyo_all_electric", "amperes": 40}
# A home's use through the day, by three-hour stretch: least at night and most in the evening.
SHAPE = [share for share in (0.6, 0.5, 1.1, 0.9, 0.8, 1.1, 1.8, 1.2) for _ in range(6)]


def measure(folder: Path, size: int) -> Iterator[Result]:
    write_files(folder, size)
    sources = (_unpack_release(folder / RELEASE), CHECKOUT)
    turns = [[_work(source, folder) for source in sources] for _ in range(TRIES)]
    first, ours = map(_quickest, zip(*turns, strict=True))
    assert len(ours["bills"]) == size and ours["bills"] == first["bills"], "the two billed different yen"
    assert ours["counts"] == first["counts"], (ours["counts"], first["counts"])
    for each in (ours, first):
        each["seconds"] = {"the month": sum(each["seconds"].values())} | each["seconds"]
    for step, seconds in ours["seconds"].items():
        then = first["seconds"][step]
        name = f"the month's speed over {RELEASE}'s" if step == "the month" else f"  {step}"
        yield Result(name, then / seconds, f"{seconds:.1f} s and {then:.1f} s")
    yield Result(
        "kB added for a contract", ours["bytes"] / size / 1e3, f"and {first['bytes'] / size / 1e3:.1f}"
    )
    yield Result("peak MB of any process", ours["megabytes"], f"and {first['megabytes']:.0f}")


def _quickest(tries: Sequence[dict]) -> dict:
    """Each step's best time, since other work on the machine can only add to it."""
    seconds = {step: min(each["seconds"][step] for each in tries) for step in tries[0]["seconds"]}
    return tries[0] | {"seconds": seconds, "megabytes": max(each["megabytes"] for each in tries)}


def _unpack_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=CHECKOUT, check=True, capture_output=True)
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def _work(source: Path, folder: Path) -> dict:
    (home := folder / "month").mkdir()
    os.sync()  # or the files written so far would be charged to this one
    command = [sys.executable, Path(__file__).with_name("month_steps.py"), folder, home]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(source)}, check=True, stdout=subprocess.PIPE
    )
    shutil.rmtree(home)
    return json.loads(done.stdout)


def write_files(folder: Path, size: int) -> None:
    """The sample's kinds of contract and one with time bands. A fifth get their bills by post."""
    random, kinds, rows = Random(1), sample_data("book"), []
    with (folder / "usage.csv").open("w") as usage:
        usage.write(f"supply_point,date,{','.join(TIMES[:-1])}\n")
        for number in range(size):
            kind = kinds[number % len(kinds)]
            fields = random.choice(kind["contracts"] + [BY_TIME_BANDS] * (kind["pack"] == "eneos"))
            first, last = (date.fromisoformat(str(kind["period"][end])) for end in ("from", "to"))
            rows.append(_contract(number, kind["pack"], fields, first))
            mean = random.uniform(0.05, 0.45)
            for days in range((last - first).days + 1):
                used = ",".join(f"{kwh:.2f}" for kwh in half_hours(random, mean))
                usage.write(f"{rows[-1]['supply_point']},{first + timedelta(days)},{used}\n")
    with (folder / "contracts.csv").open("w", encoding="utf-8", newline="") as contracts:
        table = csv.DictWriter(contracts, list(dict.fromkeys(name for row in rows for name in row)))
        table.writeheader()
        table.writerows(rows)


def half_hours(random: Random, mean: float) -> list[float]:
    return [mean * share * random.uniform(0.3, 1.7) for share in SHAPE]


def _contract(number: int, pack: str, fields: dict, first: date) -> dict:
    return {
        "contract": f"M{number:07}",
        "pack": pack,
        "date": first,
        "supply_start": date(2024, 4 + number % 6, 10),
        "reading_day": 10,
        "supply_point": f"{area_code(fields['area'])}{number:020}",
        "contact": "email" if number % 5 else "post",
        "payment_method": "debit",
        "name": f"見本 {number}号",
        "postal_code": "000-0000",
        "address": f"架空県見本市{number % 9 + 1}丁目{number}番",
        "email": f"mihon{number}@example.com",
        "bank": "9999",
        "branch": "999",
        "account_number": f"{number:07}",
        "account_holder": "ﾐﾎﾝ",
        **{name: value for name, value in fields.items() if name != "prices"},
        **fields.get("prices", {}),
        "options": " ".join(fields.get("options", ())),
    }
