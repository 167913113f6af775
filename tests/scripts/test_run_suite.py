"""run_suite.sh on conftest.py's pretend machine."""

import re
from pathlib import Path

import pytest


def test_a_relative_folder_is_the_callers_and_spaces_survive(machine):
    machine.run("--smoke", "--out", "my results")
    out = str(machine.state / "elsewhere" / "my results")
    assert machine.calls("drumbench") == [["suite", "--out", out, "--smoke"],
                                          ["report", f"{out}/results.json", "--out", out]]
    assert machine.calls("apt-get") == []


def test_it_names_and_installs_only_what_is_missing(machine):
    said = machine.run(missing=["libfmt-dev", "valgrind", "octave"])
    assert "will be installed with apt: libfmt-dev valgrind\n" in said
    assert machine.calls("apt-get")[-1][-3:] == ["--no-install-recommends", "libfmt-dev", "valgrind"]
    assert machine.calls("drumbench")[0] == ["suite", "--out", str(machine.checkout / "results" / "default")]


def test_a_package_that_cannot_be_had_does_not_keep_out_the_others(machine):
    said = machine.run(missing=["libfmt-dev", "libbox2d-dev"], UNAVAILABLE="libbox2d-dev")
    assert "the Box2D peer (libbox2d-dev)" in said
    assert len(machine.calls("drumbench")) == 2


@pytest.mark.parametrize("user", [{"USER_ID": "1000"}, {"DRUMBENCH_INSTALL": "no"}])
def test_without_root_it_goes_on_without_optional_parts(machine, user):
    said = machine.run(missing=["libpapi-dev"], **user)
    assert "sudo apt-get install --no-install-recommends libpapi-dev" in said
    assert machine.calls("apt-get") == []
    assert len(machine.calls("drumbench")) == 2


def test_without_root_a_required_package_ends_in_what_to_ask_for(machine):
    said = machine.run(missing=["libfmt-dev"], USER_ID="1000", status=2)
    assert "sudo apt-get install --no-install-recommends libfmt-dev\n" in said.split("error: ")[1]
    assert machine.calls("drumbench") == []


def test_sudo_runs_apt_and_nothing_else(machine):
    machine.run("--sudo-counters", missing=["libfmt-dev"], USER_ID="1000", SUDO_ALLOWED="yes")
    assert len(machine.calls("sudo")) == len(machine.calls("apt-get")) == 2
    assert "--sudo-counters" in machine.calls("drumbench")[0]


def test_refused_sudo_counters_stop_before_the_build(machine):
    assert "needs sudo" in machine.run("--sudo-counters", USER_ID="1000", status=2)
    assert machine.calls("cmake") == []


def test_a_mac_uses_homebrew_but_never_as_root(machine):
    assert "Homebrew refuses root" in machine.run(SYSTEM="Darwin", status=2)
    assert "only with --sudo-counters" in machine.run(SYSTEM="Darwin", USER_ID="501")
    [installation] = machine.calls("brew")
    assert {"install", "highway", "google-benchmark"} <= set(installation)


def test_a_mac_is_advised_only_what_works_there(machine):
    mac = {"SYSTEM": "Darwin", "USER_ID": "501"}
    machine.write("proc/sys/kernel/perf_event_paranoid", "4\n")
    assert "does not run on a Mac" in machine.run("--counters=simulated", **mac, status=2)
    assert machine.calls("cmake") == []
    said = machine.run("--full", DRUMBENCH_INSTALL="no", TOO_OLD="yes", **mac, status=2)
    assert "brew install" in said and "xcode-select" not in said
    machine.remove("brew", "cmake")
    bare = machine.run(XCODE_STATUS="2", **mac, status=2)
    assert "xcode-select --install" in bare and "https://brew.sh" in bare and "brew install" not in bare
    assert not re.search("apt-get|sysctl|valgrind|papi|simulated|module avail", said + bare, re.IGNORECASE)


def test_denied_counters_are_announced_before_the_build_with_both_remedies(machine):
    machine.write("proc/sys/kernel/perf_event_paranoid", "3\n")
    early = machine.run(USER_ID="1000").split("==> Building")[0]
    assert "sudo sysctl kernel.perf_event_paranoid=2" in early and "--sudo-counters" in early
    on_a_cluster = machine.run("--slurm", USER_ID="1000")
    assert "administrators" in on_a_cluster and "sudo" not in on_a_cluster


@pytest.mark.parametrize("level, user, arguments", [
    (2, 1000, []), (-1, 1000, []), (4, 0, []),
    (4, 1000, ["--sudo-counters"]), (4, 1000, ["--counters=simulated"])])
def test_counters_that_are_allowed_or_not_wanted_get_no_warning(machine, level, user, arguments):
    machine.write("proc/sys/kernel/perf_event_paranoid", f"{level}\n")
    assert "paranoid" not in machine.run(*arguments, USER_ID=str(user), SUDO_ALLOWED="yes")


def test_the_instruction_set_and_plugins_are_passed_on(machine):
    plugin = machine.write("elsewhere/kernel.so", "")
    machine.run("--instruction-set", "AVX2", "--plugin", "kernel.so")
    assert machine.calls("drumbench")[0][3:] == ["--instruction-set", "AVX2", "--plugin", str(plugin)]


