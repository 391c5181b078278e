"""Hold many lives against the laws, or show why one breaks them: `python -m tests.laws --help`."""

import gc
import sys
import time
from argparse import ArgumentParser
from collections import defaultdict

from tests.laws.judging import CRASH, judge_seed, report
from tests.laws.laws import LAWS


def survey(seeds):
    gc.freeze()  # the packs and the libraries need no sweeping
    broken, started = defaultdict(list), time.process_time()
    for seed in seeds:
        for law in judge_seed(seed)[2]:
            broken[law].append(seed)
    for law, name in [*((number, law.__name__) for number, law in LAWS.items()), (CRASH, "crashes")]:
        print(f"{law or ' '} {name.replace('_', ' '):42} {len(broken[law]):5}", *broken[law][:12])
    red = len(set().union(*broken.values()))
    print(f"{red} of {len(seeds)} lives broke a law, in {time.process_time() - started:.0f} s of one core")
    return red


def show(seed):
    life, _, broken = judge_seed(seed)
    print("\n\n".join(report(life, law) for law in broken) or f"{life}\nEvery law holds.")
    return broken


if __name__ == "__main__":
    parser = ArgumentParser(prog="python -m tests.laws", description="Hold random lives against the laws.")
    parser.add_argument("--lives", type=int, default=300, help="how many (default: 300)")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="where to start (default: 0)")
    parser.add_argument("--seed", type=int, help="print this life alone, shrunk for each law that it breaks")
    given = parser.parse_args()
    seeds = range(given.first, given.first + given.lives)
    sys.exit(bool(survey(seeds) if given.seed is None else show(given.seed)))
