"""`doctor` and `run --counters`, on Callgrind and on the real perf_event_open call behind a fake PMU."""

import getpass
import json
import os
import re
import shutil
import socket
import subprocess

import pytest

EVENTS = {"instructions", "cycles", "l1d_misses", "l1i_misses", "l2_misses", "l3_misses", "tlb_misses",
          "branch_misses"}
NO_PROGRAMS = {"PATH": "/nonexistent"}


def doctor(drumbench, env=None):
    done = drumbench("doctor", "--json", status=None, env=env)
    findings = json.loads(done.stdout)
    failed = any(source["self_test"] == "failed" for source in findings["counters"]["sources"])
    assert done.returncode == (1 if failed else 0)
    return findings


def source_named(findings, name):
    if name in findings["counters"]["unavailable"]:
        pytest.skip(findings["counters"]["unavailable"][name])
    return next(source for source in findings["counters"]["sources"] if source["source"] == name)


@pytest.fixture(scope="module")
def findings(drumbench):
    return doctor(drumbench)


@pytest.fixture
def simulator(findings):
    reason = findings["counters"]["unavailable"].get("simulated", "")
    if not shutil.which("valgrind") or "headers" in reason or "does not tell" in reason:
        pytest.skip(reason)
    assert not reason
    return source_named(findings, "simulated")


@pytest.fixture
def run(drumbench, tmp_path):
    def run_kernels(*arguments, kernels="sweep", frames=12, status=0, env=None):
        out = tmp_path / "result.json"
        # The fake PMU counts nanoseconds, and a step must stand well clear of the noise in reading it.
        boxes = 8000 if "FAKE_PMU" in (env or {}) else 1000
        done = drumbench("run", "--workload", f"gas:{boxes}", "--frames", frames, "--repetitions", 2,
                         "--kernels", kernels, "--out", out, *arguments,
                         status=status, env={"DRUMBENCH_CACHE": "", **(env or {})})
        result = json.loads(out.read_text()) if out.exists() else None
        for measurement in result["measurements"] if result else []:
            for entry in measurement["counters"]:
                assert sorted([*entry["per_box_step"], *entry["unavailable"]]) == sorted(EVENTS)
        return result, done.stderr

    return run_kernels


def first_entry(result):
    return result["measurements"][0]["counters"][0]


def test_doctor_describes_the_machine_without_naming_it(drumbench, findings):
    assert findings["machine"]["cpu"] and findings["machine"]["cores"] >= 1
    assert all(problem["problem"] and problem["fix"] for problem in findings["problems"])
    for name in (socket.gethostname(), getpass.getuser()):
        assert json.dumps(name) not in json.dumps(findings)
    text = drumbench("doctor", env=NO_PROGRAMS, status=None).stdout
    for topic in ("CPU", "governor", "turbo", "SMT", "load", "virtualisation", "Counters"):
        assert topic in text


@pytest.mark.skipif(not shutil.which("ldd"), reason="no ldd")
def test_highways_library_is_not_loaded(program):
    """Where a virtual machine hides RDTSCP, its start-up code cannot run under Valgrind."""
    libraries = subprocess.run(["ldd", program], capture_output=True, text=True, check=True).stdout
    assert "libc" in libraries and "libhwy" not in libraries


def test_the_simulator_passes_the_self_test(simulator):
    assert simulator["self_test"] == "passed"
    checks = simulator["checks"]
    l1 = {check["chase"]: check["per_load"] for check in checks if check["event"] == "l1d_misses"}
    assert l1 == pytest.approx({"within L1": 0, "beyond L1": 1, "in address order": 1, "in bulk": 1},
                               abs=0.001)


def test_auto_simulates_where_there_are_no_counters(run, simulator, fake_pmu):
    result, messages = run(env={**fake_pmu("absent"), "PATH": os.environ["PATH"]})
    entry = first_entry(result)
    assert (entry["source"], entry["model"], entry["self_test"]) == ("simulated", "host", "passed")
    assert "simulated" in messages and "no hardware counters" in messages
    assert entry["unavailable"]["cycles"] == "not simulated"
    assert entry["window"]["first_step"] + entry["window"]["steps"] == 12
    counts = entry["per_box_step"]
    assert counts["l1d_misses"] > counts["l2_misses"] >= counts.get("l3_misses", 0)
    for event, total in counts.items():
        assert total == pytest.approx(entry["phases"]["update"][event] + entry["phases"]["contacts"][event])


def test_a_cold_cache_misses_at_every_level(run, simulator):
    counts = first_entry(run("--counters", "simulated", "--cache", "cold", frames=3)[0])["per_box_step"]
    # The boxes have just been copied in, but the 2000 endpoints of each axis have not.
    assert counts["l2_misses"] > 0.25 and counts.get("l3_misses", 1) > 0.25


def test_a_step_touches_less_than_the_kernel_holds(run, simulator):
    row = run("--counters", "simulated")[0]["measurements"][0]
    # Per box: itself, and on each of two axes its coordinates and its places in the order.
    assert 1000 * (32 + 2 * (16 + 8)) < row["simulated_touched_bytes"] < row["working_set_bytes"] / 2
    assert "simulated_touched_bytes" not in run("--counters", "none")[0]["measurements"][0]


