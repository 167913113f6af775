#!/usr/bin/env python3
"""Sets traced misses beside Callgrind's, on the six drums. It needs Valgrind, and takes a few minutes.

A trace sees only data. So Callgrind gets an L1I that holds all the code, which keeps that out of its L2.
It exits with 1 if a count is over 6% off, or if over 5% of it is in no named structure.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

DRUMS = (1000, 2522, 5058, 7599, 10014, 12651)
KERNELS = "sweep,quadtree,verlet,fast"
MOST_DIFFERENCE, MOST_OTHER = 0.06, 0.05
# Fewer misses per box and step are a handful per step, and depend on how each pass warmed its caches.
ALMOST_NONE = 0.01


def caches_without_code(program: str) -> dict[str, str]:
    """The environment in which hwloc describes this machine's data caches, and a huge L1I."""
    findings = json.loads(subprocess.run([program, "doctor", "--json"], stdout=subprocess.PIPE).stdout)
    size = {cache["name"]: cache["bytes"] for cache in findings["machine"]["caches"]}
    shape = f"l2:{os.cpu_count()}(size={size['l2']}) l1d:1(size={size['l1d']}) l1i:1(size={4 << 20})"
    return {"HWLOC_SYNTHETIC": f"{shape} core:1 pu:1", "HWLOC_THISSYSTEM": "1"}


def measure(program: str, environment: dict[str, str]) -> list[dict[str, Any]]:
    by_source = []
    workloads = [word for boxes in DRUMS for word in ("--workload", f"drum:{boxes}")]
    # `auto` would leave Callgrind out where there are hardware counters.
    for source in ("simulated", "traced"):
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder, "result.json")
            subprocess.run([program, "run", *workloads, "--kernels", KERNELS, "--skin", "0.2",
                            "--counters", source, "--repetitions", "1", "--out", out],
                           env={**os.environ, **environment}, stdout=subprocess.DEVNULL, check=True)
            by_source.append(json.loads(out.read_text())["measurements"])
    return [{**row, "callgrind": row["counters"][0], "traced": traced["counters"][0]}
            for row, traced in zip(*by_source)]


def agrees(row: dict[str, Any], event: str) -> bool:
    theirs, ours = (row[source]["per_box_step"][event] for source in ("callgrind", "traced"))
    line = f"{row['workload']:<11}{row['kernel']:<9}{event:<11}{theirs:>9.4f}{ours:>9.4f}"
    if max(theirs, ours) < ALMOST_NONE:
        print(f"{line}  almost none")
        return True
    difference = ours / theirs - 1
    other = row["traced"]["by_structure"]["other"][event] / ours
    print(f"{line}{difference:>+12.1%}{other:>7.1%}")
    return bool(abs(difference) <= MOST_DIFFERENCE and other <= MOST_OTHER)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/drumbench")
    parser.add_argument("--with-code", action="store_true", help="use the real L1I, as a run does")
    arguments = parser.parse_args()
    rows = measure(arguments.program, {} if arguments.with_code else caches_without_code(arguments.program))
    print(f"{'Per box and step':<31}Callgrind   traced  difference  other")
    verdicts = [agrees(row, event) for event in ("l1d_misses", "l2_misses") for row in rows]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
