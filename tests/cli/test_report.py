"""What `drumbench report` writes, and what it refuses."""

import csv
import html
import json
import re
import shlex
import sys

import pytest
from synthetic_results import Results


def small(cpu="Test CPU", pace=1.0):
    """One kernel without counts, for tests that need few figures."""
    results = Results(cpu, pace).add_run("gas:100", 100, {"sweep": 20})
    del results.content["measurements"][0]["counters"]
    return results


def table(folder, name):
    with open(folder / "tables" / f"{name}.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_run_on_a_users_file_is_plotted_at_its_one_size(drumbench, tmp_path):
    trajectory = tmp_path / "my $drum$.csv"
    rows = [
        f"{frame},{box},{box % 10 + frame * box / 2000},{box // 10},0.55"
        for frame in range(12)
        for box in range(100)
    ]
    trajectory.write_text("frame,id,x,y,radius\n" + "\n".join(rows) + "\n")
    drumbench(
        "run",
        "--workload",
        trajectory,
        "--kernels",
        "quadtree,sweep",
        "--repetitions",
        3,
        "--counters",
        "none",
        "--out",
        tmp_path / "run.json",
    )
    drumbench("report", "run.json", "--out", "a report", cwd=tmp_path)

    out = tmp_path / "a report"
    for name in ("scaling", "ranking", "phases", "headline", "drum"):
        for suffix, start in ((".svg", b"<?xml"), (".png", b"\x89PNG"), (".pdf", b"%PDF")):
            assert (out / "figures" / (name + suffix)).read_bytes().startswith(start)
    scaling = (out / "figures" / "scaling.svg").read_text()
    assert "at 100 boxes" in scaling and "my $drum$.csv" in scaling and "slope" not in scaling
    page = (out / "report.html").read_text()
    assert "Not in these results" in page and "--workload &#39;my $drum$.csv&#39;" in page
    assert str(tmp_path) not in page
    assert [claim["verdict"] for claim in json.loads((out / "claims.json").read_text())] == [
        "not measured"
    ] * 19
    assert {file.stem for file in out.glob("tables/*.csv")} == {
        file.stem for file in out.glob("tables/*.tex")
    }
    assert {row["Kernel"] for row in table(out, "measurements")} == {"quadtree", "sweep"}


def test_an_earlier_result_has_its_figures_under_tuned(drumbench, tmp_path):
    earlier = Results()
    for boxes in (1000, 12651):
        earlier.add_run(f"drum:{boxes}", boxes, {"sweep": 10, "quadtree": 20})
    for row in earlier.content["measurements"]:
        del row["statistics"], row["counters"]
    earlier.write(tmp_path / "earlier.json")
    drumbench("report", "earlier.json", "--out", ".", cwd=tmp_path)

    claim = {each["id"]: each for each in json.loads((tmp_path / "claims.json").read_text())}["update-tenth"]
    assert (claim["verdict"], claim["tuned"]["verdict"]) == ("not measured", "contradicted")
    assert "on drums of 1,000 to 12,651 boxes" in claim["tuned"]["measured"]
    shown = (tmp_path / "report.html").read_text().partition("</style>")[2]
    assert "does not carry over to C++" in shown and "contradicted" not in shown


def test_it_says_how_to_race_the_rest_of_the_field_on_a_users_file(drumbench, tmp_path):
    def offered(*results):
        drumbench("report", *results, "--out", "report", cwd=tmp_path)
        page = (tmp_path / "report" / "report.html").read_text()
        return re.findall(r"drumbench (run --workload bed.csv [^<]*hgrid[^<]*)", html.unescape(page))

    rows = [f"{frame},{box},{box},0,{box % 2},0.6" for frame in range(3) for box in range(20)]
    (tmp_path / "bed.csv").write_text("frame,id,x,y,z,radius\n" + "\n".join(rows) + "\n")
    quickly = ("--repetitions", 1, "--counters", "none")
    drumbench("run", "--workload", "bed.csv", "--kernels", "fast", *quickly, "--out", "a.json", cwd=tmp_path)
    (command,) = offered("a.json")
    # It exits with 2 if it names a peer that declines 3D.
    drumbench(*shlex.split(command), *quickly, cwd=tmp_path)
    assert offered("a.json", "more.json") == []


def test_the_baseline_can_be_chosen_and_labels_stay_text(drumbench, tmp_path):
    label = "=1+1 <b>R&D</b> 100%"
    files = [small("Slow").write(tmp_path / "a.json"), small("Quick", 0.5).write(tmp_path / "b.json")]
    drumbench("report", *files, "--label", label, "--baseline", "Quick", "--out", tmp_path)

    speed_ups = {
        row["Machine"]: float(row["Speed-up over the baseline"]) for row in table(tmp_path, "machines")
    }
    assert speed_ups == {"Quick": 1, "'" + label: pytest.approx(0.5, rel=0.03)}
    assert r"\textless{}b\textgreater{}R\&D" in (tmp_path / "tables" / "machines.tex").read_text()
    page = (tmp_path / "report.html").read_text()
    assert "&lt;b&gt;R&amp;D&lt;/b&gt;" in page and "<b>" not in page


def test_a_new_report_removes_the_old_ones_figures_and_nothing_else(drumbench, tmp_path):
    out = tmp_path / "out"
    drumbench("report", small().write(tmp_path / "one.json"), "--label", "bell\a and\nbreak", "--out", out)
    assert "bell  and break" in (out / "figures" / "scaling.svg").read_text()
    (out / "figures" / "mine.svg").write_text("kept")

    empty = Results()
    empty.content["context"].update(tasks_planned=6, tasks_done=0)
    drumbench("report", empty.write(tmp_path / "empty.json"), "--out", out)
    assert [file.name for file in (out / "figures").iterdir()] == ["mine.svg"]
    page = (out / "report.html").read_text()
    assert "finished 0 of its 6 runs" in page and "Nothing was measured" in page


def damaged(**changes):
    return json.dumps({**small().content, **changes})


@pytest.mark.parametrize(
    "content, cause",
    [
        ("", "empty"),
        (damaged()[:200], "JSON"),
        ('{"context": {}, "benchmarks": []}', "not a drumbench result file"),
        (damaged(schema_version=2), "newer"),
        (damaged(measurements=[{"kernel": 5}]), "measurements[0].kernel"),
        (damaged(experiments={"compiled": {"interpreter": "Octave", "races": 3}}), "races"),
    ],
    ids=["empty", "cut off", "foreign", "newer", "wrong type", "experiment"],
)
def test_a_bad_file_is_named_and_nothing_is_written(drumbench, tmp_path, content, cause):
    (tmp_path / "bad.json").write_text(content)
    good = small().write(tmp_path / "good.json")
    error = drumbench("report", good, "bad.json", "--out", "out", cwd=tmp_path, status=2).stderr
    assert "bad.json" in error and cause in error
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "options, cause",
    [
        (["--label", "a", "--label", "b", "--label", "c", "--out", "out"], "3 labels for 2 result files"),
        (["--label", "a", "--label", "a", "--out", "out"], "given twice"),
        (["--baseline", "other", "--out", "out"], "'other' is none of"),
        (["--out", "a.json"], "a.json: cannot be used as a folder"),
    ],
)
def test_bad_usage_is_explained(drumbench, tmp_path, options, cause):
    small().write(tmp_path / "a.json")
    assert cause in drumbench("report", "a.json", "a.json", *options, cwd=tmp_path, status=2).stderr


