"""`make bench`. docs/performance.md explains each line."""

import os
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import measures, month, pages, rating, waiting
from benchmarks.books import sample_book, scratch_database, url_of
from benchmarks.timing import Result

MILLION = 1_000_000
WAITING_CONTRACTS = 31_500
ON_REQUEST = ("million", "pages")  # each takes gigabytes of disk


def run(folder: Path, size: int, server: str | None, only: list[str]) -> Iterator[Result | str]:
    def book() -> Path:
        return file if (file := folder / "book.db").exists() else sample_book(file, size)

    def waits() -> Iterator[Result]:
        yield from waiting.waits(folder, url_of(folder / "waiting.db"), WAITING_CONTRACTS)
        if server:
            with scratch_database(server) as url:
                yield from waiting.waits(folder, url, WAITING_CONTRACTS)

    suites = {
        "month": lambda: month.measure(folder, size),
        "rating": rating.beside_pysam,
        "baselines": lambda: measures.against_baselines(book(), size),
        "size": lambda: measures.with_size(book(), size),
        "age": lambda: measures.with_age(folder, size),
        "workers": lambda: (
            measures.with_two_workers(server, size * 5)
            if server
            else ["two workers over one: not measured, since --postgres names no server"]
        ),
        "import": lambda: measures.importing_usage(folder, size // 5),
        "backdating": lambda: waiting.backdating(folder),
        "waits": waits,
        "start": measures.starting,
        "million": lambda: measures.at_full_size(folder, MILLION),
        "pages": lambda: pages.measure(folder, MILLION),
    }
    if unknown := set(only) - suites.keys():
        raise SystemExit(f"there is no measure called {', '.join(unknown)}. There are: {', '.join(suites)}")
    for suite in only or [name for name in suites if name not in ON_REQUEST]:
        yield from suites[suite]()


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--contracts", type=int, default=10_000, help="the size of the smaller book")
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME", help="as in docs/performance.md")
    parser.add_argument(
        "--postgres", default=os.environ.get("LIFECYCLE_TEST_POSTGRES"), help="a scratch server's URL"
    )
    options = parser.parse_args()
    # Beside the checkout, since a temporary folder may be in memory, where a commit costs nothing.
    with TemporaryDirectory(prefix=".bench-", dir=".") as name:
        for result in run(Path(name).resolve(), options.contracts, options.postgres, options.only):
            print(result, flush=True)


if __name__ == "__main__":
    main()
