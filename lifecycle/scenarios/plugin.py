"""A pytest plugin that runs each scenario in a YAML file as a test.

pytest loads it in every project that has the package installed, so it imports nothing until it meets one.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from lifecycle.scenarios.format import Scenario, ScenarioReader

_READERS: "pytest.StashKey[dict[Path, ScenarioReader]]" = pytest.StashKey()
_SNIFFED_BYTES = 64_000


def pytest_addoption(parser: pytest.Parser) -> None:
    help = "also play each scenario through a SQLite database, the daily run and the templates"
    parser.getgroup("lifecycle").addoption("--lifecycle-database", action="store_true", help=help)


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix not in (".yaml", ".yml"):
        return None
    with file_path.open("rb") as file:
        start = file.read(_SNIFFED_BYTES).replace(b"\0", b"")  # UTF-16 too
    is_scenario = all(re.search(rb"(?m)^\W{0,3}" + key + b":", start) for key in (b"pack", b"events"))
    return ScenarioFile.from_parent(parent, path=file_path) if is_scenario else None


class ScenarioFailed(Exception):
    pass


class ScenarioFile(pytest.File):
    def collect(self) -> Iterator["ScenarioItem"]:
        from lifecycle.basics.errors import InputError
        from lifecycle.office.setup.deployment import FILE_NAME, Deployment
        from lifecycle.scenarios import format

        # The nearest deployment above the file brings its own packs and wording.
        home = next(
            (folder for folder in self.path.parents if (folder / FILE_NAME).is_file()), Path(self.path.anchor)
        )
        readers = self.config.stash.setdefault(_READERS, {})
        try:
            if home not in readers:
                readers[home] = format.ScenarioReader(Deployment.find(home))
            scenarios = readers[home].read(self.path)
        except InputError as error:
            raise self.CollectError(str(error)) from None
        for scenario in scenarios:
            yield ScenarioItem.from_parent(self, name=scenario.name, scenario=scenario, reader=readers[home])


class ScenarioItem(pytest.Item):
    def __init__(self, *, scenario: "Scenario", reader: "ScenarioReader", **arguments: Any) -> None:
        super().__init__(**arguments)
        self.scenario, self.reader = scenario, reader

    def runtest(self) -> None:
        from lifecycle.scenarios.checking import check

        deployment = self.reader.deployment
        if failure := check(
            self.scenario, through=deployment if self.config.option.lifecycle_database else None
        ):
            raise ScenarioFailed(failure)
        if self.scenario.expects_nothing:
            self.warn(pytest.PytestWarning("this scenario has no `expect`, so only a refusal could fail it"))

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, ScenarioFailed):
            return f"{self.scenario.file}:{self.scenario.line}\n{excinfo.value}"
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.scenario.line - 1, self.name
