#!/usr/bin/env python3
"""Runs clang-tidy on the files of a build that it has not yet found clean.

A clean result is remembered in the user's cache under a hash of the file, all that it includes, its flags,
the configuration and the tool, so checkouts share their results. Most of clang-tidy's time goes into system
headers, so files with equal flags are checked joined. A finding counts only once it appears in a file alone.
"""

from __future__ import annotations

import argparse
import functools
import hashlib
import itertools
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "drumbench-tidy"
TIDY = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
# The flags are the build's, and Clang does not know all of GCC's.
LENIENCE = ["-Wno-unknown-warning-option", "-Wno-ignored-optimization-argument", "-Qunused-arguments"]
FILES_PER_BATCH = 12


@dataclass(frozen=True)
class Unit:
    path: Path
    compiler: str
    flags: tuple[str, ...]

    @functools.cached_property
    def marker(self) -> Path:
        """The file whose existence says that this unit is clean."""
        command = [self.compiler, *self.flags, "-M", "-MG", "-MT", "unit", str(self.path)]
        rule = subprocess.run(command, capture_output=True, text=True).stdout
        included = shlex.split(rule.replace("\\\n", " "))[1:]
        facts = [tool_digest(), *self.flags, *(digest(name) for name in [str(self.path), *included])]
        return CACHE / hashlib.sha256("\n".join(facts).replace(str(ROOT), "").encode()).hexdigest()

    def can_be_joined(self) -> bool:
        """Highway compiles a file for each instruction set by including it again."""
        return not re.search(r"HWY_TARGET_INCLUDE|^#(define|undef)", self.path.read_text(), re.MULTILINE)


@functools.lru_cache(maxsize=None)
def digest(name: str) -> str:
    return hashlib.sha256(Path(name).read_bytes()).hexdigest() if Path(name).is_file() else name


@functools.lru_cache(maxsize=None)
def tool_digest() -> str:
    version = subprocess.run(["clang-tidy", "--version"], capture_output=True, text=True, check=True).stdout
    return "".join(re.findall(r"version \S+", version)) + digest(str(ROOT / ".clang-tidy"))


def sources_in(compiled: Path) -> list[Path]:
    """A file of CMake's unity build only includes the real sources."""
    if compiled.parent.name != "Unity":
        return [compiled.resolve()]
    return [Path(name).resolve() for name in re.findall(r'#include "(.*)"', compiled.read_text())]


def read_units(build: Path) -> list[Unit]:
    """A source that is compiled in several variants is checked in the first."""
    units: dict[Path, Unit] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        # Clang cannot read GCC's precompiled header.
        words = shlex.split(re.sub(r'-include ("[^"]*|\S*)cmake_pch\.hxx"?', "", entry["command"]))
        for path in sources_in(Path(entry["file"])):
            if path.suffix == ".cpp" and build not in path.parents:
                units.setdefault(path, Unit(path, words[0], tuple(words[1:words.index("-o")])))
    return list(units.values())


def tidy(path: Path, flags: tuple[str, ...]) -> str | None:
    """The findings, or None if there are none."""
    done = subprocess.run([*TIDY, str(path), "--", *flags, *LENIENCE], capture_output=True, text=True)
    return (done.stdout or done.stderr) if done.returncode != 0 else None


def suspects_among(batch: list[Unit]) -> list[Unit]:
    """Checks the files joined into one, and returns those that must be checked alone."""
    texts = [unit.path.read_text() + "\n" for unit in batch]
    owner_of_line = [unit for unit, text in zip(batch, texts) for _ in range(text.count("\n"))]
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder) / "joined.cpp"
        joined.write_text("".join(texts))
        findings = tidy(joined, batch[0].flags)
    if findings is None:
        return []
    lines = re.findall(r"joined\.cpp:(\d+):\d+: error", findings)
    return list(dict.fromkeys(owner_of_line[int(line) - 1] for line in lines)) or batch


def check(batch: list[Unit]) -> bool:
    suspects = suspects_among(batch) if len(batch) > 1 else []
    if suspects:
        rest = [unit for unit in batch if unit not in suspects]
        return all([check([unit]) for unit in suspects] + [not rest or check(rest)])
    if len(batch) == 1 and (findings := tidy(batch[0].path, batch[0].flags)) is not None:
        print(f"{batch[0].path}:\n{findings}", flush=True)
        return False
    for unit in batch:
        unit.marker.touch()
    return True


def in_batches(units: list[Unit]) -> list[list[Unit]]:
    batches = []
    joinable = sorted(filter(Unit.can_be_joined, units), key=lambda unit: (unit.flags, unit.path))
    for _, group in itertools.groupby(joinable, key=lambda unit: unit.flags):
        while batch := list(itertools.islice(group, FILES_PER_BATCH)):
            batches.append(batch)
    return batches + [[unit] for unit in units if unit not in joinable]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders (default: all)")
    parser.add_argument("-p", "--build", type=Path, default=ROOT / "build", help="a configured build folder")
    parser.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()

    wanted = {path.resolve() for path in arguments.paths} or {ROOT}
    compiled = read_units(arguments.build.resolve())
    units = [unit for unit in compiled if wanted & {unit.path, *unit.path.parents}]
    if not units:
        parser.error("the build compiles none of these files")
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        known_clean = list(pool.map(lambda unit: unit.marker.exists(), units))
        unknown = [unit for unit, clean in zip(units, known_clean) if not clean]
        print(f"clang-tidy: {len(unknown)} of {len(units)} files to check", flush=True)
        return 0 if all(list(pool.map(check, in_batches(unknown)))) else 1


if __name__ == "__main__":
    sys.exit(main())