def test_threads_are_not_simulated(run, simulator):
    entry = first_entry(run("--counters", "simulated", "--threads", 2)[0])
    assert entry["per_box_step"] == {} and "threads" in entry["unavailable"]["l1d_misses"]


def test_with_no_source_the_run_succeeds_and_says_why(program, fake_pmu, tmp_path):
    alone = shutil.copy(program, tmp_path)
    subprocess.run([alone, "run", "--workload", "gas:100", "--kernels", "sweep", "--frames", "5", "--out",
                    tmp_path / "out.json"], env={**os.environ, **fake_pmu("absent")}, check=True)
    result = json.loads((tmp_path / "out.json").read_text())
    assert result["measurements"][0]["counters"] == []
    assert set(result["context"]["counters"]["unavailable"]) == {"papi", "perf_event", "simulated", "traced"}


@pytest.mark.parametrize("mode, fault, remedy", [
    ("hardware", "refused", "sudo sysctl kernel.perf_event_paranoid=2"),
    ("hardware", "absent", "physical machine"),
    ("simulated", "", "install"),
])
def test_a_demand_that_cannot_be_met_exits_2_with_the_remedy(run, fake_pmu, mode, fault, remedy):
    result, messages = run("--counters", mode, status=2, env=fake_pmu(fault))
    assert result is None and remedy in messages


@pytest.mark.parametrize("cpu", ["ivb_ep", "bdw_ep", "icx", "spr", "amd64_fam19h_zen3", "amd64_fam19h_zen4"])
def test_papi_finds_every_event_with_or_without_presets(drumbench, fake_pmu, cpu):
    papi = source_named(doctor(drumbench, fake_pmu(cpu=cpu)), "papi")
    assert set(papi["native_events"]) == set(papi["meanings"]) == EVENTS
    assert ("L2_PREFETCH" if "amd" in cpu else "L2_LINES_IN:ALL") in papi["native_events"]["l2_misses"]
    for event in ("l1d_misses", "l2_misses"):
        assert papi["meanings"][event].startswith("lines brought into the cache")
        assert ("in address order", event) in [(each["chase"], each["event"]) for each in papi["checks"]]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_source_that_counts_nanoseconds_is_flagged_in_every_result(run, fake_pmu, threads):
    result, messages = run("--counters", "hardware", "--threads", threads, kernels="sweep,quadtree",
                           env=fake_pmu("two-slots"))
    assert "failed its self-test" in messages
    assert result["context"]["counters"]["sources"][0]["passes"] >= 3
    for measurement in result["measurements"]:
        (entry,) = measurement["counters"]
        assert entry["self_test"] == "failed" and entry["self_test_failures"]
        assert "l1d_misses" in entry["failed_events"]
        assert entry["window"] == {"first_step": 1, "steps": 11}
        assert entry["reading_cost"]["instructions"] > 0


@pytest.mark.parametrize("fault", ["missing", "unscheduled", "stuck"])
@pytest.mark.parametrize("cpu", ["ivb_ep", "unknown"])
def test_an_unmeasured_event_has_a_reason_and_no_value(run, fake_pmu, fault, cpu):
    entry = first_entry(run("--counters", "hardware", env=fake_pmu(fault, cpu))[0])
    assert cpu != "unknown" or entry["source"] == "perf_event"
    assert entry["unavailable"]["branch_misses"]
    assert all("branch_misses" not in phase for phase in entry["phases"].values())
    assert entry["per_box_step"] and all(count > 0 for count in entry["per_box_step"].values())


def test_the_report_says_what_counts_mean_and_doubts_only_what_failed(drumbench, run, fake_pmu, tmp_path):
    result, _ = run("--counters", "hardware", env=fake_pmu())
    first_entry(result)["failed_events"] = ["l2_misses"]
    (tmp_path / "result.json").write_text(json.dumps(result))
    drumbench("report", tmp_path / "result.json", "--out", tmp_path / "report")
    page = (tmp_path / "report/report.html").read_text()
    assert "lines brought into the cache" in page and "do not trust its l2_misses." in page
    assert re.search(r"L1 data misses \(counted by \w+\)", page)
    assert re.search(r"L2 misses \(counted by \w+, self-test failed\)", page)


def fake_sudo(folder, script):
    path = folder / "sudo"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return {"PATH": folder}


def test_sudo_elevates_the_counting_passes_alone(run, fake_pmu, tmp_path):
    log = tmp_path / "log"
    # Like the real one, it hands on no descriptor but the standard three.
    closed = " ".join(f"{descriptor}>&-" for descriptor in range(3, 10))
    sudo = fake_sudo(tmp_path, f'shift; echo "$2" >> "{log}"; FAKE_PMU= exec "$@" {closed}')
    result, _ = run("--counters", "hardware", "--sudo-counters", env={**fake_pmu("refused"), **sudo})
    assert first_entry(result)["per_box_step"]["instructions"] > 0
    assert set(log.read_text().split()) == {"count-pass"}


def test_a_refusal_by_sudo_stays_out_of_the_result(run, fake_pmu, tmp_path):
    sudo = fake_sudo(tmp_path, "echo 'user12345 is not in the sudoers file' >&2; exit 1")
    result, messages = run("--sudo-counters", env={**fake_pmu(), **sudo})
    assert "user12345" in messages and "user12345" not in json.dumps(result)
    assert first_entry(result)["per_box_step"] and not result["context"]["counters"]["sources"][0]["sudo"]
