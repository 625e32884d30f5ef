"""Places: their names, positions and populations, and the distances between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from nipacast.arrays import Floats, Ints

_EARTH_RADIUS = 6371.0  # km


@dataclass(frozen=True, eq=False)
class Places:
    """Arrays have one row a place.

    Attributes:
        position: Rows (x, y), or (longitude, latitude) if `on_globe`; distances are then in km.
        attraction: The weight of each place as a destination.
        regions: The region that reports each place's cases.
    """

    names: tuple[str, ...]
    position: Floats
    population: Ints
    attraction: Floats
    regions: tuple[str, ...]
    on_globe: bool = False

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def points(self) -> Floats:
        """Positions in a space where the nearest place is nearest in a straight line."""
        if not self.on_globe:
            return self.position
        longitude, latitude = np.radians(self.position).T
        ring = np.cos(latitude)
        unit = [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
        return np.asarray(_EARTH_RADIUS * np.column_stack(unit))

    @cached_property
    def on_paper(self) -> Floats:
        """Positions to draw: on the globe, km east and north of the middle."""
        if not self.on_globe:
            return self.position
        x, y, _ = self.points.mean(axis=0)
        longitude, latitude = np.radians(self.position).T
        east = (longitude - np.arctan2(y, x) + np.pi) % (2 * np.pi) - np.pi
        flat = [east * np.cos(latitude.mean()), latitude - latitude.mean()]
        return np.asarray(_EARTH_RADIUS * np.column_stack(flat))

    @property
    def middle(self) -> int:
        """The inhabited place nearest to the mean position."""
        distance = np.linalg.norm(self.points - self.points.mean(axis=0), axis=1)
        return int(np.argmin(np.where(self.population > 0, distance, np.inf)))

    def distances(self, origins: Ints) -> Floats:
        """From each of `origins` to every place, as the crow flies."""
        return self._over_ground(cdist(self.points[origins], self.points))

    def between(self, a: Ints, b: Ints) -> Floats:
        """From each of `a` to its counterpart in `b`."""
        return self._over_ground(np.linalg.norm(self.points[a] - self.points[b], axis=-1))

    def nearest(self, count: int) -> Ints:
        """For each place, the `count` that are nearest, itself included."""
        ranks = np.arange(1, min(count, len(self)) + 1)
        return np.asarray(KDTree(self.points).query(self.points, ranks)[1])

    def _over_ground(self, straight: Floats) -> Floats:
        if not self.on_globe:
            return straight
        return 2 * _EARTH_RADIUS * np.arcsin(np.minimum(straight / (2 * _EARTH_RADIUS), 1))
