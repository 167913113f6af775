#!/usr/bin/env python3
"""Rewrites what README.md and docs/results.md say of the reference result: figures, tables and pictures.

The pages carry no markers. A table is found by its first heading, a claim by its id, and a figure by the
words around it, so whoever rewords such a sentence changes its pattern here too.
"""

from __future__ import annotations

import argparse
import csv
import difflib
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, Dict, Iterable, Sequence

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = ROOT / "results" / "reference" / "epyc-zen3-vm.json"
IMAGES = ("headline", "scaling", "miss-curves", "structures-l2", "best-and-worst")
DRUM = "drum:12651"
MILLION = "drums:1000000"
LIBRARIES = {"box2d": "Box2D", "bullet": "Bullet", "cgal": "CGAL", "jolt": "Jolt"}
# In a pattern, # is a figure with or without its interval, and @ is any words within a paragraph.
HOLES = {"#": r"(\d(?:[\d,.]*\d)?%?(?:\s\[[^]]*\])?)", "@": r"((?:(?!\n\n)[^|])+?)", " ": r"\s+"}

# The cell of each claim after its verdict. A hole holds words of a figure's name in claims.json, and ±
# keeps the interval.
CLAIM_CELLS = {
    "linear": "Slope {sweep's operations} for the sweep, and {quadtree's operations±} for the tree",
    "tree-size": "",
    "gas": "The lead is {lead in operations} times that on a drum",
    "static": "The lead is {lead in operations} times that on a drum",
    "three-d": "The lead is {lead in operations} times that in 2D",
    "sph": "The sweep and the tree make {sweep's operations} and {quadtree's operations} times the "
           "operations of `cells` or `verlet`, and take {sweep's time} and {quadtree's time} times as long",
    "dispersion": "From a size ratio of 2 to 100, operations change {its own operations} times",
    "pruned-tree": "Nodes per search grow with exponent {quadtree's nodes per search±}, and in our pruned "
                   "tree with {pruned-tree's nodes per search}",
    "tree-faster": "{total time over±}",
    "update-tenth": "{update time over±} in time, and {nodes visited} in nodes visited over exchanges",
    "contacts-share": "A share of {share of}",
    "inlining": "It gains {without inlining±} times up to 2522 boxes, and {the same on±} from 10,014",
    "o3": "It gains {at -O2±} times",
    "complexity": "The tree's is {inlined complexity} times the sweep's",
    "cache-bump": "Time is {time at 5,058±} times the fit, operations {operations there}, and misses per "
                  "operation at most {misses per operation}",
    "parallel": "{contact list on 2 threads±} times as fast on two threads, at a million boxes",
    "compiled": "{at 1,000 boxes} times at 1000 boxes and {at 10,014 boxes} at 10,014, against Octave, "
                "which has no just-in-time compiler",
}

Row = Dict[str, str]


def number(value: float | str) -> str:
    """Three digits. An empty field stays empty."""
    if value == "":
        return ""
    rounded = float(f"{float(value):.3g}")
    return f"{float(value):.{0 if rounded >= 100 else 1 if rounded >= 10 else 2}f}"


def interval(median: float | str, low: float | str, high: float | str) -> str:
    return f"{number(median)} [{number(low)}, {number(high)}]" if low != "" else number(median)


def estimate(row: Row, column: str) -> str:
    return interval(row[column], row[f"{column}, low"], row[f"{column}, high"])


def code(name: str) -> str:
    """Conditions such as ", 2 threads" stay outside the quotes."""
    first, comma, conditions = name.partition(", ")
    return f"`{first}`{comma}{conditions}" if name else ""


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def is_plain(row: Row) -> bool:
    """One thread, a warm cache and the given order."""
    return ", " not in row["Workload"]


