"""Every fourth scenario of each file on PostgreSQL. The pytest plugin plays them all on SQLite.

LIFECYCLE_STRIDE=1 plays them all here too, which takes some minutes.
"""

import os
from pathlib import Path
from uuid import uuid4

import pytest

from lifecycle.scenarios.database import play_in_database
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.scenarios.playing import play
from lifecycle.scenarios.result import result_of
from lifecycle.store import tables
from lifecycle.store.database import open_engine

HERE = Path(__file__).parent
FILES = sorted(HERE.rglob("*.yaml"))
STRIDE = int(os.environ.get("LIFECYCLE_STRIDE", 4))


def empty(engine):
    """Leave the book as it was when new. That is far quicker than making its tables again."""
    with engine.begin() as connection:
        connection.exec_driver_sql(
            "; ".join(f"DELETE FROM {each}" for each in reversed(tables.METADATA.sorted_tables))
        )
        connection.execute(tables.book.insert().values(id=1, identity=uuid4().hex[:12], revision=0))
        connection.execute(tables.memory.insert().values(id=1))


@pytest.mark.parametrize("file", FILES, ids=lambda file: str(file.relative_to(HERE)))
def test_scenarios_come_out_the_same_on_postgresql(file, postgres):
    engine = open_engine(postgres)
    for scenario in ScenarioReader().read(file)[::STRIDE]:
        stored = play_in_database(scenario, database=engine)
        assert result_of(stored) == result_of(play(scenario)), scenario.name
        empty(engine)
    engine.dispose()
