"""The package works away from its checkout."""

import os
import site
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wheel(folder):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    (built,) = folder.glob("*.whl")
    with zipfile.ZipFile(built) as archive:
        assert {name.split("/")[0] for name in archive.namelist() if "dist-info" not in name} == {"lifecycle"}
    return built


def git_url(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_demo_runs_from_an_installed_package(source, tmp_path):
    target = tmp_path / "site"
    offline = ("--no-deps", "--no-build-isolation", "--no-index")
    call(sys.executable, "-m", "pip", "install", *offline, "--target", target, source(tmp_path))
    # -S keeps the checkout's editable install off the path. The dependencies are borrowed from beside it.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(target), *site.getsitepackages()])}
    printed = call(sys.executable, "-S", "-m", "lifecycle", "demo", cwd=tmp_path, env=environment)

    assert all(f"({pack})" in printed for pack in ("eo", "energy_power", "eneos", "ecolog"))
    assert "¥39,600" in printed  # twelve waived basic charges of 10 kVA × 330 yen, clawed back
    (warning,) = (tmp_path / "demo-out/notices").glob("*D-5*termination_warning*")
    assert "2026年3月27日" in warning.read_text(encoding="utf-8")  # posted on the 9th, + 3 days + 15
