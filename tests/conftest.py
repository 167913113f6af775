"""Fixtures for the tests that drive the program."""

import json
import os
import platform
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
# These need packages that are built and installed first, and run only when named: `.ci/run package python`.
collect_ignore = ["package", "python"]


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def program():
    """The path of the program under test."""
    path = Path(os.environ.get("DRUMBENCH", ROOT / "build" / "drumbench")).resolve()
    if not path.is_file():
        pytest.fail(f"{path} is missing: build it, or set DRUMBENCH")
    return path


@pytest.fixture(scope="session")
def drumbench(program):
    """Runs the program and returns the finished process. Checks its exit status unless `status` is None."""

    def run(*arguments, status=0, env=None, cwd=None):
        environment = {**os.environ, **{name: str(value) for name, value in (env or {}).items()}}
        command = [str(word) for word in (program, *arguments)]
        done = subprocess.run(command, capture_output=True, text=True, env=environment, cwd=cwd)
        assert status is None or done.returncode == status, f"exit {done.returncode}\n{done.stderr}"
        return done

    return run


@pytest.fixture(scope="session")
def shared_data():
    """The reference data beside the checkout. Skips the test where there is none."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("no reference data beside the checkout")
    return folder


@pytest.fixture(scope="session")
def fake_pmu(root, drumbench, tmp_path_factory):
    """Gives the environment for one of fake_pmu.cpp's faults, with Valgrind and sudo out of reach."""
    if sys.platform != "linux" or platform.machine() != "x86_64":
        pytest.skip("the fake PMU is an x86 one under Linux")
    library = tmp_path_factory.mktemp("pmu") / "fake_pmu.so"
    source = root / "tests/counters/fake_pmu.cpp"
    subprocess.run(["c++", "-std=c++17", "-shared", "-fPIC", source, "-o", library, "-ldl"], check=True)

    def environment(fault="", cpu="ivb_ep"):
        return {"LD_PRELOAD": library, "FAKE_PMU": fault, "LIBPFM_FORCE_PMU": cpu, "PATH": "/nonexistent"}

    findings = json.loads(drumbench("doctor", "--json", status=None, env=environment()).stdout)
    reason = findings["counters"]["unavailable"].get("perf_event", "")
    if "permission" in reason:
        pytest.skip(reason)
    return environment
