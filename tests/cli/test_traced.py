"""`run --counters traced`: the kernels' copy with load and store hooks, against theory and Callgrind."""

import json
import os
import shutil
import subprocess
import sys

import jsonschema
import pytest

MISSES = ("l1d_misses", "l2_misses")


@pytest.fixture(scope="module", autouse=True)
def findings(drumbench):
    counters = json.loads(drumbench("doctor", "--json", status=None).stdout)["counters"]
    reason = counters["unavailable"].get("traced", "")
    if "plain build" in reason or "does not tell" in reason:
        pytest.skip(reason)
    assert not reason
    return counters


@pytest.fixture
def run(drumbench, root, tmp_path):
    """Gives the measurements by kernel."""
    schema = json.loads((root / "results" / "schema.json").read_text())

    def measure(kernels, *options, workload="gas:4000", counters="traced", frames=30, env=None):
        drumbench("run", "--workload", workload, "--kernels", kernels, "--frames", frames, "--repetitions", 1,
                  "--counters", counters, *options, "--out", tmp_path / "out.json", env=env)
        result = json.loads((tmp_path / "out.json").read_text())
        jsonschema.validate(result, schema)
        return dict(zip(kernels.split(","), result["measurements"]))

    return measure


def test_the_self_test_covers_the_hooks_and_the_c_library(findings):
    (traced,) = [source for source in findings["sources"] if source["source"] == "traced"]
    assert traced["self_test"] == "passed"
    assert {"beyond L2", "in bulk"} <= {check["chase"] for check in traced["checks"]}


def test_every_kernel_names_what_it_touches(drumbench, run):
    listed = drumbench("kernels", "--names").stdout.split()
    ours = [name for name in listed
            if ":" not in name and not name.startswith(("box2d", "bullet", "cgal", "jolt", "brute"))]
    assert {"sweep", "fast", "paper-quadtree"} <= set(ours)
    # An array that moves within a step has no name until the next, and in the first steps many do.
    for name, row in run(",".join(ours), workload="drum:2522", frames=150).items():
        (entry,) = row["counters"]
        parts = entry["by_structure"]
        for event in MISSES:
            total = entry["per_box_step"][event]
            assert sum(part[event] for part in parts.values()) == pytest.approx(total), name
            # A few lines per step have no name. Where almost nothing else misses, they can be most of it.
            assert parts["other"][event] <= max(0.05 * total, 0.01), name
        assert parts["input boxes"]["touched_bytes"] == pytest.approx(32 * row["boxes"], abs=128), name
        assert parts["contacts' payloads"]["touched_bytes"] > 0, name
        assert sum(part["touched_bytes"] for part in parts.values()) < row["working_set_bytes"], name


