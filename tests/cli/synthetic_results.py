"""Made-up result files, as large as the full suite's. `python3 synthetic_results.py DIR` writes ten."""

import json
import math
import random
import statistics
import sys
from pathlib import Path

DRUMS = (1000, 2522, 5058, 7599, 10014, 12651)
# Nanoseconds per box and step.
FIELD = {
    "fast": 3,
    "verlet": 9,
    "quadtree": 14,
    "sweep": 18,
    "quadtree-dense": 21,
    "paper-sweep": 30,
    "paper-quadtree": 52,
    "box2d": 33,
    "cells": 42,
    "hgrid": 47,
    "bullet-dbvt": 55,
    "bullet-sweep": 62,
    "pruned-tree": 90,
    "cgal": 190,
}
VARIANTS = {
    "quadtree:noinline": 18.2,
    "paper-quadtree:noinline": 60,
    "paper-quadtree:o3": 52,
    "paper-quadtree:shifted": 52.3,
    "sweep:noinline": 18.1,
    "quadtree:o2": 14.1,
    "quadtree:o3": 13.9,
    "quadtree:shifted": 14.2,
}
OTHERS = (
    "gas:10000",
    "static:10000",
    "sph:10000",
    "polydisperse:10000,ratio=2",
    "polydisperse:10000,ratio=100",
    "gas3d:10000",
    "static3d:10000",
    "sph3d:10000",
    "polydisperse3d:10000,ratio=10",
    "drum3d:10000",
    "drums:100000",
    "drums:1000000",
)
MODELS = ("xeon-e5-2667v2", "xeon-e5-2680v4", "apple-m2", "apple-m4")


def timing(samples):
    return {
        "median": statistics.median(samples),
        "low": min(samples),
        "high": max(samples),
        "samples": samples,
    }


def counts(time, boxes, source, model="host"):
    crowding = boxes / (boxes + 3000 + 900 * len(model))
    rates = {
        "instructions": 7 * time,
        "l1i_misses": 0.002,
        "l1d_misses": time / 9 * (1 + crowding),
        "l2_misses": time / 9 * crowding**2,
        "l3_misses": 0,
    }
    if source != "simulated":
        rates["cycles"] = 3 * time
    return {"source": source, "model": model, "per_box_step": rates, "self_test": "passed"}


def traced(kernel, time, boxes):
    rates = counts(time, boxes, "simulated")["per_box_step"]
    misses = {event: rates[event] for event in ("l1d_misses", "l2_misses", "l3_misses")}
    own = "tree nodes" if "tree" in kernel else "sorted endpoints"
    shares = {"input boxes": 0.4, "candidates": 0.3, own: 0.25, "other": 0.05}
    touched = boxes * (60 + 12 * len(kernel))
    sizes = [4096 << doublings for doublings in range(18)]
    return {
        "source": "traced",
        "per_box_step": misses,
        "by_structure": {
            name: {"touched_bytes": int(share * touched), **{key: share * misses[key] for key in misses}}
            for name, share in shares.items()
        },
        "miss_curve": [{"cache_bytes": size, "misses": time / 5 * (size < touched)} for size in sizes],
    }


