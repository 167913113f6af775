"""What info says of a trajectory, and the warnings that it shares with run and the report."""

import json

import pytest

# Three unit squares in a row and a large one. The third moves two sizes, from the second to the fourth.
MOVING = """frame,id,xmin,ymin,xmax,ymax
0,1,0,0,1,1
0,2,1,0,2,1
0,3,2,0,3,1
0,4,5,0,9,1
1,1,0,0.25,1,1.25
1,2,1,0.25,2,1.25
1,3,4,0,5,1
1,4,5,0,9,1
"""


def dump(steps, boundaries="ff ff ff"):
    return "".join(
        f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS {boundaries}\n0 9\n0 9\n0 9\n"
        "ITEM: ATOMS id x y z radius\n1 1 1 1 0.5\n2 1.5 1 1.5 0.5\n" for step in steps)


@pytest.fixture
def info(drumbench, tmp_path):
    def describe(text, *arguments):
        (tmp_path / "input").write_text(text)
        done = drumbench("info", tmp_path / "input", "--json", *arguments)
        found = json.loads(done.stdout)
        assert done.stderr == "".join(f"warning: {warning}\n" for warning in found["warnings"])
        return found

    return describe


def test_it_measures_sizes_pairs_motion_and_turnover(drumbench, info, tmp_path):
    found = info(MOVING)
    assert (found["box_size"], found["size_spread"]) == ({"smallest": 1, "median": 1, "largest": 4}, 4)
    assert found["motion_per_frame"] == {"median": 0.25, "p90": 2}
    assert (found["pairs_per_box"], found["changes_per_box_step"]) == (0.5, 0.5)
    assert found["pair_turnover"] == pytest.approx(2 / 3)
    text = drumbench("info", tmp_path / "input").stdout
    for line in ["size spread    4 ", "pairs per box  0.5\n", "motion         0.25 ", "pair turnover  66.7%"]:
        assert line in text


def test_it_follows_a_box_whose_row_changes(info):
    found = info("frame,id,x,y,radius\n0,5,0,0,1\n1,2,100,0,1\n1,5,0.5,0,1\n")
    assert found["motion_per_frame"] == {"median": 0.25, "p90": 0.25}


def test_what_is_undefined_is_absent(info):
    assert not {"motion_per_frame", "pair_turnover", "changes_per_box_step"} & set(info(dump([0])))
    assert not {"motion_per_frame", "size_spread"} & set(info("frame,x,y,radius\n0,0,0,0\n1,1,1,0\n"))


def test_enough_consecutive_steps_give_no_warning(info):
    assert info(dump(range(1000)))["warnings"] == []


@pytest.mark.parametrize("text, words", [
    (dump(range(999)), ["only 999 frames", "custom 1 ", "run 1000"]),
    (dump(range(0, 50000, 50)), ["up to 50 time steps apart", "custom 1 "]),
    (dump([*range(500), *range(499, 999)]), ["does not advance at frame 500"]),
    ("".join(f"1 {i / 100} 0 0 9 9\n{i % 2} 1 0 0 0.5 0 0 0\n" for i in range(1000)),
     ["move 1 box sizes", "setSaveCount(1)"]),
], ids=["few", "thinned", "restarted", "fast"])
def test_a_warning_says_what_is_wrong_and_how_to_mend_it(info, text, words):
    (warning,) = info(text)["warnings"]
    assert all(word in warning for word in words), warning


def test_run_and_the_report_agree_with_info(drumbench, info, tmp_path):
    found = info(dump(range(0, 500, 50), "pp pp pp"))
    assert len(found["warnings"]) == 2
    # The advice must survive an import.
    drumbench("import", tmp_path / "input", "--out", tmp_path / "bed.traj")
    done = drumbench("run", "--workload", tmp_path / "bed.traj", "--kernels", "sweep,quadtree",
                     "--repetitions", 3, "--counters", "none", "--out", tmp_path / "bed.json")
    drumbench("report", tmp_path / "bed.json", "--out", tmp_path / "report")
    page = (tmp_path / "report/report.html").read_text().replace("&#39;", "'")
    for warning in found["warnings"]:
        assert warning in done.stderr
        assert warning[1:] in page
    (run,) = json.loads((tmp_path / "bed.json").read_text())["runs"]
    assert (run["pairs_per_box"], run["changes_per_box_step"]) == (0.5, 0)
    assert (found["pairs_per_box"], found["changes_per_box_step"]) == (0.5, 0)
