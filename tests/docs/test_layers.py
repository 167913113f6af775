"""Includes run one way: each folder uses only itself and those before it."""

import re

LAYERS = ["kernels", "workloads", "harness/system", "harness/results", "harness/replay", "harness/counters",
          "harness/measure", "harness/suite", "harness/report", "harness/cli"]


def test_the_harness_has_only_the_known_folders(root):
    folders = {f"harness/{path.name}" for path in (root / "harness").iterdir() if path.is_dir()}
    assert folders == set(LAYERS[2:])


def test_no_folder_includes_a_later_one(root):
    checked, backwards = 0, []
    for rank, folder in enumerate(LAYERS):
        later = tuple(f"{name}/" for name in LAYERS[rank + 1:])
        for path in (root / folder).rglob("*.[ch]pp"):
            included = re.findall(r'^#\s*include "(.*)"', path.read_text(), re.MULTILINE)
            checked += len(included)
            backwards += [(path.name, name) for name in included if name.startswith(later) or ".." in name]
    assert checked > 100 and not backwards
