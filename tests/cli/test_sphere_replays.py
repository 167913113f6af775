"""--spheres, against a brute force in whole numbers."""

import itertools
import json
import random

import jsonschema
import pytest

SIDE = 16


def scene(path, dimension, seed):
    """Whole coordinates and radii make many exact ties. Spheres come and go."""
    draw = random.Random(seed)
    frames = [{name: ([draw.randrange(-4, SIDE + 4) for _ in range(dimension)], draw.randrange(4))
               for name in range(30) if draw.random() < 0.8} for _ in range(5)]
    rows = [",".join(map(str, [frame, name, *centre, radius]))
            for frame, spheres in enumerate(frames) for name, (centre, radius) in spheres.items()]
    path.write_text("\n".join([",".join(["frame", "id", *"xyz"[:dimension], "radius"]), *rows, ""]))
    return frames


def touching(frames, margin, periodic):
    lines = ["frame,a,b"]
    for frame, spheres in enumerate(frames):
        for (a, (one, r)), (b, (other, s)) in itertools.combinations(spheres.items(), 2):
            apart = [p - q for p, q in zip(one, other)]
            if periodic:
                apart = [min(d % SIDE, -d % SIDE) for d in apart]
            if sum(d * d for d in apart) <= (r + s + margin) ** 2:
                lines.append(f"{frame},{a},{b}")
    return lines


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("margin", [0, 1])
@pytest.mark.parametrize("periodic", [False, True])
def test_pairs_and_the_reference_are_the_spheres_that_touch(drumbench, tmp_path, dimension, margin, periodic):
    file = tmp_path / "spheres.csv"
    expected = touching(scene(file, dimension, seed=dimension + 2 * margin), margin, periodic)
    options = [file, "--margin", margin]
    if periodic:
        options += ["--periodic", "xyz"[:dimension], "--cell", ",".join([str(SIDE)] * dimension)]
    assert drumbench("pairs", *options, "--spheres", "--kernel", "fast").stdout.split() == expected
    assert len(drumbench("pairs", *options, "--kernel", "fast").stdout.split()) > len(expected) > 1
    said = drumbench("verify", *options, "--spheres", "--kernels", "fast,verlet,sweep,quadtree").stdout
    assert said.count(f"exact: {len(expected) - 1} pairs") == 4


def test_a_wrong_kernel_is_caught(drumbench, tmp_path):
    scene(tmp_path / "spheres.csv", 2, seed=1)
    done = drumbench("verify", tmp_path / "spheres.csv", "--spheres", "--kernels", "faulty", status=1)
    assert "frame 2" in done.stderr


def test_what_is_no_sphere_is_refused(drumbench, tmp_path):
    file = tmp_path / "boxes.csv"
    file.write_text("frame,id,xmin,ymin,xmax,ymax\n0,3,0,0,9,9\n0,7,0,0,1,1.000001\n")
    command = ["pairs", file, "--spheres", "--kernel", "fast"]
    assert "id 7: its sides differ" in drumbench(*command, status=2).stderr
    assert "id 3: it is over" in drumbench(*command, "--periodic", "x", "--cell", "2,2", status=2).stderr


def test_every_kernel_is_exact_or_declines(drumbench):
    lines = drumbench("verify", "gas3d:300", "--frames", 20, "--spheres").stdout.splitlines()
    peers = [line for line in lines if line.startswith(("box2d", "bullet", "cgal", "jolt"))]
    assert all("only boxes" in line for line in peers)
    assert all("exact" in line for line in lines if line not in peers and not line.startswith("paper-"))


def test_a_result_is_not_taken_for_one_of_boxes(drumbench, root, tmp_path):
    def run(name, *options):
        drumbench("run", "--workload", "gas:500", "--frames", 20, "--kernels", "fast,verlet",
                  "--repetitions", 2, "--counters", "none", "--out", tmp_path / name, *options)
        result = json.loads((tmp_path / name).read_text())
        jsonschema.validate(result, json.loads((root / "results" / "schema.json").read_text()))
        return result["measurements"][0]

    boxes, spheres = run("boxes.json"), run("spheres.json", "--spheres")
    assert spheres["workload"] == "spheres of gas:500" and spheres["verified"]
    assert spheres["workload_hash"] != boxes["workload_hash"]
    drumbench("compare", tmp_path / "boxes.json", tmp_path / "spheres.json", status=2)
