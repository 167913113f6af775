"""Exact neighbour searches for particle simulations.

Make one search, and step it once per time step:

>>> search = NeighbourSearch("fast", dimension=2)
>>> search.step_spheres([[0, 0], [2, 0], [9, 9]], [1, 1, 1])
>>> search.pairs.tolist()
[[0, 1]]
"""

from __future__ import annotations

import operator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

__all__ = ["NeighbourSearch", "available_kernels"]


def available_kernels() -> list[str]:
    """The names that NeighbourSearch accepts. All give the same pairs in the same order."""
    return _core.kernel_names()


class NeighbourSearch:
    """Finds the boxes that overlap or the spheres that touch, step after step.

    Keep one search for the whole run: it holds the payloads, and it is quick because it reuses the last
    step's work. A body must keep its row from step to step.

    The arrays that it returns stay valid for as long as you hold them, and later steps do not change them.
    A step releases the GIL. Calls from several threads to one search take turns.

    Args:
        kernel: One of available_kernels().
        dimension: 1, 2 or 3.
        payload: How many numbers to keep for each pair, such as 3 for a friction spring.
        margin: Bodies with a gap of up to this length are a pair too.
        threads: The most threads that a step may use. The result does not depend on it.
        skin: For "verlet", the skin as a fraction of the median box size. 0 asks for its default.
    """

    def __init__(self, kernel: str = "fast", dimension: int = 3, payload: int = 0, margin: float = 0.0, *,
                 threads: int = 1, skin: float = 0.0) -> None:
        dimension, payload, threads = map(operator.index, (dimension, payload, threads))
        if payload < 0:
            raise ValueError(f"payload must not be negative, and is {payload}")
        if threads < 1:
            raise ValueError(f"threads must be at least 1, and is {threads}")
        self._search = _core.Search(kernel, dimension, payload, float(margin), threads, float(skin))
        self._dimension = dimension

    def step(self, boxes: ArrayLike, *, cell: ArrayLike | None = None, periodic: ArrayLike | None = None,
             present: ArrayLike | None = None) -> None:
        """Takes one time step's boxes. Touching counts as overlapping.

        A contiguous array of float64 is read in place, and must not change during the call. Anything else is
        converted first.

        Args:
            boxes: Of shape (n, 2 * dimension): each box's minima, then its maxima.
            cell: This step's periodic cell, of shape (dimension, dimension), with an edge vector per row.
            periodic: Which of the cell's edges are periodic. By default, all.
            present: n booleans. A row that is False is ignored. A row that passes to another body must be
                absent for one step, or that body inherits the payloads.

        Raises:
            ValueError: An argument has a wrong shape, the cell is flat, or a box has a NaN, an infinity or a
                minimum above its maximum. The message names the box. The search is unchanged.
        """
        rows = _rows(boxes, "boxes", 2 * self._dimension)
        if present is not None:
            rows = np.where(_flags(present, "present", len(rows))[:, None], rows, _core.VACANT)
        self._search.step(np.ascontiguousarray(rows), *self._cell(cell, periodic))

    def step_spheres(self, centres: ArrayLike, radii: ArrayLike, *, cell: ArrayLike | None = None,
                     periodic: ArrayLike | None = None, present: ArrayLike | None = None) -> None:
        """Takes one time step's spheres, or discs in 2D.

        Two are a pair if the distance of their centres is at most the sum of their radii plus the margin.
        Arrays of float64 are read in place, also slices such as state[:, :3] and state[:, 3], and must not
        change during the call. Anything else is converted first.

        Args:
            centres: Of shape (n, dimension).
            radii: Of shape (n,), or one number for all.
            cell, periodic, present: As for step().

        Raises:
            ValueError: As for step(), and for a negative radius or a number beyond 1e150.
        """
        rows = _rows(centres, "centres", self._dimension)
        if rows.strides[1] != rows.itemsize or rows.strides[0] < self._dimension * rows.itemsize:
            rows = np.ascontiguousarray(rows)
        sizes = _doubles(radii, "radii")
        if sizes.ndim == 0:
            sizes = np.broadcast_to(sizes, len(rows))
        if sizes.shape != (len(rows),):
            raise ValueError(f"radii must have the shape ({len(rows)},) or be a number, not {sizes.shape}")
        if present is not None:
            sizes = np.where(_flags(present, "present", len(rows)), sizes, _core.VACANT)
        if sizes.strides[0] < 0:
            sizes = sizes.copy()
        self._search.step_spheres(rows, sizes, *self._cell(cell, periodic))

    @property
    def pairs(self) -> NDArray[np.int64]:
        """A row (a, b) with a < b for each pair, counted from 0. Read-only."""
        return self._search.pairs()

    @property
    def began(self) -> NDArray[np.int64]:
        """The pairs that began in the last step, sorted. They are the last rows of `pairs`. Read-only."""
        return self._search.began()

    @property
    def ended(self) -> NDArray[np.int64]:
        """The pairs that ended in the last step, sorted. Read-only."""
        return self._search.ended()

    @property
    def shifts(self) -> NDArray[np.float64]:
        """For each of `pairs`, what to add to b, to get the nearest of its images that touch a. Read-only."""
        return self._search.shifts()

    @property
    def payloads(self) -> NDArray[np.float64]:
        """A row of `payload` numbers for each of `pairs`: zero when the pair begins, then what you write.

        Write in place, and ask again after every step. An array from an earlier step keeps its values, but
        writing to it no longer reaches the search.
        """
        return self._search.payloads()

    @payloads.setter
    def payloads(self, values: ArrayLike) -> None:
        self._search.payloads()[...] = values

    @property
    def ended_payloads(self) -> NDArray[np.float64]:
        """The final payload of each of `ended`. Read-only."""
        return self._search.ended_payloads()

    def __reduce__(self) -> str:
        # A shallow copy would share the search with its original.
        raise TypeError("a NeighbourSearch cannot be copied or pickled")

    def _cell(self, cell: ArrayLike | None, periodic: ArrayLike | None) -> tuple[list[float], list[int]]:
        if cell is None:
            if periodic is not None:
                raise ValueError("periodic needs a cell")
            return [], []
        size = self._dimension
        edges = _doubles(cell, "cell")
        if edges.shape != (size, size):
            raise ValueError(f"cell must have the shape {size, size}, an edge per row, not {edges.shape}")
        flags = [1] * size if periodic is None else [int(flag) for flag in _flags(periodic, "periodic", size)]
        return edges.ravel().tolist(), flags


def _doubles(values: ArrayLike, name: str) -> NDArray[np.float64]:
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise ValueError(f"{name} must be real numbers, not {array.dtype}")
    # A field of a packed record array may lie at any byte.
    return array.astype(np.float64, copy=not array.flags.aligned)


def _rows(values: ArrayLike, name: str, columns: int) -> NDArray[np.float64]:
    array = _doubles(values, name)
    if array.shape == (0,):
        return array.reshape(0, columns)
    if array.ndim != 2 or array.shape[1] != columns:
        raise ValueError(f"{name} must have the shape (n, {columns}), not {array.shape}")
    return array


def _flags(values: ArrayLike, name: str, count: int) -> NDArray[np.bool_]:
    array = np.asarray(values)
    if array.shape != (count,) or not (array.dtype == bool or np.isin(array, (0, 1)).all()):
        raise ValueError(f"{name} must be {count} booleans")
    return array.astype(bool, copy=False)
