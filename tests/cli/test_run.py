"""The commands run, compare and suite. No test here depends on how long anything takes."""

import json
import os
import platform
import re
import socket
import statistics
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

QUICK = ["--counters", "none", "--repetitions", 3]


def load(path):
    def refuse(constant):
        raise ValueError(f"{constant} is not strict JSON")

    return json.loads(path.read_text(), parse_constant=refuse)


@pytest.fixture(scope="module")
def validate(root):
    return jsonschema.Draft7Validator(load(root / "results" / "schema.json")).validate


@pytest.fixture
def run(drumbench, tmp_path, validate):
    def measure(workload, kernels, *options, status=0):
        out = tmp_path / "run.json"
        command = ["run", "--workload", workload, "--kernels", kernels, *QUICK, *options]
        drumbench(*command, "--out", out, status=status)
        validate(load(out))
        return load(out)

    return measure


@pytest.fixture(scope="module")
def drum_file(drumbench, tmp_path_factory):
    out = tmp_path_factory.mktemp("run") / "drum.json"
    kernels = "quadtree,quadtree,sweep,verlet"
    drumbench("run", "--workload", "drum:1000", "--frames", 20, "--kernels", kernels, *QUICK, "--out", out)
    return out


def test_a_result_has_paired_rows_with_their_phases(drumbench, drum_file, validate):
    result = load(drum_file)
    validate(result)
    (run,) = result["runs"]
    rows = result["measurements"]
    info = json.loads(drumbench("info", "drum:1000", "--frames", 20, "--json").stdout)
    assert run["workload_hash"] in info.values() and run["floor"]["median"] > 0
    assert [(row["kernel"], row["copy"]) for row in rows] == [
        ("quadtree", 1), ("quadtree", 2), ("sweep", 1), ("verlet", 1)]
    for row in rows:
        assert (row["run"], row["boxes"], row["steps"]) == (run["id"], 1000, 20)
        phases = row["phases"]
        totals = [a + b for a, b in zip(phases["update"]["samples"], phases["contacts"]["samples"])]
        assert row["ns_per_box_step"]["samples"] == pytest.approx(totals)
        assert row["ns_per_box_step"]["median"] == pytest.approx(statistics.median(totals))
        assert len(phases["boxes"]["samples"]) == 3
        assert row["working_set_bytes"] == row["bytes"] + 32 * 1000
    assert rows[0]["statistics"]["depth"] > 1 and rows[0]["code_bytes"] > 0
    assert rows[3]["statistics"]["skin"] > 0
    assert len(result["snapshot"]["shapes"]) == 1000 and result["snapshot"]["frames"][0]["cells"]


def test_the_times_are_google_benchmarks(drum_file):
    result = load(drum_file)
    rows = [row for row in result["benchmarks"] if row["name"].startswith("sweep/")]
    assert [(row["repetition_index"], row["iterations"]) for row in rows] == [(0, 19), (1, 19), (2, 19)]
    samples = result["measurements"][2]["ns_per_box_step"]["samples"]
    assert [row["real_time"] / 1000 for row in rows] == pytest.approx(samples)


def test_a_result_names_neither_host_nor_folder_unless_asked(drumbench, run, tmp_path):
    path = tmp_path / "private" / "gas.traj"
    drumbench("record", "gas:50", "--frames", 3, "--out", path)
    result = run(path, "sweep")
    assert result["measurements"][0]["workload"] == "gas.traj"
    assert "host_name" not in result["context"] and str(tmp_path) not in json.dumps(result)
    assert run(path, "sweep", "--identify")["context"]["host_name"] == socket.gethostname()
    drumbench("run", "--workload", path, *QUICK, "--out", path, status=2)


def test_a_wrong_kernel_fails_the_run_and_is_not_published(run):
    result = run("static:200", "faulty,sweep", "--frames", 5, status=1)
    assert [row["kernel"] for row in result["measurements"]] == ["sweep"]
    (skip,) = result["skips"]
    assert skip["kind"] == "wrong" and skip["reason"].startswith("frame 2: the pair ")


