"""How long the console's pages take on a large SQLite book.

A sample of 2,000 contracts is billed, and the rows that lists read are then copied under new ids.
One contract in twenty is in arrears, and one in a hundred has a held bill. Only the sample has histories.
"""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from fastapi.testclient import TestClient

from benchmarks.timing import Result, in_turns, timed
from lifecycle import BackOffice
from lifecycle.scenarios.sample import BILL_DAY, fill_sample
from lifecycle.web.access import Authenticator
from lifecycle.web.app import create_app

SAMPLE = 2000
COPIED = {"contracts": "id", "customers": "contract", "search_terms": "contract", "dues": "contract"}
COPIED |= {"ledger": "contract", "tasks": "contract"}
PAGES = (
    *("/", "/?code=missing_figure", "/months", "/months/2024-12/billed", "/months/2024-12/written_off"),
    *("/contracts", "/contracts?state=active", "/contracts?billing=held", "/contracts?billing=to_bill"),
    *("/contracts?overdue=1-", "/contracts?order=oldest", "/contracts?order=largest&state=active"),
    *("/contracts?overdue=1-&billing=held", "/contracts?overdue=1-&state=suspended"),
    *(
        "/contracts?state=active&billing=to_bill",
        "/contracts/S0000001",
        "/customers/S0000001.1",
        "/letters",
        "/imports",
        "/market",
        "/debits",
    ),
)
SEARCHES = ("見本", "1234号", "やまだ", "架空県見本市3丁目1001番")


def _build(file: Path, contracts: int) -> None:
    with BackOffice(f"sqlite:///{file}") as office:
        fill_sample(office, contracts=SAMPLE, seed=1)
        office.run(today=BILL_DAY)
    with closing(sqlite3.connect(file, isolation_level=None)) as book:
        book.executescript(f"""
            PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -400000;
            UPDATE lifecycle_dues SET due = date('{BILL_DAY}', (-1 - substr(contract, 2) % 120) || ' days')
                WHERE substr(contract, 2) % 20 = 0;
            INSERT INTO lifecycle_tasks (contract, key, code, text, source, urgent, opened)
                SELECT id, 'bill@2024-11-10', 'missing_figure', '燃料価格 fuel/2024-07', '', 0,
                    '{BILL_DAY}' FROM lifecycle_contracts WHERE substr(id, 2) % 100 = 0;
            CREATE TEMP TABLE copies AS WITH RECURSIVE n(copy) AS
                (SELECT 1 UNION SELECT copy + 1 FROM n WHERE copy + 1 < {contracts // SAMPLE})
                SELECT copy FROM n;
        """)
        for name, key in COPIED.items():
            _copy(book, f"lifecycle_{name}", key)
        book.execute(f"UPDATE lifecycle_totals SET yen = yen * {contracts // SAMPLE}")


def _copy(book: sqlite3.Connection, table: str, key: str) -> None:
    changed = {"id": "NULL", "claimed_point": "NULL", "customer_id": "NULL"}
    changed[key] = f"printf('T%04d%s', copy, {key})"
    columns = (changed.get(row[1], f'"{row[1]}"') for row in book.execute(f"PRAGMA table_info({table})"))
    book.execute(f"CREATE TEMP TABLE sample_{table} AS SELECT * FROM {table}")
    book.execute(f"INSERT INTO {table} SELECT {', '.join(columns)} FROM copies CROSS JOIN sample_{table}")


def measure(folder: Path, contracts: int) -> Iterator[Result]:
    _build(file := folder / "pages.db", contracts)
    with BackOffice(f"sqlite:///{file}") as office:
        authenticator = Authenticator({})
        client = TestClient(create_app(office, authenticator=authenticator), base_url="http://localhost")
        page = client.get(f"/sign-in?token={authenticator.link_token}")
        csrf = re.findall('name="csrf" value="([^"]+)"', page.text)[0]
        paths = {each: each for each in PAGES}
        for words in SEARCHES:
            paths[words] = str(client.post("/search", data={"csrf": csrf, "words": words}).url)
            paths[f"{words}, anywhere"] = paths[words] + "&anywhere=true"
        for name, path in paths.items():
            (seconds,) = in_turns(
                partial(timed, lambda path=path: client.get(path).raise_for_status()), tries=3
            )
            yield Result(f"ms for {name}", seconds * 1000, "")