def test_the_curve_falls_to_zero_and_meets_the_real_l1(run):
    (entry,) = run("sweep")["sweep"]["counters"]
    curve = {point["cache_bytes"]: point["misses"] for point in entry["miss_curve"]}
    assert list(curve) == [4096 << doublings for doublings in range(18)]
    assert list(curve.values()) == sorted(curve.values(), reverse=True) and curve[512 << 20] == 0
    l1 = min(size for size in curve if size >= entry["caches"][0]["bytes"])
    assert 0.8 * curve[l1] < entry["per_box_step"]["l1d_misses"] < 1.2 * curve[l1 // 2]


def test_a_cold_step_misses_each_line_once_in_the_largest_cache(run):
    row = run("quadtree", "--cache", "cold", frames=10)["quadtree"]
    (entry,) = row["counters"]
    # The boxes have just been copied in.
    del entry["by_structure"]["input boxes"]
    touched = sum(part["touched_bytes"] for part in entry["by_structure"].values())
    assert entry["miss_curve"][-1]["misses"] * row["boxes"] * 64 == pytest.approx(touched, rel=0.01)
    assert entry["per_box_step"]["l2_misses"] >= 0.45 * entry["miss_curve"][-1]["misses"]


def test_a_trace_agrees_with_callgrind(run, findings):
    if "simulated" in findings["unavailable"]:
        pytest.skip(findings["unavailable"]["simulated"])
    kernels = "sweep,quadtree,verlet,fast"
    # A trace sees no code, so this L1I keeps it out of Callgrind's L2. A step only just outgrows that L2.
    caches = {"HWLOC_SYNTHETIC": "l2:1(size=262144) l1d:1(size=32768) l1i:1(size=4194304) core:1 pu:1"}
    simulated, traced = (
        run(kernels, "--skin", 0.2, counters=source, workload="drum:5058", frames=40, env=caches)
        for source in ("simulated", "traced"))
    for name, row in traced.items():
        ours, theirs = row["counters"][-1], simulated[name]["counters"][0]
        assert ours["window"] == theirs["window"]
        for event in MISSES:
            assert ours["per_box_step"][event] == pytest.approx(theirs["per_box_step"][event], rel=0.06), name


def test_auto_traces_without_valgrind(run):
    entry = run("sweep", counters="auto", env={"PATH": "/nonexistent"})["sweep"]["counters"][-1]
    assert entry["source"] == "traced" and entry["per_box_step"]["l1d_misses"] > 0


@pytest.mark.parametrize("kernel, options, cause", [
    ("sweep", ["--threads", 2], "one thread"), ("sweep:noinline", [], "variant"), ("box2d", [], "peer")])
def test_what_cannot_be_traced_has_a_reason_and_no_value(drumbench, run, kernel, options, cause):
    if kernel not in drumbench("kernels", "--names").stdout.split():
        pytest.skip(f"this build has no {kernel}")
    (entry,) = run(kernel, *options, frames=5)[kernel]["counters"]
    assert not entry["per_box_step"] and "by_structure" not in entry
    assert cause in entry["unavailable"]["l1d_misses"]


def test_a_missing_or_outdated_traced_program_is_refused(program, tmp_path):
    alone = shutil.copy(program, tmp_path)

    def refusal():
        done = subprocess.run([alone, "run", "--workload", "gas:100", "--counters", "traced", "--out",
                               tmp_path / "out.json"], capture_output=True, text=True)
        assert done.returncode == 2 and "--target drumbench_traced" in done.stderr
        return done.stderr

    assert "not beside" in refusal()
    os.utime(shutil.copy(program.with_name("drumbench_traced"), tmp_path), (0, 0))
    (tmp_path / "CMakeCache.txt").touch()
    assert "older" in refusal()


@pytest.mark.skipif(not shutil.which("nm"), reason="no nm")
def test_no_hook_is_in_the_program_that_is_timed(program):
    def has_hooks(path):
        return "__tsan_read8" in subprocess.check_output(["nm", path], text=True)

    assert has_hooks(program.with_name("drumbench_traced")) and not has_hooks(program)


@pytest.mark.skipif(sys.platform != "linux", reason="the commands are Linux's")
@pytest.mark.parametrize("compiler, flags", [
    ("gcc", ["-fsanitize=thread", "--param=tsan-instrument-func-entry-exit=0"]),
    ("clang", ["-fsanitize=thread", "-fno-sanitize-thread-func-entry-exit", "-fno-sanitize-thread-atomics"]),
    ("clang", ["-fsanitize-coverage=func,trace-loads,trace-stores"])])
def test_a_plugin_is_traced_through_its_copy(drumbench, run, root, tmp_path, compiler, flags):
    if not shutil.which(compiler):
        pytest.skip(f"no {compiler}")

    def build(name, *more):
        subprocess.run([compiler, "-O2", "-fPIC", *more, f"-I{root}/kernels/include", "-c",
                        root / "examples/plugin/my_kernel.c", "-o", tmp_path / "my.o"], check=True)
        subprocess.run([compiler, "-shared", tmp_path / "my.o", "-o", tmp_path / name], check=True)

    def entry():
        return run("my-kernel", "--plugin", tmp_path / "my.so", frames=8)["my-kernel"]["counters"][-1]

    build("my.so")
    assert "my.traced.so" in entry()["unavailable"]["l1d_misses"]
    build("my.traced.so")
    assert "not compiled with the hooks" in entry()["unavailable"]["l1d_misses"]
    build("my.traced.so", *flags)
    parts = entry()["by_structure"]
    assert parts["plug-in's own memory"]["l1d_misses"] > 0 and parts["input boxes"]["l1d_misses"] > 0
    assert "must not be timed" in drumbench("kernels", "--plugin", tmp_path / "my.traced.so", status=2).stderr
