"""The tutorial's own commands lead to a delivered and paid invoice, on whatever day they are run."""

import re
import shlex
import sys
from datetime import date, datetime, time
from pathlib import Path

import pytest

from lifecycle.cli import main
from lifecycle.office import clock
from tests.test_docs import blocks, text

PAGE = "docs/tutorial.md"
COMMANDS = [shlex.split(line, comments=True) for block in blocks(PAGE, "sh") for line in block.splitlines()]
# Month ends, a leap day, New Year, Golden Week, the fiscal year's turn, and far past the shipped figures.
DAYS = "2026-12-31 2027-01-01 2027-03-31 2027-04-01 2027-05-03 2028-02-29 2028-03-01 2031-08-17 2045-10-30"


@pytest.mark.parametrize("day", DAYS.split())
def test_it_ends_in_a_paid_invoice(day, tmp_path, monkeypatch, capsys):
    class Frozen(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.combine(date.fromisoformat(day), time(0, 30), clock.JAPAN).astimezone(tz)

    monkeypatch.setattr(clock, "datetime", Frozen)
    monkeypatch.chdir(tmp_path)
    for words in COMMANDS:
        if words[0] == "cd":
            monkeypatch.chdir(words[1])
            continue
        monkeypatch.setattr(sys, "argv", words)
        with pytest.raises(SystemExit, match=r"^0$"):
            main()
    printed = capsys.readouterr().out
    assert len(COMMANDS) <= 10
    assert f"{day}: 1 contracts worked" in printed
    assert re.search(r"^balance +0$", printed, re.MULTILINE) and "nothing is waiting" in printed
    (letter,) = (path for path in Path("outbox").rglob("*") if path.is_file())
    # 935.25 + 120 × 29.80 + 140 × 34.85 − 260 × 6.33 = 7,744.45, and a surcharge of 260 × 3.98 = 1,034.8
    assert "8,778円" in letter.read_text(encoding="utf-8") and "8,778 yen" in text(PAGE)