class Report:
    """A result file, and what `drumbench report` made of it."""

    def __init__(self, result: Path, folder: Path) -> None:
        self.folder = folder
        self.measurements = json.loads(result.read_text(encoding="utf-8"))["measurements"]
        claims = json.loads((folder / "claims.json").read_text(encoding="utf-8"))
        self.claims = {claim["id"]: claim for claim in claims}

    def rows(self, table: str, **wanted: str) -> list[Row]:
        with open(self.folder / "tables" / f"{table}.csv", encoding="utf-8-sig", newline="") as file:
            return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]

    def time(self, workload: str, kernel: str) -> str:
        return number(self.rows("field", Workload=workload)[0][kernel]) or "not raced"

    def race(self, name: str) -> dict[str, Any]:
        """Each kernel's inline measurement in the race that the report's tables call so."""
        def name_of(row: Any) -> str:
            unusual = [(f"{row['threads']} threads", row["threads"] > 1),
                       ("cold cache", row["cache"] == "cold"),
                       (f"{row['order']} order", row["order"] != "given")]
            return ", ".join([row["workload"], *(words for words, holds in unusual if holds)])

        return {row["kernel"]: row for row in self.measurements
                if name_of(row) == name and row["variant"] == "inline" and row["copy"] == 1}

    def figure(self, claim: str, side: str, hole: str) -> str:
        words = hole.rstrip("±")
        judged = self.claims[claim]["tuned"] if side == "tuned" else self.claims[claim]
        found = [part.rpartition(": ")[2] for part in judged["measured"].split("; ") if words in part]
        median, *bounds = re.findall(r"-?\d[\d.]*", found[0].replace(",", ""))
        text = interval(median, *bounds) if bounds and hole.endswith("±") else number(median)
        return text.replace("-", "−")

    def standings(self) -> list[tuple[float, str, str, str]]:
        """`fast`'s time over the best other kernel's, the race, that kernel and the ratio as text."""
        cases = []
        for row in self.rows("winners"):
            if row["Fastest"] == "fast":
                ratio = [1 / float(row[column]) for column in ("Lead", "Lead, high", "Lead, low")]
                other = row["Runner-up"]
            else:
                behind = self.race(row["Workload"])["fast"]["ratio_to_fastest"]
                ratio = [behind[key] for key in ("median", "low", "high")]
                other = row["Fastest"]
            cases.append((ratio[0], row["Workload"], other, interval(*ratio)))
        return sorted(cases)


class Page:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = self.before = path.read_text(encoding="utf-8")
        self.lost: list[str] = []

    def replace(self, expression: str, values: Sequence[object], name: str) -> None:
        found = list(re.finditer(expression, self.text))
        if len(found) != 1:
            self.lost.append(f"{self.path.name} has '{name}' {len(found)} times, and not once")
            return
        for group in range(len(values), 0, -1):
            start, end = found[0].span(group)
            self.text = self.text[:start] + str(values[group - 1]) + self.text[end:]

    def fill(self, pattern: str, *values: object) -> None:
        self.replace("".join(HOLES.get(each, re.escape(each)) for each in pattern), values, pattern)

    def table(self, heading: str, rows: Iterable[Sequence[str]]) -> None:
        body = "".join(f"| {' | '.join(row)} |\n".replace("  ", " ") for row in rows)
        self.replace(re.escape(heading) + r".*\n\|[-:|]+\n((?:\|.*\n)+)", [body], heading)


def node_misses(report: Report, workload: str, *names: str) -> str:
    """These structures' share of the published tree's L2 misses."""
    rows = report.rows("structures", Workload=workload, Kernel="paper-quadtree")
    own = sum(float(row["L2 misses"]) for row in rows if any(name in row["Structure"] for name in names))
    return f"{own / sum(float(row['L2 misses']) for row in rows):.0%}"


