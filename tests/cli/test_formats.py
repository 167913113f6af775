"""record, import and info, and the reference trajectories with their right answers."""

import csv
import gzip
import hashlib
import json

import pytest

BOXES = "frame,id,xmin,ymin,xmax,ymax\n0,7,0,0,1,1\n0,3,1,1,2,2\n10,3,1.5,1,2,2\n"
PEERS = ("box2d", "bullet", "cgal", "jolt")


def info(drumbench, *arguments, **options):
    return json.loads(drumbench("info", *arguments, "--json", **options).stdout)


def test_import_keeps_the_hash_and_the_pairs(drumbench, tmp_path):
    source, out = tmp_path / "named.traj", tmp_path / "new folder" / "out.csv"
    source.write_bytes(gzip.compress(BOXES.encode()))
    drumbench("import", source, "--out", out)
    before, after = info(drumbench, source), info(drumbench, out)
    assert (after["frames"], after["boxes"], after["fewest_boxes"], after["dimension"]) == (2, 2, 1, 2)
    assert {**before, "workload": ""} == {**after, "workload": ""}
    assert after["workload_hash"] in drumbench("info", out).stdout
    assert drumbench("pairs", out, "--kernel", "brute").stdout == "frame,a,b\n0,3,7\n"


@pytest.mark.parametrize("command", ["import", "record"])
def test_neither_an_input_nor_an_earlier_output_is_lost(drumbench, tmp_path, command):
    (tmp_path / "good.csv").write_text(BOXES)
    (tmp_path / "bad.csv").write_text(BOXES + "10,4,0,0\n")
    for source, cause in [("good.csv", "overwritten"), ("bad.csv", "line 5")]:
        assert cause in drumbench(command, source, "--out", "./good.csv", status=2, cwd=tmp_path).stderr
    assert (tmp_path / "good.csv").read_text() == BOXES
    assert len(list(tmp_path.iterdir())) == 2


def test_a_recording_equals_its_generator_with_and_without_the_cache(drumbench, tmp_path):
    cached, uncached = {"DRUMBENCH_CACHE": tmp_path / "cache"}, {"DRUMBENCH_CACHE": ""}
    drumbench("record", "drum:1000", "--frames", 8, "--out", tmp_path / "drum.traj", env=cached)
    fresh = info(drumbench, "drum:1000", "--frames", 5, env=uncached)
    assert (fresh["frames"], fresh["boxes"], fresh["polygons"]) == (5, 1000, True)
    assert info(drumbench, "drum:1000", "--frames", 5, env=cached) == fresh
    assert {**info(drumbench, tmp_path / "drum.traj", "--frames", 5), "workload": "drum:1000"} == fresh
    assert len(list((tmp_path / "cache").iterdir())) == 1


def test_particles_that_share_an_id_in_a_nameless_column_are_all_replayed(drumbench, tmp_path):
    frames = ["5 0 0\n7 1 0\n5 2 0\n", "7 1 0\n5 9 0\n5 2 0\n", "5 0 0\n7 1 0\n8 2 0\n"]
    (tmp_path / "old.dump").write_text("".join(
        f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n3\nITEM: ATOMS\n{rows}" for step,
        rows in enumerate(frames)))
    assert "--columns" in drumbench("info", "old.dump", cwd=tmp_path, status=2).stderr
    drumbench("import", "old.dump", "--columns", "id,x,y", "--radius", 0.5, "--out", "old.traj", cwd=tmp_path)
    done = drumbench("pairs", "old.traj", "--kernel", "fast", cwd=tmp_path)
    assert done.stdout == "frame,a,b\n0,5,7\n1,5,7\n2,5,7\n2,7,8\n" and "share an id" in done.stderr
    assert "exact: 5 pairs" in drumbench("verify", "old.traj", "--kernels", "fast", cwd=tmp_path).stdout


def test_an_unknown_workload_is_explained(drumbench, tmp_path):
    assert "drum:" in drumbench("info", "drun:1000", status=2).stderr
    assert "missing.csv: no such file" in drumbench("info", "missing.csv", status=2, cwd=tmp_path).stderr
    assert "is a folder" in drumbench("info", tmp_path, status=2).stderr


def expected_rows(shared_data, folder):
    with open(shared_data / "expected.tsv") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"].startswith(folder)]
    assert rows
    return rows


def assert_expected_pairs(done, row):
    assert done.returncode == 0, f"{done.args}: {done.stderr}"
    assert done.stdout.count("\n") - 1 == int(row["pairs"]), done.args
    assert hashlib.sha256(done.stdout.encode()).hexdigest() == row["sha256"], done.args


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("folder", ["cases/", "drums/"])
def test_every_kernel_prints_the_expected_pairs(drumbench, shared_data, tmp_path, folder, threads):
    kernels = drumbench("kernels", "--names").stdout.split()
    assert kernels
    for row in expected_rows(shared_data, folder):
        # Parsing once is quicker, and the next test reads the text itself.
        workload = tmp_path / "imported.traj"
        drumbench("import", shared_data / row["file"], "--periodic", "none", "--out", workload)
        for kernel in kernels:
            done = drumbench("pairs", workload, "--kernel", kernel, "--threads", threads, status=None)
            is_unusual = folder == "cases/" or "3d" in row["file"]
            may_decline = is_unusual and kernel.startswith((*PEERS, "paper-"))
            if not (may_decline and done.returncode == 2):
                assert_expected_pairs(done, row)


