"""`suite --shard`, `suite --prepare` and `merge`. Other CPUs and suites are made by editing real parts."""

import json
import shutil
import os
import subprocess
import sys

import jsonschema
import pytest

SMOKE = ["suite", "--smoke", "--counters", "none"]
DRUMS = ["drum:1000", "drum:2522", "drum:5058"]


def load(path):
    return json.loads(path.read_text())


def edit(path, **context):
    content = load(path)
    content["context"].update(context)
    path.write_text(json.dumps(content))


def states(result):
    return [task["state"] for task in result["context"]["tasks"]]


def workloads(result):
    return [run["workload"] for run in result["runs"]]


@pytest.fixture(scope="module")
def finished(drumbench, tmp_path_factory):
    folder = tmp_path_factory.mktemp("shards")
    assert drumbench(*SMOKE, "--prepare", "--out", folder).stdout == "1/3\n2/3\n3/3\n"
    for shard in ("2/2", "1/2"):
        drumbench(*SMOKE, "--shard", shard, "--out", folder)
    return folder


@pytest.fixture
def out(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "out")


@pytest.fixture
def merge(drumbench, out, root):
    """Merges into `out`, and returns the files by name."""
    validate = jsonschema.Draft7Validator(load(root / "results" / "schema.json")).validate

    def run(*paths):
        written = drumbench("merge", *(paths or [out]), "--out", out).stdout.splitlines()
        results = {file.name: load(file) for file in map(out.joinpath, written)}
        for result in results.values():
            # The rows are slow to validate, and are the parts' own.
            validate(dict(schema_version=1, context=result["context"], benchmarks=[], measurements=[]))
        return results

    return run


@pytest.fixture
def refusal(drumbench, out):
    def run(*paths):
        said = drumbench("merge", *(paths or [out]), "--out", out, status=2).stderr
        assert not (out / "results.json").exists()
        return said

    return run


@pytest.mark.parametrize("count", [1, 4, 40])
def test_shards_deal_out_whole_tasks_each_once(drumbench, count):
    def tasks(*options):
        return drumbench("suite", "--full", "--list", *options).stdout.replace("\n  ", " ").splitlines()

    dealt = [task for number in range(1, count + 1) for task in tasks("--shard", f"{number}/{count}")]
    assert sorted(dealt) == sorted(tasks())


@pytest.mark.parametrize("shard", ["0/3", "4/3", "1", "1/0", "/3", "a/b", "1/3x", "1/2/3", "1/" + "9" * 30])
def test_a_malformed_shard_is_refused(drumbench, tmp_path, shard):
    assert "I from 1 to N" in drumbench(*SMOKE, "--shard", shard, "--out", tmp_path, status=2).stderr
    assert not any(tmp_path.iterdir())


def test_a_merge_holds_the_parts_rows_in_the_plans_order(merge, out):
    files = sorted((out / "tasks").glob("0*.json"))
    [whole] = merge(*reversed(files)).values()
    assert workloads(whole) == DRUMS and states(whole) == ["done"] * 3
    for key in ("runs", "measurements", "benchmarks"):
        assert whole[key] == [row for file in files for row in load(file)[key]]
    assert whole["snapshot"]["workload"] == "drum:1000"
    assert merge() == merge(out / "tasks") == {"results.json": whole}
    assert sorted(path.name for path in out.iterdir()) == ["results.json", "tasks"]


def test_a_killed_task_is_missing_until_a_rerun_does_it_alone(drumbench, program, merge, out):
    (out / "tasks" / "01.json").unlink()
    with subprocess.Popen([program, *SMOKE, "--shard", "1/1", "--out", out], stderr=subprocess.PIPE) as child:
        while not (out / "tasks" / "01.unfinished.json").exists():
            assert child.poll() is None
        child.kill()
    [partial] = merge().values()
    assert states(partial) == ["missing", "done", "done"] and workloads(partial) == DRUMS[1:]
    assert "killed" in partial["context"]["tasks"][0]["reason"]
    drumbench("report", out / "results.json", "--out", out)
    assert "is missing (drum:1000, 100 frames)" in (out / "report.html").read_text()
    assert "missing: it started" in (out / "tables" / "absent-tasks.csv").read_text()

    assert drumbench(*SMOKE, "--prepare", "--out", out).stdout == "1/3\n"
    drumbench(*SMOKE, "--shard", "1/1", "--out", out)
    [whole] = merge().values()
    assert states(whole) == ["done"] * 3 and whole["runs"][1:] == partial["runs"]
    assert not (out / "results.previous.json").exists()


