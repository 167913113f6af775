"""A --conda build stands alone: it needs nothing of the system's, and no activated environment."""

import json
import re
import subprocess
import sys

import pytest


@pytest.fixture
def prefix(program):
    if sys.platform != "linux" or not (program.parent / "env" / "conda-meta").is_dir():
        pytest.skip("this is no --conda build on Linux")
    return program.parent / "env"


def test_it_loads_only_the_c_library_from_the_system(program, prefix):
    """Even where a module has put other builds of the same libraries on LD_LIBRARY_PATH."""
    listing = subprocess.check_output(["ldd", program], text=True, env={
        "PATH": "/usr/bin:/bin", "LD_LIBRARY_PATH": "/usr/lib64:/usr/lib/x86_64-linux-gnu"})
    places = dict(re.findall(r"(\S+) => (\S+)", listing))
    foreign = {name for name, place in places.items() if not place.startswith(f"{prefix}/")}
    assert "libstdc++.so.6" in places
    assert {name for name in foreign if not re.match(r"lib(c|m|dl|rt|pthread)\.so|.*ld-linux", name)} == set()


def test_it_finds_its_valgrind_and_python_by_itself(program, prefix, tmp_path):
    def run(*arguments):
        done = subprocess.run([program, *arguments], cwd=tmp_path, capture_output=True, text=True,
                              env={"PATH": "/nonexistent", "HOME": str(tmp_path)})
        assert done.returncode == 0, done.stderr

    run("run", "--workload=gas:100", "--kernels=sweep", "--frames=5", "--repetitions=3",
        "--counters=simulated", "--out=result.json")
    [measurement] = json.loads((tmp_path / "result.json").read_text())["measurements"]
    assert measurement["counters"][0]["per_box_step"]["instructions"] > 0
    run("report", "result.json", "--out=report")
    drawn_by = subprocess.check_output(
        [prefix / "bin" / "python3", "-c", "import matplotlib; print(matplotlib.__version__)"], text=True)
    pictures = list((tmp_path / "report" / "figures").glob("*.png"))
    assert pictures and all(drawn_by.strip().encode() in picture.read_bytes() for picture in pictures)