def test_a_kernel_over_the_time_limit_is_a_noted_skip_that_fails_the_gate(drumbench, tmp_path):
    before, after = tmp_path / "before.json", tmp_path / "after.json"
    run = ["run", "--workload", "static:200", "--kernels", "sweep", "--frames", 5, "--counters", "none"]
    drumbench(*run, "--out", before)
    assert "nothing was measured" in drumbench(*run, "--time-limit", "1e-9", "--out", after, status=2).stderr
    result = json.loads(after.read_text())
    assert not result["measurements"] and result["skips"][0]["kind"] == "too slow"
    assert "too slow" in drumbench("compare", before, after, "--fail-above", 500, status=1).stderr


def test_a_peer_that_declines_late_loses_no_other_measurement(drumbench, tmp_path):
    if "box2d" not in drumbench("kernels", "--names").stdout.split():
        pytest.skip("this build has no Box2D")
    far, out = tmp_path / "far.csv", tmp_path / "far.json"
    far.write_text("frame,id,x,y,radius\n0,0,0,0,1\n0,1,1,0,1\n1,0,0,0,1\n1,1,1e9,0,1\n")
    done = drumbench("run", "--workload", far, "--kernels", "sweep,box2d", "--counters", "none", "--out", out,
                     status=2)
    assert "box2d declines it" in done.stderr
    assert [row["kernel"] for row in json.loads(out.read_text())["measurements"]] == ["sweep"]


def test_a_cold_threaded_run_on_tiled_drums(run):
    result = run("drums:2500", "verlet", "--frames", 3, "--cache", "cold", "--threads", 2, "--skin", 0.25)
    (row,) = result["measurements"]
    assert (row["boxes"], row["cache"], row["threads"], row["statistics"]["skin"]) == (2500, "cold", 2, 0.25)


def started_run(program, out):
    """A run that has chosen its core, and is about to read its frames."""
    command = [program, "run", "--workload", "gas:1000", "--kernels", "sweep", *map(str, QUICK), "--out", out]
    child = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
    assert any(line.startswith("measuring") for line in child.stderr)
    return child


def test_verify_takes_the_options_that_kernels_declare(drumbench):
    done = drumbench("verify", "drum:1000", "--frames", 3, "--kernels", "verlet", "--skin", 2)
    assert "exact" in done.stdout
    assert "--skin must be at least" in drumbench("verify", "drum:1000", "--skin", 0, status=2).stderr


def test_several_workloads_are_timed_in_the_same_rounds(run):
    result = run("gas:100", "sweep", "--workload", "gas:200", "--frames", 3)
    assert len({row["group"] for row in result["runs"] + result["measurements"]}) == 1
    sizes = [row["name"].split("/")[1] for row in result["benchmarks"] if row["name"].startswith("sweep/")]
    assert sizes == ["gas:100", "gas:200", "gas:200", "gas:100", "gas:100", "gas:200"]


@pytest.mark.parametrize("order", ["hilbert", "random"])
def test_an_order_is_recorded_and_compared_only_with_its_like(drumbench, drum_file, run, tmp_path, order):
    (row,) = run("drum:1000", "sweep", "--frames", 20, "--order", order)["measurements"]
    assert (row["order"], row["workload_hash"]) == (order, load(drum_file)["runs"][0]["workload_hash"])
    assert f"{order} order: not in" in drumbench("compare", drum_file, tmp_path / "run.json", status=2).stdout


@pytest.mark.skipif(platform.machine() != "x86_64", reason="other CPUs have one instruction set")
def test_the_instruction_set_is_recorded_and_can_be_chosen(drum_file, run):
    flags = Path("/proc/cpuinfo").read_text().split() if sys.platform == "linux" else []
    if "avx2" in flags and "avx512f" not in flags:
        assert load(drum_file)["context"]["instruction_set"] == "avx2"
    result = run("gas:100", "fast", "--frames", 3, "--instruction-set", "baseline")
    assert result["context"]["instruction_set"] == "baseline"


@pytest.mark.skipif(not os.path.exists("/proc/self/numa_maps"), reason="this kernel has no NUMA")
def test_memory_is_bound_before_the_frames_are_read(program, tmp_path):
    with started_run(program, tmp_path / "run.json") as child:
        policy = Path(f"/proc/{child.pid}/numa_maps").read_text().splitlines()[0]
        child.communicate()
    node = load(tmp_path / "run.json")["context"].get("numa_node")
    if node is None:
        pytest.skip("this container may not set a memory policy")
    assert re.search(rf"(bind|prefer[^:]*):{node}\b", policy)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux pins")
