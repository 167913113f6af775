"""Discs fall on a rough floor. Friction springs, kept in the payloads, hold the heap up."""
import numpy as np

import drumbench

floor, grains, stiffness, damping, friction, dt = 120, 300, 2e4, 60.0, 0.5, 1e-3
row, column = np.divmod(np.arange(grains), 15)
lattice = np.c_[1.6 * (column - 7 + row % 2 / 2), row + 1]
x = np.vstack([np.c_[np.arange(floor) - floor / 2, np.zeros(floor)], lattice])
radii = np.random.default_rng(1).uniform(0.4, 0.5, len(x))
v = np.zeros_like(x)
search = drumbench.NeighbourSearch("fast", dimension=2, payload=1)

for step in range(8000):
    search.step_spheres(x, radii)
    a, b = search.pairs.T
    distance = np.hypot(*(x[b] - x[a]).T)
    normal = (x[b] - x[a]) / distance[:, None]
    tangent, slip = normal[:, ::-1] * [-1, 1], v[b] - v[a]
    push = np.maximum(stiffness * (radii[a] + radii[b] - distance) - damping * (slip * normal).sum(1), 0)
    spring = search.payloads[:, 0]  # Zero when a contact begins, and then kept.
    spring -= stiffness * (slip * tangent).sum(1) * dt
    np.clip(spring, -friction * push, friction * push, out=spring)
    force = push[:, None] * normal + spring[:, None] * tangent
    total = np.stack([np.bincount(b, f, len(x)) - np.bincount(a, f, len(x)) for f in force.T], axis=1)
    v[floor:] += (total[floor:] + [0, -9.81]) * dt
    x += v * dt

print(f"{len(search.pairs)} contacts, a heap {x[:, 1].max():.1f} high and {np.ptp(x[floor:, 0]):.1f} wide")