def test_an_input_is_never_overwritten(drumbench, tmp_path):
    source = Results().write(tmp_path / "claims.json")
    before = source.read_bytes()
    drumbench("report", source, "--out", tmp_path, status=2)
    assert source.read_bytes() == before and list(tmp_path.iterdir()) == [source]


@pytest.fixture
def bare_python(tmp_path):
    """A python3 that sees no installed package."""
    python = tmp_path / "bin" / "python3"
    python.parent.mkdir()
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" -E -S "$@"\n')
    python.chmod(0o755)
    return python


def test_a_python_without_matplotlib_is_passed_over(drumbench, tmp_path, bare_python):
    path = f"{bare_python.parent}:{sys.executable.rpartition('/')[0]}"
    drumbench(
        "report",
        Results().write(tmp_path / "a.json"),
        "--out",
        tmp_path,
        env={"PATH": path, "DRUMBENCH_PYTHON": ""},
    )
    assert (tmp_path / "report.html").exists()


def test_without_matplotlib_the_remedy_is_given_and_the_old_report_stays(drumbench, tmp_path, bare_python):
    out = tmp_path / "out"
    out.mkdir()
    (out / "report.html").write_text("old")
    error = drumbench(
        "report",
        small().write(tmp_path / "a.json"),
        "--out",
        out,
        status=2,
        env={"DRUMBENCH_PYTHON": bare_python},
    ).stderr
    assert "python3-matplotlib" in error
    assert [file.read_text() for file in out.iterdir()] == ["old"]
