"""Finds the pairs of points that are close together, in time linear in their number."""

import numpy as np
from numpy.typing import NDArray

from nipacast.arrays import Floats, Ints, kernel
from nipacast.lab.contacts.network import Pairs


@kernel
def close_pairs(x: Floats, y: Floats, width: float, radius: float) -> Pairs:
    """The pairs less than `radius` apart, among points in the square [0, width]².

    Points are sorted into cells at least `radius` wide. A point's partners are then in two
    runs of that order: the rest of its cell with the next one, and the three cells above.
    """
    side = max(1, int(min(width / radius, 2 * np.sqrt(len(x)))))
    row = side + 2  # An empty margin saves every test for an edge.
    cell = np.empty(len(x), np.int64)
    for i in range(len(x)):
        column = min(int(x[i] * (side / width)), side - 1)
        cell[i] = min(int(y[i] * (side / width)), side - 1) * row + column + 1
    order, first = group_by(cell, row * (side + 1))

    xs, ys = np.empty(len(x)), np.empty(len(x))
    candidates = 0
    for p, i in enumerate(order):
        xs[p], ys[p] = x[i], y[i]
        c = cell[i]
        candidates += first[c + 2] - p - 1 + first[c + row + 2] - first[c + row - 1]

    pairs = np.empty((candidates, 2), np.int32)
    found = 0
    for p, i in enumerate(order):
        c = cell[i]
        beside = first[c + 2] - p - 1
        above = first[c + row + 2] - first[c + row - 1]
        # Mispredicted branches would take most of the time. So one loop covers both runs,
        # and it writes every candidate but moves on only after a close one.
        jump = first[c + row - 1] - first[c + 2]
        for k in range(beside + above):
            q = np.uint64(p + 1 + k + jump * (k >= beside))
            pairs[found, 0], pairs[found, 1] = min(i, order[q]), max(i, order[q])
            found += (xs[p] - xs[q]) ** 2 + (ys[p] - ys[q]) ** 2 < radius * radius
    return pairs[:found].copy()


@kernel
def group_by(keys: NDArray[np.integer], groups: int) -> tuple[Ints, Ints]:
    """A stable counting sort: `order[first[g] : first[g + 1]]` are the places of key g."""
    first = np.zeros(groups + 2, np.int64)
    for key in keys:
        first[key + 2] += 1
    for group in range(groups):
        first[group + 2] += first[group + 1]
    order = np.empty(len(keys), np.int64)
    for place, key in enumerate(keys):
        order[first[key + 1]] = place
        first[key + 1] += 1
    return order, first
