"""The examples in the first release's manual, as they stood. They must never be edited."""

from pathlib import Path

import pytest


@pytest.mark.parametrize("page", ["embedding", "api", "operations"])
def test_it_passes_with_no_deployment(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file = Path(__file__).parent / "first_release" / f"{page}.txt"
    exec(compile(file.read_text(encoding="utf-8"), str(file), "exec"), {"__name__": "example"})
