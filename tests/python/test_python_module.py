"""The installed Python module. `.ci/run python` builds it and runs these tests."""

import copy
import doctest
import gc
import importlib.metadata
import itertools
import re
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import drumbench
from drumbench import NeighbourSearch

# The boxes of the first and the last overlap, but the discs do not.
DISCS = np.array([[0.0, 0, 2], [4, 0, 2], [-3, 3, 2]])


def as_set(pairs):
    return set(map(tuple, pairs.tolist()))


def touch(apart, reach, spheres):
    return (np.linalg.norm(apart, axis=-1) if spheres else abs(apart).max(-1)) <= reach


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("kernel", drumbench.available_kernels())
@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize("spheres", [False, True])
@pytest.mark.parametrize("in_cell", [False, True])
def test_pairs_and_payloads_match_brute_force(kernel, dimension, spheres, in_cell):
    random = np.random.default_rng(dimension)
    search = NeighbourSearch(kernel, dimension=dimension, payload=2, margin=0.02)
    edges = np.eye(dimension) + 0.2 * np.eye(dimension, k=-1)
    periodic = (True, True, False)[:dimension]
    cell = {"cell": edges, "periodic": periodic} if in_cell else {}
    images = list(itertools.product(*[range(-2, 3) if in_cell and flag else [0] for flag in periodic]))
    x, radii, marks = random.random((60, dimension)), random.uniform(0.02, 0.12, 60), {}
    reach = radii + radii[:, None] + 0.02
    for _ in range(8):
        x += random.normal(0, 0.01, x.shape)
        present = random.random(60) > 0.1
        if spheres:
            search.step_spheres(x, radii, present=present, **cell)
        else:
            search.step(np.c_[x - radii[:, None], x + radii[:, None]], present=present, **cell)
        near = np.any([touch(x + shift - x[:, None], reach, spheres) for shift in images @ edges], axis=0)
        expected = as_set(np.argwhere(np.triu(near & present & present[:, None], 1)))
        assert expected and as_set(search.pairs) == expected and len(search.pairs) == len(expected)
        assert as_set(search.began) == expected - marks.keys()
        assert as_set(search.ended) == marks.keys() - expected
        assert search.ended_payloads.tolist() == [marks[a, b] for a, b in search.ended]
        assert search.payloads.tolist() == [marks.get((a, b), [0, 0]) for a, b in search.pairs]
        a, b = search.pairs.T
        assert touch(x[b] + search.shifts - x[a], reach[a, b], spheres).all()
        search.payloads += random.random(search.payloads.shape)
        marks = dict(zip(zip(a, b), search.payloads.tolist()))


def packed_records():
    records = np.zeros(3, [("kind", "u1"), ("disc", "f8", 3)])
    records["disc"] = DISCS
    return records["disc"]


@pytest.mark.parametrize("discs", [
    DISCS, DISCS.astype(np.float32), DISCS.astype(int), DISCS.astype(">f8"), np.asfortranarray(DISCS),
    DISCS.repeat(2, 0)[::2], DISCS.repeat(2, 1)[:, ::2], DISCS[::-1].copy()[::-1], packed_records()])
def test_any_layout_and_type_gives_the_same_pairs(discs):
    search = NeighbourSearch(dimension=2)
    for radii in discs[:, 2], discs[:, 2].tolist(), 2:
        search.step_spheres(discs[:, :2], radii)
        assert search.pairs.tolist() == [[0, 1]]
    search.step_spheres(discs[:1, :2], discs[:1, 2])
    assert search.ended.tolist() == [[0, 1]]
    intervals = NeighbourSearch(dimension=1)
    intervals.step(discs[::2, :2])
    assert intervals.pairs.tolist() == [[0, 1]]


def test_a_search_without_bodies_has_empty_arrays():
    search = NeighbourSearch(payload=4)
    for step in lambda: None, lambda: search.step([]), lambda: search.step_spheres([], [], present=[]):
        step()
        assert [search.pairs.shape, search.shifts.shape, search.payloads.shape] == [(0, 2), (0, 3), (0, 4)]


def test_arrays_outlive_their_step_and_their_search():
    random = np.random.default_rng(1)
    search, held = NeighbourSearch(payload=3), []
    for count in 50, 100, 3000, 10, 3000:
        search.step_spheres(random.random((count, 3)), 0.05, cell=np.eye(3))
        search.payloads = random.random(search.payloads.shape)
        arrays = [getattr(search, name) for name in ("pairs", "began", "ended", "shifts", "ended_payloads")]
        assert not any(array.flags.writeable for array in arrays)
        held += [(array, array.copy()) for array in [*arrays, search.payloads[:, 1:]]]
    del search
    gc.collect()
    for array, _ in held:
        np.full(array.size * 2, -1.0)
    assert all(np.array_equal(array, original) for array, original in held)


