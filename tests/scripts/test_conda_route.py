"""--conda in both scripts, on conftest.py's pretend machines."""

import os

import pytest


def presets(machine):
    return [call[1] for call in machine.calls("cmake") if call[0] == "--preset"]


@pytest.mark.parametrize("tool", ["micromamba", "mamba", "conda"])
def test_any_of_the_three_makes_the_environment_from_conda_forge_alone(cluster, tool):
    cluster.add_conda(tool)
    cluster.run("--conda", PYTHONPATH="/a/module")
    env = cluster.checkout / "build/conda/env"
    [call] = cluster.calls(tool)
    assert call[:7] == ["create", "--yes", "--prefix", str(env),
                        "--override-channels", "--channel", "conda-forge"]
    assert {"gxx", "papi", "fmt", "libhwloc>=2.4"} <= set(call[7:]) and not {"#", "nodefaults"} & set(call)
    assert presets(cluster) == ["conda"]
    python = str(env / "bin/python3")
    assert cluster.calls("environment") == 2 * [[str(env.parent / "drumbench"), python, python, ""]]


def test_a_conda_that_is_a_shell_function_is_found(cluster):
    cluster.run("--conda", CONDA_EXE=str(cluster.state / "spare/conda"))
    assert len(cluster.calls("conda")) == 1


def test_no_system_package_is_installed(cluster):
    cluster.add_conda()
    for name in ["apt-get", "dpkg-query"]:
        cluster.write(f"bin/{name}", '#!/bin/sh\necho apt >>"$STATE/log"\n').chmod(0o755)
    cluster.run("--conda", "--full")
    cluster.run("--conda", script="run_tests.sh")
    assert cluster.calls("apt") == []


def test_the_tests_run_on_the_conda_build(cluster):
    cluster.add_conda()
    cluster.run("--conda", script="run_tests.sh")
    folder = cluster.checkout / "build/conda"
    assert cluster.calls("ctest") == [[str(folder), str(folder / "drumbench")]]
    assert cluster.calls("python3")[-1][:2] == ["-m", "pytest"]


def test_a_mac_gets_nothing_that_only_linux_has(cluster):
    cluster.add_conda()
    cluster.run("--conda", SYSTEM="Darwin")
    packages = set(cluster.calls("micromamba")[0])
    assert "fmt" in packages and not {"gxx", "papi", "valgrind", "jolt-physics=5.5"} & packages


def test_a_plain_full_suite_fetches_jolt_alone_and_once(machine):
    machine.checkout = machine.checkout.rename(machine.state / "checkout")
    assert "Jolt" in machine.run("--full")
    machine.add_conda()
    machine.run()
    machine.run("--full", DRUMBENCH_INSTALL="no")
    machine.run("--full", PROCESSOR="aarch64")
    assert machine.calls("micromamba") == []
    said = machine.run("--full", CONDA_STATUS="1")
    assert "without the Jolt peer" in said and "error:" not in said
    machine.run("--full")
    machine.run("--full")
    assert machine.calls("micromamba") == 2 * [[
        "create", "--yes", "--prefix", str(machine.checkout / "build/jolt/env"),
        "--override-channels", "--channel", "conda-forge", "jolt-physics=5.5"]]
    assert set(presets(machine)) == {"release"}


def test_the_environment_is_made_again_only_when_it_is_unfinished_or_out_of_date(cluster):
    cluster.add_conda()
    assert "could not make" in cluster.run("--conda", CONDA_STATUS="1", status=2)
    cluster.run("--conda")
    cluster.run("--conda", DRUMBENCH_INSTALL="no")
    assert len(cluster.calls("micromamba")) == 2
    stale = cluster.write("checkout/build/conda/old.o", "")
    with (cluster.checkout / "environment.yml").open("a") as file:
        file.write("  - eigen\n")
    assert "out of date" in cluster.run("--conda", DRUMBENCH_INSTALL="no", status=2)
    cluster.run("--conda")
    assert cluster.calls("micromamba")[2][-1] == "eigen" and not stale.exists()


@pytest.mark.parametrize("script", ["run_suite.sh", "run_tests.sh"])
def test_without_apt_or_homebrew_it_is_chosen_unasked(cluster, script):
    cluster.add_conda()
    assert "as with --conda" in cluster.run(script=script)
    assert presets(cluster) == ["conda"]


def test_without_root_it_is_chosen_only_if_the_build_cannot_do_without(machine):
    machine.checkout = machine.checkout.rename(machine.state / "checkout")
    machine.add_conda()
    machine.run(missing=["libhwy-dev"], USER_ID="1000")  # A module may have it.
    assert presets(machine) == ["release"]
    machine.run(missing=["libfmt-dev"], USER_ID="1000", DRUMBENCH_INSTALL="no", status=2)
    assert machine.calls("micromamba") == []
    machine.run(USER_ID="1000")
    assert presets(machine)[2:] == ["release", "conda"]


def test_with_every_package_installed_a_failure_is_not_hidden(machine):
    machine.add_conda()
    assert "With --conda" in machine.run(TOO_OLD="yes", status=2)
    assert machine.calls("micromamba") == []


@pytest.mark.parametrize("script", ["run_suite.sh", "run_tests.sh"])
@pytest.mark.parametrize("arguments", [[], ["--conda"]])
def test_with_none_of_the_three_it_says_how_to_get_one(cluster, script, arguments):
    said = cluster.run(*arguments, script=script, status=2)
    assert "micromamba, mamba or conda" in said and "https://" in said


def test_a_space_in_the_path_is_refused_before_the_download(machine):
    machine.add_conda()
    assert "space in its name" in machine.run("--conda", status=2)
    assert machine.calls("micromamba") == []


def test_build_drumbench_is_the_program_but_a_plain_one_is_kept(machine):
    machine.checkout = machine.checkout.rename(machine.state / "checkout")
    machine.add_conda()
    program = machine.checkout / "build/drumbench"
    machine.run("--conda")
    assert os.path.samefile(program, machine.checkout / "build/conda/drumbench")
    machine.run()
    assert program.is_file() and not program.is_symlink()
    assert "still the one built without --conda" in machine.run("--conda")
    assert not program.is_symlink()


def test_slurm_jobs_use_the_environment(cluster):
    cluster.add_conda()
    cluster.run("--conda", "--slurm", "--out", "o", PROGRAM_OUTPUT="1/1")
    for job in cluster.calls("sbatch"):
        cluster.run_job(job, SLURM_ARRAY_TASK_ID="1")
    python = str(cluster.checkout / "build/conda/env/bin/python3")
    assert cluster.calls("environment")[1:] == 3 * [
        [str(cluster.state / "elsewhere/o/slurm/drumbench"), python, python, ""]]
