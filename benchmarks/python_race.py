#!/usr/bin/env python3
"""Races the Python module against SciPy's cKDTree.query_pairs, on consecutive steps of a drum of spheres.

It simulates the drum itself, and exits with 1 if the contacts differ or the module is under 20 times as fast.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from scipy.spatial import cKDTree

import drumbench

Doubles = NDArray[np.float64]
TARGET = 20
SETTLING_STEPS, ROUNDS, STEPS_PER_ROUND = 2500, 10, 50
# In SI units. The drum turns about z, at a Froude number of 0.09.
DRUM_RADIUS, DRUM_LENGTH, SPIN = 0.18, 0.17, 2.2
STIFFNESS, DAMPING, MASS, FRICTION = 2e3, 0.5, 9e-4, 0.6


def contact_forces(overlap: Doubles, normal: Doubles, velocity: Doubles) -> Doubles:
    """A damped spring along the normal, and across it a viscous friction up to Coulomb's limit."""
    approach = np.einsum("ij,ij->i", velocity, normal)
    push = np.maximum(STIFFNESS * overlap - DAMPING * approach, 0)
    slip = velocity - approach[:, None] * normal
    drag = np.minimum(DAMPING, FRICTION * push / (np.sqrt(np.einsum("ij,ij->i", slip, slip)) + 1e-12))
    return push[:, None] * normal - drag[:, None] * slip


def drum() -> Iterator[tuple[Doubles, Doubles]]:
    """The centres and radii at each step, from when the bed has settled."""
    random = np.random.default_rng(1)
    across = np.arange(-DRUM_RADIUS, DRUM_RADIUS, 0.01)
    x = np.reshape(np.meshgrid(across, across, np.arange(0.005, DRUM_LENGTH, 0.01)), (3, -1)).T
    x = x[(np.hypot(x[:, 0], x[:, 1]) < DRUM_RADIUS - 0.006) & (x[:, 1] < 0.6 * x[:, 0] + 0.04)]
    x = np.ascontiguousarray(x + random.uniform(-4e-4, 4e-4, x.shape))
    radii = random.uniform(0.0038, 0.00495, len(x))
    v = np.zeros_like(x)
    search = drumbench.NeighbourSearch()
    for step in range(SETTLING_STEPS + (ROUNDS + 1) * STEPS_PER_ROUND):
        search.step_spheres(x, radii)
        a, b = search.pairs.T
        apart = x.take(b, 0) - x.take(a, 0)
        distance = np.sqrt(np.einsum("ij,ij->i", apart, apart))
        forces = contact_forces(radii[a] + radii[b] - distance, apart / distance[:, None],
                                v.take(b, 0) - v.take(a, 0))
        total = np.stack([np.bincount(b, f, len(x)) - np.bincount(a, f, len(x)) for f in forces.T], axis=1)
        total = total + [0, -9.81 * MASS, 0]

        reach = np.sqrt(x[:, 0] ** 2 + x[:, 1] ** 2)
        rim = reach + radii > DRUM_RADIUS
        wall_velocity = np.cross([0, 0, SPIN], x[rim])
        total[rim] += contact_forces((reach + radii)[rim] - DRUM_RADIUS,
                                     x[rim] * [-1, -1, 0] / reach[rim, None], v[rim] - wall_velocity)
        total[:, 2] += STIFFNESS * (np.clip(x[:, 2], radii, DRUM_LENGTH - radii) - x[:, 2])

        # A contact lasts 1.5 ms. The bed settles in long steps, and is raced at 30 steps to a contact.
        dt = 2e-4 if step < SETTLING_STEPS else 5e-5
        v += total * (dt / MASS)
        x += v * dt
        if step >= SETTLING_STEPS:
            yield x, radii


def time_step(search: drumbench.NeighbourSearch, centres: Doubles, radii: Doubles) -> tuple[float, float]:
    """The seconds of cKDTree and of the module. The tree's pairs are cut down to contacts off the clock."""
    cutoff = 2 * radii.max()
    start = time.perf_counter()
    search.step_spheres(centres, radii)
    ours = search.pairs
    middle = time.perf_counter()
    tree = cKDTree(centres, balanced_tree=False, compact_nodes=False)
    theirs = tree.query_pairs(cutoff, output_type="ndarray")
    end = time.perf_counter()

    a, b = theirs.T
    theirs = theirs[((centres[a] - centres[b]) ** 2).sum(1) <= (radii[a] + radii[b]) ** 2]
    if not np.array_equal(np.sort(ours @ [len(radii), 1]), np.sort(theirs @ [len(radii), 1])):
        sys.exit("error: the two sides found different contacts")
    return end - middle, middle - start


def main() -> int:
    print("Settling the drum", file=sys.stderr)
    search = drumbench.NeighbourSearch()
    seconds = []
    for centres, radii in drum():
        seconds.append(time_step(search, centres, radii))
    # The first round builds the search. Means count the rare steps in which it rebuilds.
    theirs, ours = 1e9 / len(radii) * np.reshape(seconds, (ROUNDS + 1, STEPS_PER_ROUND, 2))[1:].mean(1).T
    ratio = theirs.mean() / ours.mean()
    width = stats.t.ppf(0.975, ROUNDS - 1)

    print(f"{len(radii)} spheres, {len(search.pairs)} contacts: ns per sphere and step, with 95% intervals")
    for name, times in ("cKDTree and query_pairs", theirs), ("step_spheres and pairs", ours):
        print(f"  {name:25}{times.mean():8.1f} ± {width * stats.sem(times):.1f}")
    error = width * stats.sem(theirs - ratio * ours) / ours.mean()
    print(f"cKDTree over ours: {ratio:.1f} ± {error:.1f} (target {TARGET})")
    return 0 if ratio >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
