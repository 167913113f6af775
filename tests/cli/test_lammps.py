"""Dumps that the real LAMMPS writes."""

import json
import shutil
import subprocess

import pytest

LAMMPS = shutil.which("lmp") or shutil.which("lmp_serial")
pytestmark = pytest.mark.skipif(not LAMMPS, reason="LAMMPS is not installed")

STYLES = {"plain": "x y z", "unwrapped": "xu yu zu", "scaled": "xs ys zs",
          "both": "xsu ysu zsu", "mixed": "xu y z"}
FRAMES = 21
# The walls need an upright box, and in a few steps without them nothing gets far.
TILT = """unfix floor
unfix sides
unfix ends
change_box all x final -0.2 0.2 y final -0.2 0.2 z final -0.01 0.2 units box
change_box all triclinic xy final -0.05 xz final 0.03 yz final -0.02 units box
"""


def run_lammps(script, folder):
    (folder / "in").write_text(script)
    done = subprocess.run([LAMMPS, "-in", "in", "-log", "none"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def dump(name, columns):
    label = name.partition(".")[0]
    return f"dump {label} all custom 1 {name} {columns}\ndump_modify {label} format float %.17g\n"


@pytest.fixture(scope="module", params=["upright", "triclinic"])
def dumps(request, root, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    settling = (root / "examples/lammps/small_pour.in").read_text().partition("\ndump ")[0]
    script = settling + "\n" + (TILT if request.param == "triclinic" else "")
    script += "".join(dump(f"{name}.dump", f"id {columns} radius") for name, columns in STYLES.items())
    script += dump("shuffled.dump", "diameter zs vx type ys id xs")
    script += "dump_modify shuffled time yes units yes\n"
    script += dump("series.*.dump", "id x y z radius") + dump("packed.gz", "id x y z radius")
    script += dump("binary.bin", "id x y z radius") + "dump atom all atom 1 atom.dump\n"
    script += "dump_modify atom format line \"%d %d %.17g %.17g %.17g\"\n"
    run_lammps(script + f"run {FRAMES - 1}\n", folder)
    assert ("xy xz yz" in (folder / "scaled.dump").read_text()) == (request.param == "triclinic")
    return folder


def pairs(drumbench, *workload):
    return drumbench("pairs", *workload, "--kernel", "sweep").stdout


def test_every_coordinate_style_gives_the_same_pairs(drumbench, dumps, tmp_path):
    expected = drumbench("pairs", dumps / "plain.dump", "--kernel", "brute").stdout
    assert expected.count(f"\n{FRAMES - 1},") > 200
    for name in [*(f"{style}.dump" for style in STYLES), "shuffled.dump", "series.*.dump", "packed.gz"]:
        drumbench("import", dumps / name, "--out", tmp_path / "imported.traj")
        assert pairs(drumbench, tmp_path / "imported.traj") == expected, name


def test_dump_atom_needs_a_radius(drumbench, dumps, tmp_path):
    assert "--radius" in drumbench("info", dumps / "atom.dump", status=2).stderr
    centres = tmp_path / "centres.dump"
    centres.write_text((dumps / "plain.dump").read_text().replace("radius", "ignored"))
    expected = pairs(drumbench, centres, "--radius", 0.005)
    assert expected.count("\n") > 200
    assert pairs(drumbench, dumps / "atom.dump", "--radius", 0.005) == expected


def test_a_binary_dump_is_named_as_one(drumbench, dumps):
    assert "binary LAMMPS dump" in drumbench("info", dumps / "binary.bin", status=2).stderr


def test_the_recipe_gives_a_trajectory_without_warnings(drumbench, root, tmp_path):
    script = (root / "examples/lammps/small_pour.in").read_text()
    assert script[script.index("\ndump "):] in (root / "docs/trajectories.md").read_text()
    run_lammps(script, tmp_path)
    info = json.loads(drumbench("info", tmp_path / "bed.dump", "--json").stdout)
    assert (info["frames"], info["boxes"], info["dimension"], info["warnings"]) == (1001, 343, 3, [])
