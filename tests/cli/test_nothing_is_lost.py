"""Warnings reach the user, finished work survives, and the advice that drumbench gives works."""

import html
import json
import os
import re
import resource
import signal
import subprocess
import sys

import pytest

QUICK = ["--counters", "none", "--repetitions", "2"]
CUT = "ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n2\nITEM: ATOMS id x y radius\n1 0 0 0.5\n2 1 0 0.75"


def test_every_command_shows_the_inputs_warnings_and_a_traj_keeps_them(drumbench, tmp_path):
    (tmp_path / "bed.dump").write_text(CUT.format(0) + "\n" + CUT.format(1))
    assert "line break" in drumbench("import", "bed.dump", "--out", "bed.traj", cwd=tmp_path).stderr
    for file in ("bed.dump", "bed.traj"):
        for command in (["info", file], ["pairs", file, "--kernel", "fast"],
                        ["verify", file, "--kernels", "fast"],
                        ["record", file, "--out", "copy.traj"],
                        ["run", "--workload", file, "--kernels", "fast", *QUICK, "--out", "run.json"]):
            assert "line break" in drumbench(*command, cwd=tmp_path).stderr, command


def test_an_interrupted_run_keeps_and_prints_what_is_finished(program, drumbench, tmp_path):
    out = tmp_path / "run.json"
    command = [program, "run", "--workload", "gas:100", "--workload", "sph3d:100000", "--kernels", "sweep",
               *QUICK, "--out", out]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as process:
        assert any("gas:100" in line for line in process.stdout)
        os.killpg(process.pid, signal.SIGTERM)
    assert process.returncode != 0
    result = json.loads(out.read_text())
    assert result["context"]["partial"] and [run["workload"] for run in result["runs"]] == ["gas:100"]
    drumbench("report", out, "--out", tmp_path)
    assert "These results are partial" in (tmp_path / "report.html").read_text()


def run_limited(program, limit, size, *words):
    return subprocess.run([program, *words], capture_output=True, text=True,
                          preexec_fn=lambda: resource.setrlimit(limit, (size, size)))


def test_a_full_disk_spares_the_smaller_size_of_the_same_generator(program, tmp_path):
    done = run_limited(program, resource.RLIMIT_FSIZE, 2**22, "run", "--workload", "gas:100", "--workload",
                       "gas:20000", "--frames", "50", "--kernels", "sweep", *QUICK, "--out",
                       tmp_path / "run.json")
    assert done.returncode == 2 and "gas:100" in done.stdout
    result = json.loads((tmp_path / "run.json").read_text())
    assert result["context"]["partial"] and len(result["measurements"]) == 1


def test_a_finished_run_is_not_partial(drumbench, tmp_path):
    drumbench("run", "--workload", "gas:50", "--workload", "sph:50", "--frames", 5, "--kernels", "sweep",
              *QUICK,
              "--out", tmp_path / "run.json")
    result = json.loads((tmp_path / "run.json").read_text())
    assert "partial" not in result["context"] and len(result["runs"]) == 2


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on memory")
def test_a_kernel_without_memory_is_named_with_a_remedy(program, tmp_path):
    if run_limited(program, resource.RLIMIT_AS, 2**29, "kernels").returncode != 0:
        pytest.skip("a sanitizer needs more address space")
    # With this skin, all 200 million pairs are candidates.
    (tmp_path / "bed.csv").write_text("frame,x,y,radius\n" + "".join(
        f"{frame},{i % 150},{i // 150},0.4\n" for frame in range(2) for i in range(20000)))
    words = [tmp_path / "bed.csv", "--skin", "1000"]
    for command in (["pairs", *words, "--kernel", "verlet"], ["verify", *words, "--kernels", "verlet"],
                    ["run", "--workload", *words, "--kernels", "verlet,sweep", *QUICK, "--out",
                     tmp_path / "run.json"]):
        done = run_limited(program, resource.RLIMIT_AS, 2**29, *command)
        assert done.returncode != 0 and "verlet ran out of memory; choose other" in done.stderr, done.stderr
    (measured,) = json.loads((tmp_path / "run.json").read_text())["measurements"]
    assert measured["kernel"] == "sweep"


def test_the_time_limit_stops_a_kernel_within_a_step(drumbench, tmp_path):
    drumbench("run", "--workload", "gas:200000", "--frames", 2, "--kernels", "brute", "--time-limit", 0.3,
              *QUICK,
              "--out", tmp_path / "run.json", status=2)
    (skip,) = json.loads((tmp_path / "run.json").read_text())["skips"]
    assert skip["kind"] == "too slow" and "one step took over" in skip["reason"]


def test_every_command_in_a_report_works(program, drumbench, tmp_path):
    (tmp_path / "my data").mkdir()
    for step in range(3):
        (tmp_path / f"my data/bed_{step}.csv").write_text(
            "PosX,PosY\n" + "".join(f"{i % 6 + step / 99},{i // 6}\n" for i in range(36)))
    drumbench("run", "--workload", "my data/bed_*.csv", "--radius", 0.45, "--columns", "x=PosX,y=PosY",
              "--margin",
              0.2, "--cell", "6,6", "--kernels", "sweep,quadtree", *QUICK, "--out", "out/run.json",
              cwd=tmp_path)
    drumbench("report", "out/run.json", "--out", "out", cwd=tmp_path)
    page = html.unescape((tmp_path / "out/report.html").read_text())
    (first,) = json.loads((tmp_path / "out/run.json").read_text())["runs"]
    commands = set(re.findall(r"<code[^>]*>(drumbench run [^<]*)</code>", page))
    assert len(commands) >= 3
    for command in commands:
        subprocess.run(command, shell=True, check=True, cwd=tmp_path,
                       env={**os.environ, "PATH": f"{program.parent}:{os.environ['PATH']}"})
        (again,) = json.loads((tmp_path / "more.json").read_text())["runs"]
        assert again["workload_hash"] == first["workload_hash"], command


def test_a_list_without_names_and_foreign_xml_get_their_own_messages(drumbench, tmp_path):
    assert "one or more names" in drumbench("verify", "gas:20", "--kernels", ",", status=2).stderr
    (tmp_path / "state.xml").write_text('<?xml version="1.0"?>\n<scene><body x="1" y="2"/></scene>\n')
    message = drumbench("info", tmp_path / "state.xml", status=2).stderr
    assert "XML" in message and "--columns" not in message
