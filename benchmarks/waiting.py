"""How long a payment waits behind an import or a correction, and what backdated rows cost."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import partial
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from random import Random
from time import sleep

from benchmarks.timing import Result, timed
from lifecycle import BackOffice
from lifecycle.office.book import make_sandbox

OPENED, TODAY = date(2024, 11, 10), date(2024, 12, 10)
FUEL = {"crude": 80000, "lng": 90000, "coal": 25000}
PAYMENT = {"type": "payment", "date": TODAY, "yen": 1, "method": "transfer"}


def waits(folder: Path, url: str, contracts: int) -> Iterator[Result]:
    """The longest that a payment took while another process did each job."""
    ids = [f"C{number}" for number in range(contracts)]
    usage = _file(folder, "contract,from,to,kwh", [f"{id},{OPENED},2024-12-09,300" for id in ids])
    payments = _file(folder, "contract,date,yen", [f"{id},{TODAY},5000" for id in ids])
    endings = _file(folder, "contract,date,type,end", [f"{id},{TODAY},cancel,2025-01-20" for id in ids])
    with _book(folder, url, ids) as office:
        office.enter_market({"fuel": {"2024-07": FUEL}})
        found = {"a check": _behind(office, ids, partial(_import, url, "usage", usage, check=True))}
        found["usage"] = _behind(office, ids, partial(_import, url, "usage", usage))
        office.run()
        found["payments"] = _behind(office, ids, partial(_import, url, "payments", payments))
        found["correction"] = _behind(office, ids, partial(_correct, url))
        found["endings"] = _behind(office, ids, partial(_import, url, "events", endings))
        openings = _listing(folder, [f"N{id}" for id in ids])
        found["new contracts"] = _behind(office, ids, partial(_import, url, "contracts", openings))
    for job, (seconds, longest) in found.items():
        name = f"seconds behind {job}, on {url.partition(':')[0]}"
        yield Result(name, longest, f"in {seconds:.0f} s for {contracts:,}")


def backdating(folder: Path) -> Iterator[Result]:
    _backdated(folder, 2)  # which loads the code
    seconds = {rows: _backdated(folder, rows) for rows in (20, 200, 2000)}
    for few, many in pairwise(seconds):
        detail = f"{seconds[few]:.2f} s and {seconds[many]:.2f} s"
        yield Result(f"{many:,} backdated rows over {few}", seconds[many] / seconds[few], detail)


def _backdated(folder: Path, rows: int) -> float:
    """Seconds to import that many payments for one contract, the latest first."""
    days = (TODAY - timedelta(1 + number * 29 // rows) for number in range(rows))
    file = _file(folder, "contract,date,yen", [f"C0,{day},{yen}" for yen, day in enumerate(days, start=1)])
    with _book(folder, f"sqlite:///{folder}/backdated-{rows}.db", ["C0"]) as office:
        office.record("C0", PAYMENT)
        return timed(partial(office.import_file, "payments", file))


def _book(folder: Path, url: str, ids: list[str]) -> BackOffice:
    office = BackOffice(url)
    make_sandbox(office.book, TODAY)
    assert office.import_file("contracts", _listing(folder, ids)).stored
    return office


def _listing(folder: Path, ids: list[str]) -> Path:
    rows = [f"{id},eneos,{OPENED},tokyo_v,30,10,2024-04-10" for id in ids]
    return _file(folder, "contract,pack,date,plan,amperes,reading_day,supply_start", rows)


def _file(folder: Path, header: str, rows: list[str]) -> Path:
    path = folder / f"{header.replace(',', '-')}.csv"
    path.write_text("\n".join([header, *rows, ""]))
    return path


def _behind(office: BackOffice, ids: list[str], job: Callable[[], None]) -> tuple[float, float]:
    process, taken, random = get_context("spawn").Process(target=job), [], Random(1)

    def keep_paying() -> None:
        process.start()
        while process.is_alive():
            taken.append(timed(partial(office.record, random.choice(ids), PAYMENT)))
            sleep(0.2)

    seconds = timed(keep_paying)
    assert process.exitcode == 0
    return seconds, max(taken)


def _import(url: str, kind: str, file: Path, *, check: bool = False) -> None:
    with BackOffice(url) as office:
        assert office.import_file(kind, file, check=check).new


def _correct(url: str) -> None:
    with BackOffice(url) as office:
        office.enter_market({"fuel": {"2024-07": FUEL | {"lng": 95000}}})
        office.run()
