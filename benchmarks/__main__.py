"""`make bench`. docs/performance.md explains each line."""

import os
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import measures, month, rating
from benchmarks.books import sample_book

parser = ArgumentParser(prog="python -m benchmarks")
parser.add_argument("--contracts", type=int, default=10_000, help="the size of the smaller book")
parser.add_argument(
    "--only", nargs="+", metavar="NAME", help="month rating baselines size age workers import start million"
)
parser.add_argument(
    "--postgres", default=os.environ.get("LIFECYCLE_TEST_POSTGRES"), help="a scratch server's URL"
)
options = parser.parse_args()

# Beside the checkout, since a temporary folder may be in memory, where a commit costs nothing.
with TemporaryDirectory(prefix=".bench-", dir=".") as name:
    folder, size = Path(name).resolve(), options.contracts

    def book() -> Path:
        return file if (file := folder / "book.db").exists() else sample_book(file, size)

    suites = {
        "month": lambda: month.measure(folder, size),
        "rating": rating.beside_pysam,
        "baselines": lambda: measures.against_baselines(book(), size),
        "size": lambda: measures.with_size(book(), size),
        "age": lambda: measures.with_age(folder, size),
        "workers": lambda: (
            measures.with_two_workers(options.postgres, size * 5)
            if options.postgres
            else ["two workers over one: not measured, since --postgres names no server"]
        ),
        "import": lambda: measures.importing_usage(folder, size // 5),
        "start": measures.starting,
        "million": lambda: measures.at_full_size(folder, 1_000_000),
    }
    if unknown := set(options.only or ()) - suites.keys():
        parser.error(f"there is no measure called {', '.join(unknown)}")
    for suite in options.only or [name for name in suites if name != "million"]:
        for result in suites[suite]():
            print(result, flush=True)