def test_a_run_claims_its_core_against_other_runs(program, tmp_path):
    with started_run(program, tmp_path / "run.json") as child:
        locks = [line.split() for line in Path("/proc/locks").read_text().splitlines() if "FLOCK" in line]
        child.communicate()
    [cpu] = load(tmp_path / "run.json")["context"]["pinning"]["cpus"]
    inode = os.stat(f"/sys/devices/system/cpu/cpu{cpu}").st_ino
    # Where other tests hold every core, the lock is theirs.
    assert any(words[5].endswith(f":{inode}") for words in locks)


def test_memory_does_not_grow_with_the_frames(program, tmp_path):
    def peak(frames):
        options = f"--workload static:3000 --kernels sweep --counters none --repetitions 1 --frames {frames}"
        child = subprocess.Popen([program, "run", *options.split(), "--out", tmp_path / "out.json"])
        _, status, usage = os.wait4(child.pid, 0)
        assert status == 0
        return usage.ru_maxrss

    # The longer replay has 96 MB of frames.
    assert peak(1000) < 1.1 * peak(100)


@pytest.fixture
def changed(drum_file, tmp_path):
    def write(factor=1.0, **fields):
        result = load(drum_file)
        for row in result["measurements"]:
            time = row["ns_per_box_step"]
            time.update({key: factor * time[key] for key in ("median", "low", "high")})
            row.update(fields)
        path = tmp_path / "changed.json"
        path.write_text(json.dumps(result))
        return path

    return write


def test_compare_prints_ratios_and_gates_on_them(drumbench, drum_file, changed):
    assert drumbench("compare", drum_file, drum_file, "--fail-above", 1).stdout.count(" 1.000 [") == 4
    slower = changed(1.25)
    assert drumbench("compare", drum_file, slower).stdout.count(" 1.250 [") == 4
    assert "25.0% slower" in drumbench("compare", drum_file, slower, "--fail-above", 20, status=1).stderr
    drumbench("compare", drum_file, slower, "--fail-above", 30)
    drumbench("compare", slower, drum_file, "--fail-above", 0)


def test_compare_pairs_by_hash_and_not_by_name(drumbench, drum_file, changed):
    assert "not compared" not in drumbench("compare", drum_file, changed(workload="copy.traj")).stdout
    done = drumbench("compare", drum_file, changed(2.0, workload_hash="0" * 16), "--fail-above", 5, status=2)
    assert done.stdout.count("hashes differ") == 4 and " 2.000" not in done.stdout


def test_compare_refuses_a_damaged_file(drumbench, drum_file, tmp_path):
    cut = tmp_path / "cut.json"
    cut.write_text(drum_file.read_text()[:5000])
    assert "cut.json" in drumbench("compare", drum_file, cut, status=2).stderr


def test_a_killed_suite_resumes(drumbench, program, tmp_path, validate):
    command = ["suite", "--smoke", "--counters", "none", "--out", str(tmp_path)]
    with subprocess.Popen([program, *command], stderr=subprocess.PIPE, text=True) as child:
        assert any(line.startswith("[2/") for line in child.stderr)
        child.kill()
    partial = load(tmp_path / "results.json")
    done = drumbench(*command)
    whole = load(tmp_path / "results.json")
    validate(whole)
    context = whole["context"]
    assert partial["context"]["tasks_done"] < context["tasks_done"] == context["tasks_planned"]
    assert whole["measurements"][: len(partial["measurements"])] == partial["measurements"]
    assert "already done" in done.stderr and "quadtree" in done.stdout
    assert [path.name for path in tmp_path.iterdir()] == ["results.json"]


def test_the_plans_measure_nothing_twice_but_the_control(drumbench):
    for size, controls in (([], 0), (["--full"], 1)):
        rows, workload = [], None
        for line in drumbench("suite", *size, "--list").stdout.splitlines():
            if line.startswith(" "):
                conditions, kernels = line.split(": ")
                rows += [(workload, conditions, kernel) for kernel in kernels.split(",")]
            else:
                workload = line.rsplit(", ", 1)[0]
        assert len(rows) - len(set(rows)) == controls
        assert len({row[1] for row in rows if row[2] == "paper-quadtree:noinline"}) == 6
        assert "brute" not in {row[2] for row in rows}
