"""--plugin: the example, and a plug-in that goes wrong in every way and in every pass."""

import json
import os
import re
import shutil
import subprocess
import sys

import jsonschema
import pytest

CRASHES = {
    "segfault": r"crashed \(Segmentation fault.*\)",
    "abort": r"crashed \(Abort.*\)",
    "exit": "exited with status 0",
    "throw": "let an exception escape",
    "error": "reported an error",
    "status": "returned the unknown status 7",
}


@pytest.fixture(scope="module")
def build(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plug ins")

    def compile_library(name, compiler, source, *flags):
        command = [compiler, "-shared", "-fPIC", f"-I{root}/kernels/include", *flags, root / source]
        subprocess.run([*command, "-o", folder / name], check=True)
        return folder / name

    return compile_library


@pytest.fixture(scope="module")
def example(build):
    strict = ["-O2", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    return build("my_kernel.so", "cc", "examples/plugin/my_kernel.c", *strict, "-ffast-math")


@pytest.fixture(scope="module")
def trouble(build):
    return build("trouble.so", "c++", "tests/plugins/troublesome.cpp", "-std=c++17", "-fvisibility=hidden")


@pytest.fixture(scope="module")
def boxes(tmp_path_factory):
    """A chain of boxes that touch. The last is gone in frame 2, so slot 3 is vacant there."""
    rows = [f"{frame},{10 * (slot + 1)},{slot},0,{slot + 1},1"
            for frame in range(6) for slot in range(3 if frame == 2 else 4)]
    path = tmp_path_factory.mktemp("chain") / "chain.csv"
    path.write_text("\n".join(["frame,id,xmin,ymin,xmax,ymax", *rows, ""]))
    return path


@pytest.fixture
def run(drumbench, root, boxes, tmp_path):
    """Returns the result and the messages."""
    schema = json.loads((root / "results" / "schema.json").read_text())

    def measure(*options, kernels="sweep", counters="none", status=0, **env):
        # The fake PMU counts nanoseconds, and a step on a few boxes is lost in the cost of reading it.
        workload = ["gas:1000", "--frames", 6] if "FAKE_PMU" in env else [boxes]
        done = drumbench("run", "--workload", *workload, "--kernels", kernels, "--repetitions", 3,
                         "--counters", counters, *options, "--out", tmp_path / "run.json", status=status,
                         env={"TROUBLE_LOG": tmp_path / "log", **env})
        result = json.loads((tmp_path / "run.json").read_text())
        jsonschema.validate(result, schema)
        return result, done.stderr

    return measure


def measured(result):
    return [row["kernel"] for row in result["measurements"]]


def test_a_bare_file_name_is_in_the_current_folder(drumbench, example):
    names = drumbench("kernels", "--names", "--plugin", example.name, cwd=example.parent).stdout.split()
    assert names == [*drumbench("kernels", "--names").stdout.split(), "my-kernel"]
    assert "cannot open" in drumbench("kernels", "--plugin", "libm.so.6", status=2).stderr


@pytest.mark.parametrize("workload", ["gas:300", "gas3d:300", "chain"])
def test_the_example_finds_the_pairs_of_brute_force(drumbench, example, boxes, workload):
    replay = [boxes] if workload == "chain" else [workload, "--frames", 10]
    expected = drumbench("pairs", *replay, "--kernel", "brute").stdout
    assert expected.count("\n") > 10
    assert drumbench("pairs", *replay, "--kernel", "my-kernel", "--plugin", example).stdout == expected
    assert re.search("my-kernel +exact", drumbench("verify", *replay, "--plugin", example).stdout)


def test_the_example_is_also_cpp(drumbench, build, boxes):
    plugin = build("cpp.so", "c++", "examples/plugin/my_kernel.c", "-std=c++20", "-pedantic-errors", "-xc++")
    assert "exact" in drumbench("verify", boxes, "--plugin", plugin, "--kernels", "my-kernel").stdout


def test_plugins_are_timed_in_turn_with_ours_and_reported(drumbench, run, example, trouble, tmp_path):
    result, _ = run("--plugin", example, "--plugin", trouble, kernels="my-kernel,sweep")
    assert measured(result) == ["my-kernel", "sweep", "trouble"]
    mine, ours, other = result["measurements"]
    assert mine["plugin"]["file"] == "my_kernel.so" and "plugin" not in ours
    assert mine["plugin"]["hash"] != other["plugin"]["hash"]
    assert mine["bytes"] > 0 and "bytes" not in other
    assert str(example.parent) not in json.dumps(result)

    order = [row["name"].split("/")[0] for row in result["benchmarks"]]
    assert order[:8] == ["my-kernel", "sweep", "trouble", "floor", "floor", "trouble", "sweep", "my-kernel"]
    rows = [row for row in result["benchmarks"] if row["name"].startswith("my-kernel/")]
    assert [row["ns_per_box_step"] for row in rows] == pytest.approx(mine["ns_per_box_step"]["samples"])
    assert [row["real_time"] * 5 / 19 for row in rows] == pytest.approx(mine["ns_per_box_step"]["samples"])

    drumbench("report", tmp_path / "run.json", "--out", tmp_path / "report")
    page = (tmp_path / "report" / "report.html").read_text()
    assert "my-kernel†" in page and mine["plugin"]["hash"] in page


def test_a_report_on_drums_shows_a_plugins_race_before_the_paper(drumbench, example, tmp_path):
    def speed_comes_first(*options):
        drumbench(
            *("run", "--workload", "drum:1000", "--frames", 5, "--kernels", "sweep", "--repetitions", 1),
            *("--counters", "none", "--out", tmp_path / "run.json", *options),
        )
        drumbench("report", tmp_path / "run.json", "--out", tmp_path / "report")
        page = (tmp_path / "report" / "report.html").read_text()
        return page.index('id="speed"') < page.index('id="claims"')

    assert speed_comes_first("--plugin", example)
    assert not speed_comes_first()


def test_a_crowded_report_keeps_the_slowest_plugin_in_view(drumbench, run, example, tmp_path):
    result, _ = run("--plugin", example, kernels="quadtree,sweep,fast,verlet,cells")
    result["measurements"][-1]["ns_per_box_step"] = {"median": 1e9, "low": 1e9, "high": 1e9}
    (tmp_path / "run.json").write_text(json.dumps(result))
    drumbench("report", tmp_path / "run.json", "--out", tmp_path / "report")
    assert "The plug-in my-kernel is number 6 of 6" in (tmp_path / "report" / "report.html").read_text()
    chart = (tmp_path / "report" / "figures" / "phases.svg").read_text()
    assert "my-kernel, update" in chart and "cells, update" not in chart


@pytest.mark.parametrize("flags, threads", [(0, "1"), (2, "2")])
def test_only_a_plugin_that_uses_threads_is_given_them(drumbench, boxes, trouble, tmp_path, flags, threads):
    done = drumbench("run", "--workload", boxes, "--kernels", "sweep,cells", "--plugin", trouble,
                     "--threads", 2, "--repetitions", 1, "--counters", "none", "--out", tmp_path / "out.json",
                     env={"PLUGIN_FLAGS": flags, "TROUBLE_LOG": tmp_path / "log"})
    assert (tmp_path / "log").read_text().split() == [threads, threads]
    serial = re.search(r"On one thread only: (.*)\.", done.stdout)[1].split(", ")
    assert sorted(serial) == (["cells"] if flags else ["cells", "trouble"])


@pytest.mark.parametrize("fault, reason", [
    ("lose", "the pair 10,20 overlaps but is not reported"),
    ("repeat", "the pair 10,20 is reported twice"),
    ("self", "the pair of slots 1,1 has the same slot twice"),
    ("outside", "the pair of slots 0,4000000000 has a slot past the last"),
    ("vacant", "the pair of slots 0,3 is reported but does not overlap, or is reported twice; "
               "slot 3 is vacant"),
])
def test_the_first_wrong_frame_and_pair_are_named(drumbench, run, boxes, trouble, fault, reason):
    message = f"trouble (the plug-in trouble.so) is wrong on {{}}: frame 2: {reason}\n"
    done = drumbench("verify", boxes, "--plugin", trouble, env={"TROUBLE": fault}, status=1)
    assert message.format(boxes) in done.stderr
    result, errors = run("--plugin", trouble, TROUBLE=fault, status=1)
    assert message.format(boxes.name) in errors and measured(result) == ["sweep"]


def test_a_plugin_may_give_changes(drumbench, trouble):
    replay = ["gas:300", "--frames", 10]
    given = drumbench("pairs", *replay, "--kernel", "trouble", "--plugin", trouble, env={"PLUGIN_FLAGS": 1})
    assert given.stdout == drumbench("pairs", *replay, "--kernel", "brute").stdout


@pytest.mark.parametrize("fault, reason", [
    ("lose", "the pair 10,20 overlaps but is not reported"),
    ("repeat", "the pair 10,20 begins twice"),
    ("linger", "the pair of slots 2,3 is reported but does not overlap"),
    ("unbegun", "the kernel ended the pair of slots 0 and 2, which had not begun"),
])
def test_a_wrong_change_is_named(drumbench, boxes, trouble, fault, reason):
    env = {"TROUBLE": fault, "PLUGIN_FLAGS": 1}
    done = drumbench("verify", boxes, "--plugin", trouble, env=env, status=1)
    assert f"frame 2: {reason}" in done.stderr


@pytest.mark.parametrize("search", [1, 3], ids=["verification", "second repetition"])
@pytest.mark.parametrize("crash", CRASHES)
def test_a_crash_loses_no_other_measurement(run, example, trouble, crash, search):
    result, errors = run("--plugin", trouble, "--plugin", example, TROUBLE=crash, TROUBLE_FROM=search,
                         status=1)
    assert measured(result) == ["sweep", "my-kernel"]
    assert all(len(row["ns_per_box_step"]["samples"]) == 3 for row in result["measurements"])
    assert {row["name"].split("/")[0] for row in result["benchmarks"]} == {"sweep", "my-kernel", "floor"}
    (skip,) = result["skips"]
    assert (skip["kernel"], skip["kind"], skip["plugin"]["file"]) == ("trouble", "failed", "trouble.so")
    assert re.search(f"the plug-in trouble.so {CRASHES[crash]} in find_pairs of frame 2", skip["reason"])
    assert skip["reason"].startswith("in a timed replay") == (search > 1)
    assert skip["reason"] in errors and "here comes trouble" in errors


@pytest.mark.parametrize("place", ["create", "destroy"])
def test_a_crash_outside_the_steps_is_placed(run, trouble, place):
    result, _ = run("--plugin", trouble, TROUBLE="abort", TROUBLE_AT=place, status=1)
    assert result["skips"][0]["reason"].endswith(f" in {place}")


def test_a_race_whose_only_kernel_crashes_has_no_run(run, trouble):
    result, _ = run("--plugin", trouble, kernels="trouble", TROUBLE="segfault", TROUBLE_FROM=2, status=1)
    assert result["runs"] == result["benchmarks"] == result["measurements"] == []


@pytest.mark.parametrize("fault", ["segfault", "outside"])
def test_pairs_gives_no_half_answer(drumbench, boxes, trouble, fault):
    done = drumbench("pairs", boxes, "--kernel", "trouble", "--plugin", trouble, env={"TROUBLE": fault},
                     status=1)
    assert done.stdout == "" and "trouble.so" in done.stderr and "frame 2" in done.stderr


@pytest.mark.parametrize("search", [1, 3], ids=["verification", "second repetition"])
def test_a_plugin_that_hangs_is_stopped(run, trouble, search):
    result, _ = run("--plugin", trouble, "--plugin-timeout", 1, TROUBLE="hang", TROUBLE_FROM=search, status=1)
    (skip,) = result["skips"]
    assert measured(result) == ["sweep"] and skip["kind"] == "failed"
    assert "trouble.so hung in find_pairs of frame 2, and was stopped after 1 s" in skip["reason"]


@pytest.mark.parametrize("place", ["load", "unload"])
def test_a_plugin_that_hangs_outside_its_functions_is_refused(drumbench, trouble, place):
    done = drumbench("kernels", "--plugin", trouble, "--plugin-timeout", 1, status=2,
                     env={"TROUBLE": "hang", "TROUBLE_AT": place})
    assert f"trouble.so hung while being {place}ed" in done.stderr


def test_a_call_that_outlasts_the_time_limit_is_too_slow(run, trouble):
    result, _ = run("--plugin", trouble, "--time-limit", 1, TROUBLE="hang", status=None)
    (skip,) = [skip for skip in result["skips"] if skip["kernel"] == "trouble"]
    assert skip["kind"] == "too slow" and "was stopped in find_pairs of frame 2" in skip["reason"]


def test_a_file_that_changes_during_a_run_is_not_timed(run, trouble, tmp_path):
    copy = shutil.copy(trouble, tmp_path)
    result, errors = run("--plugin", copy, TROUBLE="rebuild", PLUGIN_FILE=copy, status=1)
    assert measured(result) == ["sweep"] and "trouble.so has changed since this run began" in errors


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can start a program whose file is gone")
@pytest.mark.skipif(not shutil.which("valgrind"), reason="no Valgrind")
def test_a_run_outlives_the_programs_file(program, boxes, trouble, tmp_path):
    copy = shutil.copy(program, tmp_path)
    subprocess.run([copy, "run", "--workload", boxes, "--kernels", "trouble", "--plugin", trouble,
                    "--repetitions", "3", "--counters", "simulated", "--out", tmp_path / "run.json"],
                   env={**os.environ, "TROUBLE": "remove", "TROUBLE_AT": "load", "PROGRAM_FILE": copy},
                   check=True)
    assert not os.path.exists(copy)
    [row] = json.loads((tmp_path / "run.json").read_text())["measurements"]
    assert row["counters"][0]["per_box_step"]["instructions"] > 10


@pytest.mark.parametrize("kernels, status", [("sweep", 0), ("sweep,trouble", 2)])
def test_declining_is_an_error_only_for_a_kernel_that_is_named(run, trouble, kernels, status):
    result, _ = run("--plugin", trouble, kernels=kernels, TROUBLE="decline", TROUBLE_AT="create",
                    status=status)
    assert measured(result) == ["sweep"]
    assert [(skip["kind"], skip["reason"]) for skip in result["skips"]] == [("declined", "on purpose")]


@pytest.mark.skipif(not shutil.which("valgrind"), reason="no Valgrind")
def test_a_plugin_is_counted_and_a_crash_there_keeps_its_times(run, example, trouble):
    result, errors = run("--plugin", example, "--plugin", trouble, kernels="my-kernel", counters="simulated",
                         TROUBLE="exit", TROUBLE_FROM=5)
    counted, crashed = (row["counters"][0] for row in result["measurements"])
    assert counted["per_box_step"]["instructions"] > 10 and not crashed["per_box_step"]
    reason = "in a simulated counting pass, the plug-in trouble.so exited with status 0"
    assert crashed["unavailable"]["instructions"] == reason and reason in errors


@pytest.mark.parametrize("place", ["load", "step", "unload"])
def test_what_a_plugin_prints_costs_it_no_counts(run, trouble, fake_pmu, place):
    result, _ = run("--plugin", trouble, kernels="trouble", counters="hardware", TROUBLE="print",
                    TROUBLE_AT=place, **fake_pmu())
    assert result["measurements"][0]["counters"][0]["per_box_step"]["instructions"] > 0


@pytest.mark.parametrize("fault, complaint", [("segfault", "crashed"), ("hang", "hung")])
def test_a_plugin_is_counted_by_hardware_too(run, example, trouble, fake_pmu, fault, complaint):
    result, errors = run("--plugin", example, "--plugin", trouble, "--plugin-timeout", 1, kernels="my-kernel",
                         counters="hardware", TROUBLE=fault, TROUBLE_FROM=5, **fake_pmu())
    counted, stopped = (row["counters"][0] for row in result["measurements"])
    assert counted["source"] in ("papi", "perf_event") and counted["per_box_step"]["instructions"] > 0
    assert not stopped["per_box_step"] and f"trouble.so {complaint}" in stopped["unavailable"]["instructions"]


@pytest.mark.parametrize("env, complaint", [
    ({"PLUGIN_VERSION": 2}, "built for version 2 of the interface, and this drumbench has version 1"),
    ({"PLUGIN_VERSION": 0}, "built for version 0 of the interface"),
    ({"PLUGIN_SIZE": 0}, "gives a size of 0"),
    ({"PLUGIN_FLAGS": 5}, "only a newer drumbench knows: 0x4"),
    ({"TROUBLE": "segfault", "TROUBLE_AT": "load"}, "while being loaded"),
    ({"TROUBLE": "exit", "TROUBLE_AT": "load"}, "exited with status 0 while being loaded"),
    ({"TROUBLE": "throw", "TROUBLE_AT": "load"}, "while being loaded"),
    ({"TROUBLE": "abort", "TROUBLE_AT": "unload"}, "while being unloaded"),
    *(({"PLUGIN_NAME": name}, "is taken")
      for name in ["fast", "Sweep", "faulty", "floor", "cgal2", "My-Kernel"]),
    *(({"PLUGIN_NAME": name}, "a name must be") for name in ["", "a:b", "a,b", "../a", "-a", "é", "a" * 33]),
])
def test_a_plugin_that_will_not_do_is_refused(drumbench, boxes, example, trouble, tmp_path, env, complaint):
    done = drumbench("run", "--workload", boxes, "--plugin", example, "--plugin", trouble,
                     "--out", tmp_path / "out.json", env=env, status=2)
    assert "trouble.so" in done.stderr and complaint in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_file_that_is_no_plugin_is_refused(drumbench, build, boxes, example, tmp_path):
    (tmp_path / "cut.so").write_bytes(example.read_bytes()[:2000])
    nameless = build("nameless.so", "cc", "examples/plugin/my_kernel.c", "-Ddrumbench_plugin=other")
    for path, complaint in [(boxes, "cannot be loaded as a shared library"), (tmp_path, "is not a file"),
                            (tmp_path / "none.so", "cannot open"), (tmp_path / "cut.so", "loaded"),
                            (nameless, "does not export drumbench_plugin()")]:
        errors = drumbench("kernels", "--plugin", path, status=2).stderr
        assert path.name in errors and complaint in errors


def test_the_result_does_not_overwrite_the_plugin(drumbench, boxes, example):
    done = drumbench("run", "--workload", boxes, "--plugin", example, "--out", example, status=2)
    assert "would be overwritten" in done.stderr


def test_the_suite_enters_a_plugin_in_its_heats(drumbench, example):
    plan = drumbench("suite", "--full", "--list", "--plugin", example).stdout
    heats = re.findall(r"(\d) threads?: (.*)", plan)
    assert {(threads, names.count("my-kernel")) for threads, names in heats} == {("1", 1), ("2", 0)}


def test_a_list_of_kernels_must_name_one(drumbench, boxes):
    for nothing in (",", ""):
        errors = drumbench("verify", boxes, "--kernels", nothing, status=2).stderr
        assert "--kernels must be one or more names" in errors
    assert drumbench("verify", boxes, "--kernels", "sweep,,fast,").stdout.count("exact") == 2


def test_one_library_races_with_several_parameters(run, example):
    result, _ = run("--plugin", example, "--plugin", f"{example}:axis=1", "--plugin", f"{example}:axis=2")
    axes = {row["kernel"]: row["statistics"].get("axis") for row in result["measurements"]}
    assert axes == {"sweep": None, "my-kernel": 0, "my-kernel-axis=1": 1}
    [skip] = result["skips"]
    assert skip["kernel"] == "my-kernel-axis=2" and "no such axis" in skip["reason"]


@pytest.mark.parametrize("settings, cause", [
    ("reach=1", "no parameter 'reach'; it has axis"), ("axis=", "not NAME=NUMBER"),
    ("axis=1x", "not NAME=NUMBER"), ("axis=nan", "not NAME=NUMBER"), ("axis=1,y", "not NAME=NUMBER")])
def test_bad_parameters_are_refused(drumbench, example, settings, cause):
    assert cause in drumbench("kernels", "--plugin", f"{example}:{settings}", status=2).stderr


def test_a_file_whose_name_looks_like_parameters_is_loaded(drumbench, example, tmp_path):
    shutil.copy(example, tmp_path / "my:axis=1")
    assert drumbench("kernels", "--names", "--plugin", tmp_path / "my:axis=1").stdout.endswith("my-kernel\n")


def test_a_plugin_of_the_first_release_has_no_parameters(run, drumbench, trouble):
    assert measured(run("--plugin", trouble, PLUGIN_SIZE=72)[0]) == ["sweep", "trouble"]
    done = drumbench("kernels", "--plugin", f"{trouble}:a=1", status=2, env={"PLUGIN_SIZE": 72})
    assert "it has none" in done.stderr


@pytest.mark.parametrize("name", ["jolt", "Jolt", "jolt-mine"])
def test_a_plugin_may_be_named_like_jolt(run, drumbench, trouble, name):
    row = run("--plugin", trouble, PLUGIN_NAME=name)[0]["measurements"][1]
    assert row["kernel"] == name and "plugin" in row and not row.get("peer")
    names = drumbench("kernels", "--names", "--plugin", trouble, env={"PLUGIN_NAME": name}).stdout.split()
    assert names.count(name) == 1


def test_a_plugin_declines_spheres(run, example):
    [skip] = run("--plugin", example, "--spheres")[0]["skips"]
    assert skip["kind"] == "declined" and "only boxes" in skip["reason"]