def test_text_files_give_the_expected_frames_and_pairs(drumbench, shared_data):
    for row in expected_rows(shared_data, ("cases/", "drums/", "public/")):
        radius = [] if row["radius"] == "-" else ["--radius", row["radius"]]
        arguments = [shared_data / row["file"], "--periodic", "none", *radius]
        assert info(drumbench, *arguments)["frames"] == int(row["frames"])
        assert_expected_pairs(drumbench("pairs", *arguments, "--kernel", "sweep"), row)


def test_files_from_the_field_give_the_expected_pairs(drumbench, shared_data, tmp_path):
    for row in expected_rows(shared_data / "field", ""):
        arguments = [shared_data / "field" / row["file"], *row["options"].removesuffix("-").split()]
        assert info(drumbench, *arguments)["frames"] == int(row["frames"])
        assert_expected_pairs(drumbench("pairs", *arguments, "--kernel", "sweep"), row)
        drumbench("import", *arguments, "--out", tmp_path / "imported.traj")
        assert_expected_pairs(drumbench("pairs", tmp_path / "imported.traj", "--kernel", "fast"), row)


@pytest.mark.parametrize("threads", [1, 2])
def test_every_kernel_prints_the_expected_periodic_pairs(drumbench, shared_data, tmp_path, threads):
    kernels = [name for name in drumbench("kernels", "--names").stdout.split() if ":" not in name]
    workload = tmp_path / "imported.traj"
    for row in expected_rows(shared_data / "field", "periodic/"):
        options = row["options"].removesuffix("-").split()
        drumbench("import", shared_data / "field" / row["file"], *options, "--out", workload)
        drumbench("verify", workload, "--kernels", "fast")
        for kernel in kernels:
            done = drumbench("pairs", workload, "--kernel", kernel, "--threads", threads, status=None)
            if not (kernel.startswith((*PEERS, "paper-")) and "declines" in done.stderr):
                assert_expected_pairs(done, row)


def test_a_published_dump_with_more_rows_than_it_declares_is_refused(drumbench, shared_data):
    path = shared_data / "public/liggghts_hopper_polydisperse.dump"
    assert f"{path}: line 2272: the frame declares 2253 particles" in drumbench("info", path, status=2).stderr
    assert info(drumbench, path, "--frames", 1)["boxes"] == 0


def test_published_files_of_one_frame_each_are_one_trajectory(drumbench, shared_data, tmp_path):
    pattern = "liggghts_hopper_2*.dump"
    late, early = sorted((shared_data / "public").glob(pattern), reverse=True)
    drumbench("import", late, early, "--out", tmp_path / "hopper.traj")
    joined = info(drumbench, tmp_path / "hopper.traj")
    assert (joined["frames"], joined["first_time_step"], joined["last_time_step"]) == (2, 21000, 22000)
    for workload in ([shared_data / "public" / pattern], [late, early]):
        assert info(drumbench, *workload)["workload_hash"] == joined["workload_hash"]


def test_run_takes_a_pattern_whether_or_not_the_shell_has_expanded_it(drumbench, tmp_path):
    for step in (9, 10, 11):
        (tmp_path / f"bed_{step}.csv").write_text(f"No.,PosX,PosY,R\n1,0,0,1\n2,{step / 5},0,1\n")
    options = ["--columns", "id=No.,x=PosX,y=PosY,radius=R", "--kernels", "sweep", "--repetitions", 1,
               "--counters", "none", "--out", "out.json"]
    for workload in (["bed_*.csv"], ["bed_10.csv", "bed_11.csv", "bed_9.csv"]):
        drumbench("run", "--workload", *workload, *options, cwd=tmp_path)
        (run,) = json.loads((tmp_path / "out.json").read_text())["runs"]
        assert (run["steps"], run["description"]) == (3, "CSV bed_9.csv and 2 more")
    for workloads, cause in [(["gas:20", "bed_9.csv"], "only files can be joined"),
                             (["bed_9.csv", "bed_10.csv", "--workload", "gas:20"], "any --workload")]:
        assert cause in drumbench("run", "--workload", *workloads, *options, status=2, cwd=tmp_path).stderr


@pytest.mark.parametrize(
    "name, cause",
    [("nan", "NaN"), ("infinite", "infinite"), ("inverted", "inverted"), ("repeated_id", "repeated"),
     ("short_row", "short")],
)
def test_a_refused_file_exits_2_with_file_line_and_cause(drumbench, shared_data, name, cause):
    path = shared_data / "refused" / f"{name}.csv"
    done = drumbench("pairs", path, "--kernel", "brute", status=2)
    assert cause in done.stderr.partition(f"{path}: line 5: ")[2]
    assert done.stdout == ""
