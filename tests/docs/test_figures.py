"""The README and the results page say what the reference result holds."""

import re
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "scripts"))

from refresh_manual import IMAGES, REFERENCE, Report, refreshed  # noqa: E402


@pytest.fixture(scope="module")
def report(drumbench, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    drumbench("report", REFERENCE, "--out", folder)
    return Report(REFERENCE, folder)


@pytest.fixture
def copy(tmp_path):
    (tmp_path / "docs").mkdir()
    for page in ("README.md", "docs/results.md"):
        shutil.copy(ROOT / page, tmp_path / page)
    return tmp_path


def test_the_pages_hold_the_references_figures(report):
    for page in refreshed(report):
        assert page.lost == []
        assert page.before.splitlines() == page.text.splitlines(), "run scripts/refresh_manual.py"
    assert all((report.folder / "figures" / f"{image}.png").is_file() for image in IMAGES)


def test_every_ratio_and_time_in_the_readme_is_computed(report, copy):
    readme = (ROOT / "README.md").read_text()
    findings = readme[readme.index("## What it found"):readme.index("## Limits")]
    spoilt, count = re.subn(r"\b\d+\.\d\d\b|\b\d\d\.\d\b|\b(?!80)\d+%", "777", findings)
    assert count > 15
    (copy / "README.md").write_text(readme.replace(findings, spoilt))
    assert refreshed(report, copy)[0].text == readme


def test_a_reworded_sentence_is_reported(report, copy):
    readme = copy / "README.md"
    readme.write_text(readme.read_text().replace("At worst", "At its worst"))
    [lost] = refreshed(report, copy)[0].lost
    assert "At worst" in lost
