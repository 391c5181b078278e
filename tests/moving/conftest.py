import pytest

from tests.desk import FUEL


@pytest.fixture
def shadow(desk):
    """A shadow book on 10 November 2024, with the fuel prices for December's bills and January's."""
    desk.on("2024-11-10").office.start_shadow()
    desk.office.enter_market({"fuel": dict.fromkeys(("2024-07", "2024-08"), FUEL["fuel"]["2024-07"])})
    return desk


@pytest.fixture
def table(tmp_path):
    def write(*lines):
        path = tmp_path / "old.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return path

    return write