class Results:
    def __init__(self, cpu="Test CPU", pace=1.0, source="simulated"):
        self.pace, self.source, self.random = pace, source, random.Random(cpu)
        caches = [
            {"name": name, "bytes": kib << 10} for name, kib in (("l1d", 32), ("l2", 512), ("l3", 32768))
        ]
        context = {
            "cpu": cpu,
            "mhz_per_cpu": 3000,
            "compiler": "GCC 12",
            "machine": {"cores": 2, "caches": caches},
        }
        self.content = {
            "schema_version": 1,
            "context": context,
            "benchmarks": [],
            "runs": [],
            "measurements": [],
        }

    def noisy(self, time):
        return timing([self.pace * time * self.random.uniform(0.985, 1.015) for _ in range(9)])

    def add_run(self, workload, boxes, kernels, threads=1, order="given"):
        conditions = {
            "workload": workload,
            "workload_hash": workload.encode().hex(),
            "boxes": boxes,
            "steps": 1000,
            "threads": threads,
            "cache": "warm",
            "order": order,
        }
        run = f"run{len(self.content['runs'])}"
        self.content["runs"].append(
            {
                **conditions,
                "id": run,
                "dimension": 2,
                "pairs_per_box": 2.5,
                "changes_per_box_step": 0.001,
                "floor": self.noisy(1.1),
            }
        )
        for name, time in kernels.items():
            row = self.measurement(name, time * (boxes / 1000) ** 0.05 / threads**0.7, boxes)
            self.content["measurements"].append({**conditions, "run": run, **row})
        return self

    def measurement(self, name, time, boxes):
        kernel, _, variant = name.partition(":")
        share = 0.85 if kernel.endswith("sweep") else 0.25
        update, contacts = self.noisy(share * time), self.noisy((1 - share) * time)
        total = timing([a + b for a, b in zip(update["samples"], contacts["samples"])])
        models = [counts(time, boxes, "simulated", model) for model in MODELS if name == "paper-quadtree"]
        if name in ("fast", "verlet", "sweep", "quadtree", "paper-sweep", "paper-quadtree"):
            models.append(traced(kernel, time, boxes))
        return {
            "kernel": kernel,
            "variant": variant or "inline",
            "verified": True,
            "ns_per_box_step": total,
            "peer": kernel.startswith(("box2d", "bullet", "cgal")),
            "code_bytes": 20000,
            "phases": {"update": update, "contacts": contacts, "boxes": self.noisy(8)},
            "working_set_bytes": boxes * (100 + 25 * len(kernel)),
            "statistics": {"depth": 9, "nodes": 87381, "update_operations": 4, "contact_operations": time},
            "counters": [counts(time, boxes, self.source), *models],
        }

    def add_snapshot(self, bodies, frames):
        side = math.isqrt(bodies)
        places = [(x, y) for x in range(side) for y in range(side)]
        shape = [
            [0.45 * math.cos(corner * math.tau / 9), 0.4 * math.sin(corner * math.tau / 9)]
            for corner in range(9)
        ]
        self.content["snapshot"] = {
            "workload": "drum:1000",
            "shapes": [shape] * len(places),
            "walls": side,
            "frames": [
                {
                    "frame": 40 * frame,
                    "poses": [[x + frame * y / 400, y, frame / 9] for x, y in places],
                    "cells": [[x - 0.5, y - 0.5, x + 0.5, y + 0.5] for x, y in places],
                }
                for frame in range(frames)
            ],
        }
        return self

    def add_experiments(self):
        phases = {"initialisation": 10, "update": 30, "contacts": 20}
        function = {
            "name": "climb",
            "file": "kernels/a.hpp",
            "line": 7,
            "phase": "update",
            "complexity": 4,
            "shared": False,
        }
        races = [
            {
                "workload": f"drum:{boxes}",
                "workload_hash": "0",
                "boxes": boxes,
                "steps": 100,
                "interpreted": self.noisy(400),
                "compiled": self.noisy(20),
                "speed_up": {"median": 20, "low": 19, "high": 21},
            }
            for boxes in DRUMS[:4]
        ]
        self.content["experiments"] = {
            "complexity": {
                "tool": "pmccabe",
                "kernels": [
                    {"kernel": kernel, "as_written": phases, "inlined": phases, "functions": [function]}
                    for kernel in ("sweep", "quadtree", "paper-sweep", "paper-quadtree")
                ],
            },
            "compiled": {"interpreter": "GNU Octave", "races": races},
        }
        return self

    def write(self, path):
        path.write_text(json.dumps(self.content))
        return path


def full_results(cpu="Test CPU", pace=1.0, source="simulated", workloads=OTHERS, bodies=1000):
    results = Results(cpu, pace, source).add_snapshot(bodies, 24).add_experiments()
    for boxes in DRUMS:
        results.add_run(f"drum:{boxes}", boxes, {**FIELD, **VARIANTS})
    for workload in workloads:
        results.add_run(workload, int(workload.split(":")[1].split(",")[0]), FIELD)
    for order, cost in (("hilbert", 0.8), ("random", 1.5)):
        results.add_run("drum:12651", 12651, {"fast": 3 * cost, "quadtree": 14 * cost}, order=order)
    return results.add_run("drum:12651", 12651, {"quadtree": 14, "sweep": 18}, threads=2)


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    for number in range(10):
        source = "papi" if number % 2 else "simulated"
        full_results(f"Test CPU {number}", 0.88**number, source).write(Path(sys.argv[1]) / f"{number}.json")
