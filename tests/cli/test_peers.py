"""The peers and the cell kernels on the reference data."""

import csv
import hashlib
import json

import pytest

FIELD = ["cells", "hgrid", "pruned-tree", "box2d", "bullet-dbvt", "bullet-sweep", "cgal", "jolt"]

# Every other file must be answered.
TOO_FAR_FOR_FLOATS = {"cases/far_outlier.csv"}


def reason_to_decline(kernel, file):
    if kernel == "box2d" and file == "drums/lammps_drum_3d.dump.gz":
        return "2D only"
    if kernel.startswith(("box2d", "bullet", "jolt")) and file in TOO_FAR_FOR_FLOATS:
        return "single precision"
    return None


@pytest.mark.parametrize("kernel", FIELD)
def test_matches_the_reference_or_declines_with_a_reason(drumbench, shared_data, kernel):
    if kernel not in drumbench("kernels", "--names").stdout.split():
        pytest.skip("this build lacks its library")
    with open(shared_data / "expected.tsv") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if not row["file"].startswith("public/")]
    assert rows
    for row in rows:
        reason = reason_to_decline(kernel, row["file"])
        done = drumbench("pairs", shared_data / row["file"], "--periodic", "none", "--kernel", kernel,
                         status=2 if reason else 0)
        if reason:
            assert reason in done.stderr
        else:
            assert hashlib.sha256(done.stdout.encode()).hexdigest() == row["sha256"], row["file"]


@pytest.mark.parametrize("kernel", ["box2d", "bullet-dbvt", "jolt"])
def test_a_tree_has_its_padding_tuned_unless_it_is_given(drumbench, tmp_path, kernel):
    if kernel not in drumbench("kernels", "--names").stdout.split():
        pytest.skip("this build lacks its library")

    def statistics(*options):
        drumbench("run", "--workload", "gas:1000", "--frames", 30, "--kernels", kernel, "--repetitions", 1,
                  "--counters", "none", "--out", tmp_path / "run.json", *options)
        return json.loads((tmp_path / "run.json").read_text())["measurements"][0]["statistics"]

    tuned, given = statistics(), statistics("--padding", 5)
    assert 0 < tuned["padding"] < 1.5 and given["padding"] == 5
    assert given["candidates"] > 2 * tuned["candidates"]
