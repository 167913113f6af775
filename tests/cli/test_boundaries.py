"""Periodic cells and margins, through the commands."""

import json

import pytest

HEADER = "frame,a,b\n"
# The gap between 1 and 2 is 0.25 across x = 8, and 1 and 3 touch across y = 8.
ROWS = "1 0.5 0.5 0.5\n2 7.25 0.5 0.5\n3 0.5 7.5 0.5\n"


@pytest.fixture
def pairs(drumbench, tmp_path):
    (tmp_path / "bed.dump").write_text(
        "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n3\nITEM: BOX BOUNDS pp pp ff\n0 8\n0 8\n0 8\n"
        "ITEM: ATOMS id x y radius\n" + ROWS)
    (tmp_path / "bed.csv").write_text("id x y radius\n" + ROWS)
    (tmp_path / "bed.xyz").write_text(
        '3\nLattice="8 0 0 0 8 0 0 0 8" pbc="T T F" Properties=id:I:1:pos:R:2:radius:R:1\n' + ROWS)
    return lambda *words, **how: drumbench("pairs", *words, "--kernel", "fast", cwd=tmp_path, **how)


@pytest.mark.parametrize("file", [["bed.dump"], ["bed.xyz"], ["bed.csv", "--cell", "8,8"]],
                         ids=lambda f: f[0])
def test_the_axes_and_the_margin_decide_the_pairs(pairs, file):
    assert pairs(*file).stdout == HEADER + "0,1,3\n"
    assert pairs(*file, "--periodic", "none").stdout == HEADER
    assert pairs(*file, "--margin", 0.2499).stdout == HEADER + "0,1,3\n"
    assert pairs(*file, "--margin", 0.25).stdout == HEADER + "0,1,2\n0,1,3\n0,2,3\n"
    assert pairs(*file, "--margin", 0.25, "--periodic", "x").stdout == HEADER + "0,1,2\n"


@pytest.mark.parametrize("words, cause", [
    ("bed.csv --periodic xy", "--cell"), ("bed.csv --cell 8,0", "positive"),
    ("bed.csv --cell 8", "--periodic x"),
    ("bed.csv --cell 8,nan", "--cell"), ("bed.dump --margin=-1", "--margin"),
    ("bed.dump --periodic w", "auto"),
])
def test_a_bad_cell_or_margin_is_refused(pairs, words, cause):
    done = pairs(*words.split(), status=2)
    assert cause in done.stderr and done.stdout == ""


def test_a_flat_cell_is_refused_with_its_line_and_a_remedy_that_works(pairs, tmp_path):
    (tmp_path / "flat.xyz").write_text((tmp_path / "bed.xyz").read_text().replace("0 8 0 0 0 8",
                                                                                  "4 0 0 0 0 8"))
    message = pairs("flat.xyz", status=2).stderr
    assert "flat.xyz: line 2" in message and "--periodic none" in message and "--cell" in message
    assert pairs("flat.xyz", "--periodic", "none").stdout == HEADER
    assert pairs("flat.xyz", "--cell", "8,8,8").stdout == HEADER + "0,1,3\n"


def test_an_import_keeps_the_cell_and_the_margin(drumbench, pairs, tmp_path):
    drumbench("import", "bed.dump", "--margin", 0.25, "--out", "bed.traj", cwd=tmp_path)
    assert pairs("bed.traj").stdout == pairs("bed.dump", "--margin", 0.25).stdout
    assert pairs("bed.traj", "--margin", 0).stdout == HEADER + "0,1,3\n"
    assert pairs("bed.traj", "--periodic", "none").stdout == HEADER
    info = json.loads(drumbench("info", tmp_path / "bed.traj", "--json").stdout)
    assert (info["periodic_axes"], info["margin"]) == ("xy", 0.25)


def test_a_periodic_file_of_version_1_warns_and_takes_a_cell(pairs, root):
    old = root / "tests/formats/data/version1.traj"
    assert "periodic but its cell is missing" in pairs(old).stderr
    assert "0,-5," not in pairs(old).stdout
    assert "0,-5," in pairs(old, "--cell", "8,8").stdout and pairs(old, "--cell", "8,8").stderr == ""


@pytest.mark.parametrize("workload", ["shear:300", "shear3d:300"])
def test_every_kernel_and_peer_is_exact_through_a_flip_of_the_tilt(drumbench, workload):
    periodic = drumbench("verify", workload, "--frames", 120, "--margin", 0.05).stdout
    opened = drumbench("verify", workload, "--frames", 120, "--margin", 0.05, "--periodic", "none").stdout
    assert int(periodic.partition("exact: ")[2].split()[0]) > int(opened.partition("exact: ")[2].split()[0])
    drumbench("verify", workload, "--frames", 5, "--kernels", "faulty", status=1)


def test_a_periodic_run_says_what_is_timed(drumbench, tmp_path):
    drumbench("run", "--workload", "shear:300", "--frames", 20, "--repetitions", 1, "--counters", "none",
              "--out", tmp_path / "run.json")
    (run,) = json.loads((tmp_path / "run.json").read_text())["runs"]
    assert "periodic in xy, with each kernel's work on image boxes timed" in run["description"]
