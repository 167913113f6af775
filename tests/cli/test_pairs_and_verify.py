"""The commands kernels, pairs and verify, and bad usage."""

import json

import pytest

# 7 and 900 touch in every frame. 30 leaves after frame 0, and -4 takes its place.
BOXES = """frame,id,xmin,ymin,xmax,ymax
0,900,0,0,1,1
0,7,1,0,2,1
0,30,2,1,3,2
1,900,0,0,1,1
1,7,1,0,2,1
1,-4,2,1,3,2
2,900,0,0,1,1
2,7,1,0,2,1
"""


@pytest.fixture
def boxes(tmp_path):
    path = tmp_path / "boxes.csv"
    path.write_text(BOXES)
    return path


@pytest.fixture(scope="module")
def kernels(drumbench):
    return drumbench("kernels", "--names").stdout.split()


def test_every_listed_kernel_prints_the_pairs_by_their_ids(drumbench, kernels, boxes):
    assert {"sweep", "quadtree"} <= set(kernels) and "faulty" not in kernels
    for kernel in kernels:
        if kernel.startswith("paper-"):
            assert "boxes come or go" in drumbench("pairs", boxes, "--kernel", kernel, status=2).stderr
            continue
        printed = drumbench("pairs", boxes, "--kernel", kernel).stdout
        assert printed == "frame,a,b\n0,7,30\n0,7,900\n1,-4,7\n1,7,900\n2,7,900\n", kernel


def test_verify_checks_all_but_brute_by_default(drumbench, kernels):
    lines = drumbench("verify", "gas3d:300", "--frames", 10).stdout.splitlines()
    outcomes = {line.split()[0]: line.split()[1] for line in lines}
    only_2d = ("box2d", "paper-")
    assert outcomes == {name: "skipped:" if name.startswith(only_2d) else "exact:"
                        for name in kernels if name != "brute"}


def test_our_kernels_are_measured_with_their_operation_counts(drumbench, tmp_path):
    out = tmp_path / "out.json"
    drumbench("run", "--workload", "drum:1000", "--frames", 20, "--repetitions", 1, "--counters", "none",
              "--kernels", "paper-sweep,sweep,paper-quadtree,paper-quadtree:noinline,cells", "--out", out)
    counts = {(row["kernel"], row["variant"]): row["statistics"]
              for row in json.loads(out.read_text())["measurements"]}
    assert counts["paper-sweep", "inline"]["exchanges"] == counts["sweep", "inline"]["exchanges"] > 0
    assert counts["paper-quadtree", "inline"] == counts["paper-quadtree", "noinline"]
    for statistics in counts.values():
        assert 0 < statistics["candidates_per_box"] * 1000 <= statistics["candidates"]
        assert statistics["update_operations"] > 0 and statistics["contact_operations"] > 0


def test_verify_names_the_first_wrong_frame_and_pair(drumbench, boxes):
    done = drumbench("verify", boxes, "--kernels", "faulty,sweep", status=1)
    assert "faulty is wrong" in done.stderr and "frame 2: the pair 7,900 " in done.stderr
    assert done.stdout.startswith("sweep")


def test_a_peer_that_is_named_and_declines_is_bad_usage(drumbench, kernels, tmp_path):
    if "box2d" not in kernels:
        pytest.skip("built without Box2D")
    out = tmp_path / "out.json"
    for command in (
        ["pairs", "gas3d:50", "--kernel", "box2d"],
        ["verify", "gas3d:50", "--kernels", "box2d"],
        ["run", "--workload", "gas3d:50", "--kernels", "box2d", "--counters", "none", "--out", out],
    ):
        done = drumbench(*command, "--frames", 3, status=2)
        assert "declines" in done.stderr and not done.stdout and not out.exists()


@pytest.mark.parametrize(
    "command, cause",
    [
        ("", "SUBCOMMAND"),
        ("frobnicate", "frobnicate"),
        ("pairs gas:50", "--kernel"),
        ("pairs gas:50 --kernel quadtre", "quadtree"),
        ("pairs gas:50 --kernel sweep --threads 0", "--threads must be at least 1"),
        ("verify gas:50 --frames -3", "--frames"),
        ("verify gas:50 --frames 1.5", "--frames must be a whole number"),
        ("verify gas:50 --radius nan", "--radius must be a finite number"),
        ("verify missing.csv", "missing.csv"),
        ("run --workload gas:50 --out o.json --cache tepid", "warm, cold"),
        ("run --workload gas:50 --out o.json --counters none --frames 1", "no step to time"),
        ("run --workload gas:50 --workload missing.csv --out o.json --counters none", "missing.csv"),
        ("suite --smoke --full --out o", "either"),
    ],
)
def test_bad_usage_exits_with_2_and_leaves_nothing(drumbench, tmp_path, command, cause):
    assert cause in drumbench(*command.split(), status=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


def test_a_missing_scratch_folder_is_explained(drumbench, tmp_path):
    done = drumbench("verify", "static:50", "--frames", 2, status=2, env={"TMPDIR": tmp_path / "none"})
    assert "TMPDIR" in done.stderr
