"""How travellers choose a destination: kernels, attractors, roads and quarantine."""

from typing import Literal

import numpy as np
from pydantic import Field

from nipacast.arrays import Floats, Ints
from nipacast.lab.places.geography import Places
from nipacast.lab.places.routes import Routes
from nipacast.lab.settings import Settings


class Travel(Settings):
    """A destination's weight is its attraction times the kernel of its distance d."""

    share: float = Field(default=0.05, ge=0, lt=1)
    """The chance that a person travels on a day."""
    kernel: Literal["exponential", "power"] = "exponential"
    """exp(−d / scale), or (1 + d / scale) ^ −exponent."""
    scale: float = Field(default=1.0, gt=0)
    """The kernel's unit of distance; in km, if places have longitudes and latitudes."""
    exponent: float = Field(default=3.0, ge=0)
    """How fast the power law falls."""

    def _routes(self, places: Places) -> Routes:
        def weigh(origins: Ints) -> Floats:
            distances = places.distances(origins) / self.scale
            falls = (
                distances if self.kernel == "exponential" else self.exponent * np.log1p(distances)
            )
            falls[np.arange(len(origins)), origins] = np.inf
            return np.asarray(places.attraction * np.exp(falls.min(axis=1, keepdims=True) - falls))

        return Routes.of(len(places), np.arange(len(places))[None], weigh)