def test_payloads_are_the_searchs_own_until_the_next_step():
    search = NeighbourSearch(dimension=2, payload=1)
    search.step_spheres(DISCS[:, :2], 2)
    payloads = search.payloads
    assert np.shares_memory(payloads, search.payloads)
    with pytest.raises(ValueError):
        search.step_spheres(DISCS[:, :2], -2)
    payloads[0] = 7
    search.step_spheres(DISCS[:, :2], 2)
    payloads[0] = 8
    assert search.payloads.tolist() == [[7]]


@pytest.mark.parametrize("words, call", [
    ("box 1: a NaN", lambda search: search.step([[0, 0, 1, 1], [0, np.nan, 1, 1]])),
    ("box 0:", lambda search: search.step([[2, 0, 1, 1]])),
    ("box 2:.*negative", lambda search: search.step_spheres(DISCS[:, :2], [1, 1, -1])),
    ("box 1:", lambda search: search.step_spheres([[0, 0], [np.inf, 0]], 1)),
    (r"shape \(n, 4\)", lambda search: search.step(DISCS)),
    (r"shape \(n, 2\)", lambda search: search.step_spheres([0, 0], 1)),
    ("radii", lambda search: search.step_spheres(DISCS[:, :2], [1, 1])),
    ("real numbers", lambda search: search.step([[1j, 0, 1, 1]])),
    ("present", lambda search: search.step_spheres(DISCS[:, :2], 1, present=[0, 1, 2])),
    ("needs a cell", lambda search: search.step([], periodic=(True, True))),
    ("periodic", lambda search: search.step([], cell=np.eye(2), periodic=(True,))),
    ("cell", lambda search: search.step([], cell=[1, 1])),
    ("edge", lambda search: search.step([], cell=np.zeros((2, 2)))),
    ("slow", lambda _: NeighbourSearch("slow")),
    ("1, 2 or 3", lambda _: NeighbourSearch(dimension=4)),
    ("payload", lambda _: NeighbourSearch(payload=-1)),
    ("margin", lambda _: NeighbourSearch(margin=-1)),
    ("threads", lambda _: NeighbourSearch(threads=0))])
def test_bad_input_is_named_and_changes_nothing(words, call):
    search = NeighbourSearch(dimension=2)
    search.step_spheres(DISCS[:, :2], 2)
    with pytest.raises(ValueError, match=words):
        call(search)
    search.step_spheres(DISCS[:, :2], 2)
    assert search.pairs.tolist() == [[0, 1]] and len(search.began) == 0


def test_a_search_cannot_be_copied():
    with pytest.raises(TypeError, match="copied"):
        copy.copy(NeighbourSearch())


def test_threads_that_share_a_search_see_whole_steps():
    scenes = np.random.default_rng(1).random((4, 1000, 3))
    search, answers = NeighbourSearch(payload=1), []
    for scene in scenes:
        search.step_spheres(scene, 0.03)
        answers.append(as_set(search.pairs))

    def work(scene):
        for _ in range(50):
            search.step_spheres(scene, 0.03)
            search.payloads[:] = 1
            assert as_set(search.pairs) in answers

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, scenes))


def test_a_step_lets_other_threads_run():
    centres = np.random.default_rng(1).random((20_000, 3))
    stepping, seen = [False], threading.Event()

    def watch():
        while not stepping[0]:
            time.sleep(0.001)
        seen.set()

    # The interpreter then never takes the GIL from a thread, so only the step can give it to the watcher.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        threading.Thread(target=watch, daemon=True).start()
        radii = np.full(len(centres), 0.01)
        stepping[0] = True
        assert any(NeighbourSearch().step_spheres(centres, radii) or seen.is_set() for _ in range(200))
    finally:
        sys.setswitchinterval(interval)


def test_the_version_is_the_projects(root):
    version = importlib.metadata.version("drumbench")
    assert f"project(drumbench VERSION {version} " in (root / "CMakeLists.txt").read_text()


def test_the_docstrings_sample_runs():
    assert doctest.testmod(drumbench)[:2] == (0, 3)


def test_the_manuals_sample_prints_what_it_says(root):
    [sample] = re.findall(r"```python\n(.*?)```", (root / "docs" / "library.md").read_text(), re.DOTALL)
    assert python("-c", sample).splitlines() == re.findall(r"print.*# (.*)", sample)


def test_friction_holds_the_examples_heap_up(root):
    example = (root / "examples" / "python" / "sandpile.py").read_text()
    without_memory = example.replace("search.payloads[:, 0]", "np.zeros(len(a))")
    heights = [float(re.search(r"(\S+) high", python("-c", code))[1]) for code in (example, without_memory)]
    assert heights[0] > heights[1] > 0


def test_a_type_checker_sees_the_modules_types(tmp_path):
    code = "import drumbench\nreveal_type(drumbench.NeighbourSearch().pairs)"
    assert "ndarray" in python("-m", "mypy", "--strict", f"--cache-dir={tmp_path}", "-c", code)
