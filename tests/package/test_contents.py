"""What the packages hold, and that the program in them stands without the checkout."""

import re
import sys
import tarfile
from pathlib import Path

import pytest

from commands import OCTAVE, run

pytestmark = pytest.mark.usefixtures("installed")
PUBLIC_HEADERS = ["box.hpp", "contact_list.hpp", "drumbench.h", "kernel.hpp", "neighbour_search.hpp",
                  "pair.hpp", "periodic_cell.hpp", "plugin.h", "spheres.hpp"]


def files_below(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def test_the_program_runs_a_drum_and_draws_with_the_installed_plots(prefix, monkeypatch):
    # The checkout exists during this test, so note which script the program starts.
    python = Path("python").resolve()
    python.write_text(f'#!/bin/sh\necho "$@" >arguments\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    monkeypatch.setenv("DRUMBENCH_PYTHON", str(python))
    run("drumbench", "run", "--workload", "drum:1000", "--kernels", "sweep,fast", "--frames", 50,
        "--repetitions", 3, "--counters", "none", "--out", "results.json")
    run("drumbench", "report", "results.json", "--out", "report")
    assert "drum:1000" in Path("report/report.html").read_text()
    assert str(prefix / "share/drumbench/plots/render.py") in Path("arguments").read_text().split()


def test_the_program_holds_nothing_of_cgal(prefix):
    assert "cgal" not in run("drumbench", "kernels", "--names")
    symbols = run("nm", "--demangle", prefix / "bin" / "drumbench")
    assert "drumbench::" in symbols and "CGAL::" not in symbols


def test_no_build_file_names_the_checkout(prefix, root):
    files = [*prefix.glob("lib/cmake/drumbench/*"), prefix / "lib/pkgconfig/drumbench.pc"]
    assert [path for path in files if str(root) in path.read_text()] == []


def test_the_tarball_holds_what_the_deb_does(packages, prefix):
    [path] = packages.glob("*.tar.gz")
    with tarfile.open(path) as tarball:
        files = {Path(*Path(entry.name).parts[1:]) for entry in tarball if entry.isfile()}
    assert files == files_below(prefix)


def test_the_deb_depends_on_every_library_that_the_program_loads(deb, prefix):
    declared = {entry.split()[0] for entry in run("dpkg-deb", "--field", deb, "Depends").split(",")}
    program = prefix / "bin" / "drumbench"
    places = dict(re.findall(r"(\S+) => (\S+)", run("ldd", program)))
    needed = [name for name in re.findall(r"NEEDED +(\S+)", run("objdump", "-p", program)) if name in places]
    files = [Path("*", *Path(places[name]).resolve().parts[-2:]) for name in needed]
    owners = {line.split(":")[0] for line in run("dpkg-query", "--search", *files).splitlines()}
    assert "libc6" in owners
    assert owners | {"libtbb-dev", "python3-matplotlib", "python3-jinja2"} <= declared


def test_the_public_headers_are_the_promised_ones(prefix):
    assert sorted(path.name for path in prefix.glob("include/drumbench/*.h*")) == PUBLIC_HEADERS


@pytest.mark.parametrize("header", PUBLIC_HEADERS)
def test_a_public_header_compiles_alone(header, prefix):
    languages = {"c": "c99", "c++": "c++11"} if header.endswith(".h") else {"c++": "c++20"}
    Path("source").write_text(f"#include <drumbench/{header}>\n")
    for language, standard in languages.items():
        run("cc", "-x", language, f"-std={standard}", "-fsyntax-only", "-Wall", "-Wextra", "-pedantic",
            "-Werror", "-I", prefix / "include", "source")


def test_the_mex_function_has_help():
    assert "counted from 1" in run(*OCTAVE, "--eval", "help drumbench_search")
