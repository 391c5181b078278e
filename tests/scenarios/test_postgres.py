"""Scenarios on PostgreSQL. The pytest plugin plays them all on SQLite."""

from pathlib import Path

import pytest

from lifecycle.scenarios.database import play_in_database
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.scenarios.playing import play
from lifecycle.scenarios.result import result_of
from lifecycle.store.database import open_engine

HERE = Path(__file__).parent
FILES = sorted(HERE.rglob("*.yaml"))


@pytest.mark.parametrize("file", FILES, ids=lambda file: str(file.relative_to(HERE)))
def test_scenarios_come_out_the_same_on_postgresql(file, postgres):
    engine = open_engine(postgres)
    for scenario in ScenarioReader().read(file):
        stored = play_in_database(scenario, database=engine)
        assert result_of(stored) == result_of(play(scenario)), scenario.name
        with engine.begin() as connection:
            connection.exec_driver_sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    engine.dispose()