def test_a_failed_task_does_not_stop_the_others_and_all_show_as_missing(drumbench, merge, out, tmp_path):
    for file in (out / "tasks").glob("0*.json"):
        file.unlink()
    drumbench(*SMOKE, "--shard", "1/2", "--out", out, env={"TMPDIR": tmp_path / "absent"}, status=2)
    [nothing] = merge().values()
    assert nothing["context"]["tasks_done"] == 0 and states(nothing) == ["missing"] * 3
    assert ["failed" in task.get("reason", "") for task in nothing["context"]["tasks"]] == [True, False, True]
    assert str(tmp_path) not in json.dumps(nothing)
    drumbench("report", out / "results.json", "--out", out)
    assert "3 tasks are missing" in (out / "report.html").read_text()


def test_each_cpu_model_gets_its_own_file(merge, out):
    edit(out / "tasks" / "01.json", cpu="Test CPU")
    results = merge()
    usual, other = results["results.json"], results["results-test-cpu.json"]
    assert workloads(usual) == DRUMS[1:] and states(usual) == ["elsewhere", "done", "done"]
    assert workloads(other) == DRUMS[:1] and states(other) == ["done", "elsewhere", "elsewhere"]
    assert usual["context"]["tasks"][0]["cpu"] == other["context"]["cpu"] == "Test CPU"

    edit(out / "tasks" / "02.json", cpu="Test CPU")
    assert workloads(merge()["results.json"]) == DRUMS[:2]
    assert len(list(out.glob("*.json"))) == 2


def test_one_name_with_other_caches_is_another_model(merge, out):
    edit(out / "tasks" / "03.json", caches=[{"type": "Data", "level": 1, "size": 1024}])
    assert [workloads(result) for result in merge().values()] == [DRUMS[:2], DRUMS[2:]]


def test_the_same_task_on_two_models_is_no_duplicate(merge, out, finished):
    for file in (out / "tasks").glob("0*.json"):
        edit(file, cpu="Test CPU")
    assert [workloads(result) for result in merge(out, finished).values()] == [DRUMS, DRUMS]


def test_a_task_that_times_nothing_makes_no_model_of_its_own(merge, out):
    film = out / "tasks" / "01.json"
    film.write_text(json.dumps({**load(film), "runs": [], "measurements": [], "skips": [], "benchmarks": []}))
    edit(film, cpu="Test CPU")
    [whole] = merge().values()
    assert states(whole) == ["done"] * 3 and whole["snapshot"] == load(film)["snapshot"]
    assert "Test CPU" not in json.dumps(whole)


def test_nodes_that_are_set_up_differently_are_warned_of(merge, out):
    part = out / "tasks" / "02.json"
    edit(part, machine={**load(part)["context"]["machine"], "governor": "unusual"})
    assert any("differ in 'governor'" in text for text in merge()["results.json"]["context"]["warnings"])


def test_an_earlier_result_with_other_measurements_is_kept(merge, out):
    earlier = merge()["results.json"]
    (out / "tasks" / "03.json").unlink()
    merge()
    assert load(out / "results.previous.json") == earlier


def test_an_earlier_result_with_another_experiment_is_kept(merge, out):
    part = out / "tasks" / "03.json"

    def merge_with(seconds):
        part.write_text(json.dumps({**load(part), "experiments": {"trial": {"seconds": seconds}}}))
        return merge()["results.json"]

    earlier = merge_with(1.5)
    merge_with(1.5)
    assert not (out / "results.previous.json").exists()
    merge_with(2.5)
    assert load(out / "results.previous.json") == earlier


def test_merged_files_merge_again_but_are_never_overwritten(drumbench, merge, out):
    half = out / "half.json"
    drumbench("merge", out / "tasks" / "01.json", out / "tasks" / "02.json", "--out", half)
    rest = out / "tasks" / "03.json"
    assert workloads(merge(rest, half)["results.json"]) == DRUMS
    assert "also an input" in drumbench("merge", rest, half, "--out", half, status=2).stderr