def test_a_failed_verification_is_the_exit_status_and_is_still_reported(machine):
    machine.run(PROGRAM_STATUS="1", status=1)
    assert [call[0] for call in machine.calls("drumbench")] == ["suite", "report"]


def test_a_suite_that_cannot_run_draws_no_report(machine):
    machine.run(PROGRAM_STATUS="2", status=2)
    assert [call[0] for call in machine.calls("drumbench")] == ["suite"]


def test_slurm_gets_the_missing_tasks_and_then_a_merge(machine):
    plugin = machine.state / "elsewhere" / "my kernel.so"
    plugin.touch()
    machine.run("--slurm", "--out", "o", "--plugin", plugin.name, "--partition", "p", "--constraint=a&b",
                "--account", "me", "--sbatch=--qos=long", PROGRAM_OUTPUT="2/7\\n5/7\\n")
    out = str(machine.state / "elsewhere" / "o")
    copy = f"{out}/slurm/plugins/1/my kernel.so"
    assert machine.calls("drumbench") == [["suite", "--prepare", "--out", out, "--plugin", copy]]
    tasks, merge = machine.calls("sbatch")
    passed_on = {"--partition=p", "--constraint=a&b", "--account=me", "--qos=long"}
    assert passed_on | {"--exclusive", "--array=2,5"} <= set(tasks)
    assert passed_on | {"--dependency=afterany:1"} <= set(merge) and "--exclusive" not in merge

    machine.run_job(tasks, SLURM_ARRAY_TASK_ID="5")
    assert machine.calls("drumbench")[1] == ["suite", "--shard", "5/7", "--out", out, "--plugin", copy]
    machine.run_job(merge, PROGRAM_OUTPUT="one.json\\nthe other.json\\n")
    assert machine.calls("drumbench")[2:] == [["merge", out, "--out", out],
                                              ["report", "one.json", "the other.json", "--out", out]]


def test_slurm_jobs_get_the_plugins_as_they_were_submitted(machine):
    originals = [machine.write(f"{name}/kernel.so", name) for name in ["one", "other"]]
    for _ in range(2):
        machine.run("--slurm", *(f"--plugin={path}" for path in originals), PROGRAM_OUTPUT="1/1")
    for path in originals:
        path.unlink()
    machine.run_job(machine.calls("sbatch")[2], SLURM_ARRAY_TASK_ID="1")
    task = machine.calls("drumbench")[-1]
    assert [Path(word).read_text() for word in task if word.endswith(".so")] == ["one", "other"]


def test_slurm_jobs_get_the_recordings_by_an_absolute_path(machine):
    assert re.search(r"Recording into /.*/frames\n", machine.run("--slurm", DRUMBENCH_CACHE="frames"))


def test_slurm_only_merges_when_nothing_is_missing(machine):
    assert "Every task is done" in machine.run("--slurm")
    [merge] = machine.calls("sbatch")
    assert not any(word.startswith(("--dependency", "--array")) for word in merge)


def test_slurm_submits_nothing_while_the_folders_jobs_are_queued(machine):
    machine.run("--slurm", PROGRAM_OUTPUT="1/3")
    assert "scancel 1 2" in machine.run("--slurm", QUEUE="12\n2", status=2)
    assert len(machine.calls("sbatch")) == 2
    machine.run("--slurm", QUEUE="12")


def test_slurm_submits_no_merge_after_a_refusal(machine):
    machine.run("--slurm", PROGRAM_STATUS="2", status=2)
    assert machine.calls("sbatch") == []
    assert "sbatch refused" in machine.run("--slurm", PROGRAM_OUTPUT="1/3", SBATCH_STATUS="1", status=2)
    assert len(machine.calls("sbatch")) == 1


@pytest.mark.parametrize("arguments", [
    "--smoke --full", "--out", "--out --smoke", "--cores=big", "smoke", "--smoke=yes", "--plugin absent.so",
    "--partition p", "--slurm --account", "--slurm --sbatch=qos", "--slurm --sudo-counters",
    "--slurm --out 5%j", "--instruction-set", "--conda=yes"])
def test_bad_usage_exits_2_before_anything_is_done(machine, arguments):
    assert machine.run(*arguments.split(), missing=["libfmt-dev"], status=2).startswith("error: ")
    assert (machine.state / "log").read_text() == ""


def test_a_plugin_keeps_its_parameters_also_in_slurm_jobs(machine):
    library = machine.write("elsewhere/my.so", "")
    assert "no such file" in machine.run("--plugin", "other.so:reach=1", status=2)
    machine.run("--plugin", "my.so:reach=1,axis=2", "--out", "o")
    assert machine.calls("drumbench")[0][-1] == f"{library}:reach=1,axis=2"
    machine.run("--plugin", "my.so:reach=1", "--slurm", "--out", "o", PROGRAM_OUTPUT="1/1")
    copy = machine.state / "elsewhere/o/slurm/plugins/1/my.so"
    assert copy.exists() and machine.calls("drumbench")[-1][-1] == f"{copy}:reach=1"