def write_readme(page: Page, report: Report) -> None:
    peers = [name for name, row in report.race(DRUM).items() if row["peer"]]
    libraries = [title for prefix, title in LIBRARIES.items() if any(p.startswith(prefix) for p in peers)]
    page.fill("and into those of @. It checks", listed(libraries))

    def sides(claim: str, hole: str) -> list[str]:
        return [report.figure(claim, side, hole) for side in ("published", "tuned")]

    page.fill("sort-and-sweep's | 0.9 | # | # |", *sides("tree-faster", "total time over"))
    page.fill("update alone | 0.1 | # | # |", *sides("update-tenth", "update time over"))
    page.fill("time | 80% | # | # |", *(f"{float(each):.0%}" for each in sides("contacts-share", "share of")))
    page.fill("per box and step | | # | # |", report.time(DRUM, "paper-sweep"), report.time(DRUM, "sweep"))
    page.fill("The tree at 12,651 boxes | | # | # |", report.time(DRUM, "paper-quadtree"),
              report.time(DRUM, "quadtree"))

    def kind_of(claim: Any) -> str:
        if claim["kernels"] != "published":
            return "ours"
        is_matlabs = claim["verdict"] == "contradicted" and claim["scope"] == "implementation"
        return "MATLAB's" if is_matlabs else str(claim["verdict"])

    tally = Counter(map(kind_of, report.claims.values()))
    page.fill("in C++: #. Not carried over from MATLAB: #. Inconclusive: #. Contradicted: #. Another # can "
              "be judged on our kernels only, and # need",
              *(tally[kind] for kind in ("confirmed", "MATLAB's", "inconclusive", "contradicted", "ours",
                                         "not measured")))
    page.fill("takes # of sort-and-sweep's time in a 3D gas of 10,000 boxes, and # on",
              *(number(report.rows("published-and-tuned", Workload=name)[0]["Tree / sweep, tuned"])
                for name in ("gas3d:10000", "drums:100000")))
    [win] = report.rows("winners", Workload=DRUM)
    page.fill("The fastest kernel at 12,651 boxes is @, at # ns per box and step. The strongest library, @, "
              "takes # times as long, and the runner-up, @, # times.",
              code(win["Fastest"]), number(win["ns per box per step"]), code(win["Best peer"]),
              number(win["Lead over that peer"]), code(win["Runner-up"]), number(win["Lead"]))
    cases = report.standings()
    page.fill("wins # of # races. At best it takes # times as long as the best other kernel, on @. At worst "
              "it takes # times as long, on @.\n",
              sum(case[0] < 1 for case in cases), len(cases), number(cases[0][0]), code(cases[0][1]),
              number(cases[-1][0]), code(cases[-1][1]))
    page.fill("They cause # of the published tree's L2 misses, and its lists of candidates #.",
              node_misses(report, DRUM, "tree nodes"), node_misses(report, DRUM, "candidates"))


def write_claims(page: Page, report: Report) -> None:
    def cell(name: str, side: str) -> str:
        judged = report.claims[name]["tuned"] if side == "tuned" else report.claims[name]
        verdict = judged["wording"][0].upper() + judged["wording"][1:].replace(" for ours", "")
        figures = re.sub(r"\{(.*?)\}", lambda hole: report.figure(name, side, hole[1]), CLAIM_CELLS[name])
        return f"{f'{verdict}.' if side == 'tuned' else f'**{verdict}.**'} {figures}".strip()

    for name in CLAIM_CELLS:
        row = rf"\| `{name}` \|[^|]*\| "
        if report.claims[name]["kernels"] == "published":
            page.replace(row + r"([^|]*) \| ([^|]*) \|", [cell(name, "published"), cell(name, "tuned")], name)
        else:
            page.replace(row + r"[^|]* \| ([^|]*) \|", [cell(name, "tuned")], name)