@pytest.mark.parametrize("change, cause", [
    ({"suite": "full"}, "its size is 'full'"),
    ({"commit": "0123"}, "its commit is '0123'"),
    ({"suite_id": "0" * 16}, "the options or the plug-ins differ"),
    ({"suite_id": ""}, "no part of a suite"),
    ({"tasks": [{"title": "a", "state": "done"}]}, "other tasks"),
    ({"tasks": [{"title": "a", "state": "lost"}]}, "tasks[0].state"),
])
def test_a_part_of_another_suite_is_refused(refusal, out, change, cause):
    edit(out / "tasks" / "02.json", **change)
    said = refusal()
    assert "02.json" in said and cause in said


def test_a_shard_refuses_the_folder_of_another_suite(drumbench, out):
    for mode in (["--prepare"], ["--shard", "1/1"]):
        assert "another suite" in drumbench(*SMOKE, "--identify", *mode, "--out", out, status=2).stderr


def test_a_folder_without_a_finished_task_takes_other_options(drumbench, out):
    for file in (out / "tasks").glob("0*.json"):
        file.unlink()
    assert drumbench(*SMOKE, "--identify", "--prepare", "--out", out).stdout == "1/3\n2/3\n3/3\n"


def test_other_frames_than_were_recorded_are_refused(drumbench, refusal, out):
    part = out / "tasks" / "02.json"
    text, recorded = part.read_text(), load(part)["runs"][0]["workload_hash"]
    part.write_text(text.replace(recorded, "0" * 16))
    drumbench(*SMOKE, "--prepare", "--out", out)  # A rerun must not forget the recording's hash.
    said = refusal()
    assert "frames differ" in said and "02.json" in said and recorded in said
    part.write_text(("0" * 16).join(text.rsplit(recorded, 1)))
    assert "which none of its tasks has" in refusal()


def test_a_duplicate_is_refused(refusal, out, finished):
    assert "is a duplicate" in refusal(out, finished / "tasks" / "02.json")


def test_a_cut_off_part_is_refused_and_counts_as_missing(drumbench, refusal, out):
    part = out / "tasks" / "02.json"
    part.write_text(part.read_text()[:5000])
    said = refusal()
    assert "02.json" in said and "Run its shard again" in said
    assert drumbench(*SMOKE, "--prepare", "--out", out).stdout == "2/3\n"


def test_what_no_shard_wrote_is_refused(refusal, root, tmp_path):
    assert "holds no tasks" in refusal(tmp_path)
    assert "cannot open" in refusal(tmp_path / "absent")
    assert "no part of a suite" in refusal(root / "tests" / "cli" / "data" / "results-version1.json")


def test_shards_race_a_plugin_and_notice_when_it_is_rebuilt(drumbench, root, tmp_path):
    plugin = tmp_path / "my_kernel.so"
    command = [*SMOKE, "--plugin", plugin, "--out", tmp_path, "--shard"]

    def build(level):
        subprocess.run(["cc", "-shared", "-fPIC", level, f"-I{root}/kernels/include", "-o", plugin,
                        root / "examples" / "plugin" / "my_kernel.c"], check=True)

    build("-O2")
    drumbench(*command, "1/3")
    drumbench("merge", tmp_path, "--out", tmp_path)
    runs = {row["kernel"]: row["run"] for row in load(tmp_path / "results.json")["measurements"]}
    assert runs["my-kernel"] == runs["quadtree"]
    build("-O0")
    assert "plug-ins differ" in drumbench(*command, "2/3", status=2).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="the stand-in for a broken node needs LD_PRELOAD")
def test_a_task_whose_child_cannot_start_stays_missing(drumbench, tmp_path):
    (tmp_path / "broken.c").write_text("""
        #include <string.h>
        #include <unistd.h>
        __attribute__((constructor)) static void end_children(int count, char** words) {
          if (count > 1 && strcmp(words[1], "isolated-pass") == 0) _exit(127);
        }""")
    library = tmp_path / "broken.so"
    subprocess.run([os.environ.get("CC", "cc"), "-shared", "-fPIC", tmp_path / "broken.c", "-o", library],
                   check=True)
    failed = drumbench(*SMOKE, "--shard", "1/3", "--out", tmp_path, env={"LD_PRELOAD": library}, status=2)
    assert "cannot start a process" in failed.stderr
    assert "1/3" in drumbench(*SMOKE, "--prepare", "--out", tmp_path).stdout.split()
