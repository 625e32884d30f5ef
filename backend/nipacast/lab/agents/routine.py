"""The default mobility: home, work, shop and home again, with random exceptions."""

import numpy as np
from pydantic import Field

from nipacast.arrays import Ints, kernel, subroutine
from nipacast.lab.agents.city import City
from nipacast.lab.luck import branch, word
from nipacast.lab.settings import Probability, Settings

_GOLDEN_RATIO = np.uint32(0x9E3779B9)


class Routine(Settings):
    """Everyone has one home, workplace and shop. Each kind makes up a third of the places."""

    work: int = Field(default=8, ge=0)
    """The hours at work."""
    shop: int = Field(default=2, ge=0)
    """The hours in the shop, after work. The others are at home, half of them before work."""
    randomness: Probability = 0.5
    """The chance r of spending an hour at a random place instead."""

    def __call__(self, people: Ints, hour: int, city: City) -> Ints:
        since_leaving = hour % city.hours - (city.hours - self.work - self.shop) // 2
        first_shop = (city.homes + city.places) // 2
        places = np.empty(len(people), np.int64)
        if 0 <= since_leaving < self.work:
            _usual_places(people, city._key, city.homes, first_shop - city.homes, places)
        elif self.work <= since_leaving < self.work + self.shop:
            _usual_places(people, city._key, first_shop, city.places - first_shop, places)
        else:
            places = city.home(people)
        _stray(people, city._key, hour, round(self.randomness * 2**32), city.places, places)
        return places


# Both kernels keep to whole numbers and have no branches, so that they take eight people at once.


@kernel
def _usual_places(people: Ints, key: np.uint64, first: int, count: int, places: Ints) -> None:
    """Each person's own among the `count` places from `first` on, which so needs no memory."""
    kind_key = branch(key, -1 - first)
    for i in range(len(people)):
        places[i] = first + _below(count, word(kind_key, people[i]))


@kernel
def _stray(people: Ints, key: np.uint64, hour: int, odds: int, anywhere: int, places: Ints) -> None:
    """Send `odds` in 2³² of the people to a random place."""
    hour_key = branch(key, hour)
    for i in range(len(people)):
        luck, usual = word(hour_key, people[i]), places[i]
        elsewhere = _below(anywhere, np.uint32(luck * _GOLDEN_RATIO))  # Spreads low values evenly.
        places[i] = elsewhere if luck < odds else usual


@subroutine
def _below(count: int, luck: np.uint32) -> np.int64:
    """A number from 0 to `count` - 1."""
    return np.int64(np.uint64(luck) * np.uint32(count) >> np.uint64(32))
