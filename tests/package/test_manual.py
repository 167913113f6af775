"""Runs the samples of docs/library.md.

A block whose first line is a comment with a file's name is that file. In a `console` block, the lines that
start with `$` are commands and the others are their output.
"""

import re
from pathlib import Path

import pytest

from commands import run

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "library.md"
SECTIONS = {text.splitlines()[0]: text for text in MANUAL.read_text().split("\n## ") if "```console" in text}


def test_every_language_has_a_sample():
    assert {"C++", "C", "Fortran", "Octave and MATLAB", "Spheres"} <= SECTIONS.keys()


@pytest.mark.parametrize("title", SECTIONS)
def test_a_sample_prints_what_the_manual_says(title, installed):
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", SECTIONS[title], re.MULTILINE | re.DOTALL):
        lines = block.splitlines()
        if language == "console":
            script = "\n".join(line[2:] for line in lines if line.startswith("$ "))
            output = [line for line in lines if not line.startswith("$ ")]
            assert run("bash", "-ec", script).splitlines() == output
        else:
            Path(lines[0].split()[1]).write_text(block)


def test_the_cmake_sample_is_the_examples(root):
    [sample] = re.findall(r"```cmake\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert sample in (root / "examples" / "embed" / "CMakeLists.txt").read_text()