def write_races(page: Page, report: Report) -> None:
    def side(row: Row, prefix: str, name: str) -> list[str]:
        ratio = estimate(row, f"Tree / sweep, {name}")
        wins = float(row[f"Tree / sweep, {name}, high"] or 1) < 1
        return [number(row[f"{prefix}sweep"]), number(row[f"{prefix}quadtree"]),
                f"**{ratio}**" if wins else ratio]

    page.table("| Workload | `paper-sweep` |",
               ([code(row["Workload"]), *side(row, "paper-", "published"), *side(row, "", "tuned")]
                for row in filter(is_plain, report.rows("published-and-tuned"))))
    page.table("| Workload | Fastest |",
               ([code(row["Workload"]), code(row["Fastest"]), number(row["ns per box per step"]),
                 code(row["Runner-up"]), estimate(row, "Lead"), code(row["Best peer"]) or "not raced",
                 estimate(row, "Lead over that peer")] for row in filter(is_plain, report.rows("winners"))))
    cases = report.standings()
    ranks = {"Best": 0, "Median": len(cases) // 2, "Third worst": -3, "Second worst": -2, "Worst": -1}
    page.table("| Case | Race |", ([rank, code(race), report.time(race, "fast"), code(other), ratio,
                                    bytes_per_box(report.race(race)["fast"])]
                                   for rank, place in ranks.items()
                                   for _, race, other, ratio in [cases[place]]))


def bytes_per_box(measurement: Any) -> str:
    return f"{measurement['bytes'] / measurement['boxes']:.0f}"


def write_caches(page: Page, report: Report) -> None:
    times = {row["Kernel"]: row["Total (ns)"] for row in report.rows("measurements", Workload=DRUM)}
    page.table("| Kernel | Time |",
               ([code(row["Kernel"]), number(times[row["Kernel"]]),
                 *(number(row[count]) for count in ("Instructions", "L1 data misses", "L2 misses"))]
                for row in report.rows("counts", Workload=DRUM, Source="simulated", **{"Caches of": "host"})))
    [nodes] = report.rows("cache-argument", Boxes="12651")
    page.fill("the nodes cause # of the L2 misses at 12,651 boxes, and # at 5058.",
              node_misses(report, DRUM, "tree nodes"), node_misses(report, "drum:5058", "tree nodes"))
    page.fill("A step touches # KiB", number(nodes["Touched in nodes (KiB)"]))
    sizes = (report.rows("outgrown-caches", Kernel=kernel, Cache="L2")[0]["Outgrown at (boxes)"]
             for kernel in ("paper-quadtree", "quadtree", "sweep", "fast"))
    page.fill("about # boxes with `paper-quadtree`, # with `quadtree`, # with `sweep` and # with `fast`",
              *(f"{round(float(size), -2):.0f}" for size in sizes))


def write_sizes(page: Page, report: Report) -> None:
    page.table("| Kernel | 100,000 |",
               ([code(kernel), report.time("drums:100000", kernel), report.time(MILLION, kernel),
                 bytes_per_box(report.race(MILLION)[kernel]), report.time(f"{MILLION}, 2 threads", kernel),
                 report.time(f"{MILLION}, random order", kernel)]
                for kernel in ("fast", "verlet", "quadtree")))

    def span(**wanted: str) -> list[str]:
        ratios = [float(row["Over the given order"]) for row in report.rows("orders", **wanted)]
        return [number(min(ratios)), number(max(ratios))]

    page.fill("take # to # times as long in a random order", *span(Workload=DRUM, Order="random"))
    page.fill("take # to # times as long in a Hilbert order", *span(Order="hilbert"))


def refreshed(report: Report, root: Path = ROOT) -> list[Page]:
    readme, results = Page(root / "README.md"), Page(root / "docs" / "results.md")
    for page, write in [(readme, write_readme), (results, write_claims), (results, write_races),
                        (results, write_caches), (results, write_sizes)]:
        try:
            write(page, report)
        except (LookupError, ValueError) as error:
            page.lost.append(f"{write.__name__} stopped, as the result lacks a figure: {error!r}")
    return [readme, results]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("result", nargs="?", type=Path, help="a full suite's result, to become the reference")
    parser.add_argument("--check", action="store_true", help="change nothing, and exit 1 if a page differs")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "drumbench")
    options = parser.parse_args()
    result = options.result or REFERENCE
    with tempfile.TemporaryDirectory() as folder:
        command = [options.program, "report", result, "--out", folder]
        if subprocess.run(command, stdout=subprocess.DEVNULL).returncode != 0:
            return 2
        pages = refreshed(Report(result, Path(folder)))
        problems = [problem for page in pages for problem in page.lost]
        if options.check:
            problems += [line for page in pages for line in difflib.unified_diff(
                page.before.splitlines(), page.text.splitlines(), page.path.name, n=0, lineterm="")]
        else:
            REFERENCE.write_bytes(result.read_bytes())
            for page in pages:
                page.path.write_text(page.text, encoding="utf-8")
            for image in IMAGES:
                shutil.copy(Path(folder, "figures", f"{image}.png"), ROOT / "docs" / "images")
    sys.stderr.writelines(f"{problem}\n" for problem in problems)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
