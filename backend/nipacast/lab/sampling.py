"""Sampling error, and the tolerances that follow from it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from nipacast.arrays import Floats
from nipacast.lab.seeds import Seed

_RESAMPLES = 400
_FALSE_ALARM = 0.01
_TAIL_SHARE = 0.05


class Estimate(NamedTuple):
    value: float
    standard_error: float


def bootstrap(statistic: Callable[..., Floats], *samples: ArrayLike) -> Estimate:
    """A statistic of the samples' means over trials, and its error from resampling trials.

    Each sample has one row a trial. `statistic` gets their means with one row a resample.
    """
    arrays = [np.asarray(sample, dtype=float) for sample in samples]
    trials = len(arrays[0])
    weights = Seed(0).rng().multinomial(trials, np.full(trials, 1 / trials), 1 + _RESAMPLES)
    weights[0] = 1
    values = statistic(*(weights @ array / trials for array in arrays))
    return Estimate(float(values[0]), float(values[1:].std() * math.sqrt(trials / (trials - 1))))


@dataclass(frozen=True)
class Tolerance:
    """How far apart two correct runs of a study may be. It knows no published value.

    Such runs differ by more than this in any of `rows` figures about once in a hundred.
    """

    rows: int
    trials: int
    effort: float
    """The size of our sample, as a share of the published one's."""

    def of_error(self, standard_error: float) -> float:
        """For a figure of ours alone: Student's t, with Bonferroni's correction."""
        return -float(stdtrit(self.trials - 1, _FALSE_ALARM / self.rows / 2)) * standard_error

    def of_difference(self, standard_error: float) -> float:
        """For our figure less the published one, which has sampling error too."""
        return self.of_error(standard_error * math.sqrt(1 + self.effort))

    def of_maximum(self, sample: ArrayLike) -> float:
        """For the largest of a sample, which resampling cannot judge.

        With an exponential tail of scale s, the difference of two maxima is logistic with
        scale s, about a centre that the smaller sample shifts by s · ln(effort).
        """
        ordered = np.sort(sample)
        tail = ordered[-1 - max(1, round(_TAIL_SHARE * len(ordered))) :]
        scale = float(np.mean(tail[1:] - tail[0]))
        return scale * (math.log(2 * self.rows / _FALSE_ALARM) + abs(math.log(self.effort)))
