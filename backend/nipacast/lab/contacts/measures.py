"""What a temporal graph's links do: how many there are, how long they last, how many are new."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from nipacast.arrays import Floats, Ints, kernel
from nipacast.lab.contacts.network import Contacts, Pairs
from nipacast.lab.contacts.proximity import group_by


@dataclass(frozen=True, eq=False)
class Measures:
    """The measures of one temporal graph."""

    links: Ints
    """The number of links at each time."""
    added: Ints
    """The links that appear between each time and the next."""
    removed: Ints
    """The links that disappear between each time and the next."""
    unique: Ints
    """How many different pairs have met, up to and including each time."""
    _ages: Ints
    """For each k, how often a link had lasted k steps without a break."""
    _last_ages: Ints
    """The same at the last time alone. What became of those links is unknown."""
    _gaps: Ints
    """For each k, how often a link's pair had last met k steps before; at 0, never."""

    def retention(self, most: int = 20) -> Floats:
        """For K = 0 to `most`, the chance that a link lasts K more steps without a break.

        It is NaN where no link could be followed for K steps.
        """
        kept = np.array([self._ages[k:].sum() for k in range(most + 1)])
        followed = np.array([self.links[: -k or None].sum() for k in range(most + 1)])
        chance: Floats = kept / np.where(followed, followed, np.nan)
        return chance

    def to_frame(self) -> pd.DataFrame:
        """One row a time. `added` and `removed` are since the time before, so empty at 0."""
        changes = pd.DataFrame({"added": self.added, "removed": self.removed}, dtype="Int64")
        table = pd.DataFrame({"time": np.arange(len(self.links)), "links": self.links})
        return table.join(changes.set_axis(changes.index + 1)).assign(unique=self.unique)


def measure(contacts: Contacts) -> Measures:
    """Measure a temporal graph, in time linear in its size."""
    links, pairs = contacts.links, contacts._pairs
    time = np.repeat(np.arange(len(links), dtype=np.int32), links)
    begun, first, ages, last_ages, gaps = _follow_pairs(pairs, time, contacts.nodes, len(links))
    added = begun[1:]
    return Measures(links, added, added - np.diff(links), np.cumsum(first), ages, last_ages, gaps)


@kernel
def _follow_pairs(
    pairs: Pairs, time: Pairs, nodes: int, times: int
) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    """Count links that begin and first meetings by time, and links by age and by gap.

    Taking one node's links at a time lets plain arrays stand in for a table of all pairs.
    """
    counts = np.zeros((5, times), np.int64)
    begun, first, ages, last_ages, gaps = counts[0], counts[1], counts[2], counts[3], counts[4]
    met = np.zeros(nodes, np.int64)  # One more than the node that each partner last met.
    when, age = np.zeros(nodes, np.int64), np.zeros(nodes, np.int64)
    for row in group_by(pairs[:, 0], nodes)[0]:
        a, b, now = pairs[row, 0], pairs[row, 1], time[row]
        gap = (now - when[b]) * (met[b] == a + 1)
        met[b], when[b], age[b] = a + 1, now, (age[b] + 1) * (gap == 1)
        begun[now] += gap != 1
        first[now] += gap == 0
        ages[age[b]] += 1
        last_ages[age[b]] += now == times - 1
        gaps[gap] += 1
    return begun, first, ages, last_ages, gaps
