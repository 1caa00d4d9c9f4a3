"""Three rules of thumb, against which the proposal is measured.

They keep the same pins and reserve, and send no unit where it would be of no use.
"""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from wetline.allocation.ledger import Ledger, Split
from wetline.allocation.options import NOWHERE, Options
from wetline.allocation.trials import Bundle

_ENOUGH = 0.9  # of what all the units that are left could save
_NEVER = 1e12


def nearest(options: Options) -> Split:
    """Each unit goes to the fire that it reaches soonest."""
    return options.split(options.arrivals.argmin(axis=1))


def even(options: Options) -> Split:
    """Each fire gets the same number of each type, and of all units, with the least travel."""
    places = options.pinned.copy()
    for kind in np.unique(options.types[options.movable]):
        own = [at for at in options.movable if options.types[at] == kind]
        held = np.bincount(places[places != NOWHERE], minlength=options.fires)
        turns, fires = np.divmod(np.arange(len(own) * options.fires), options.fires)
        costs = 1e8 * turns + 1e5 * held[fires] + options.arrivals[own][:, fires]
        places[own] = fires[linear_sum_assignment(np.minimum(costs, _NEVER))[1]]
    return options.split(places)


def worst_first(options: Options, ledger: Ledger) -> Split:
    """The fire that would lose most takes the units that reach it soonest, until more would hardly
    help it. Then the next does. Any that are left go to their nearest fire."""
    fires, places = range(options.fires), options.arrivals.argmin(axis=1)
    left = set(options.movable)
    ledger.reach((fire, options.fixed(fire), 1) for fire in fires)
    for fire in sorted(fires, key=lambda fire: -ledger.means(fire)[options.fixed(fire)]):
        queue = options.soonest(fire, left)
        taken = queue[: _needed(ledger, fire, options.fixed(fire), queue)]
        places[taken] = fire
        left -= set(taken)
    return options.split(places)


def _needed(ledger: Ledger, fire: int, fixed: Bundle, queue: list[int]) -> int:
    def loss(count: int) -> float:
        bundle = fixed | set(queue[:count])
        ledger.reach([(fire, bundle, 0)])
        return float(ledger.losses(fire, bundle)[: ledger.runs[fire]].mean())

    enough = loss(0) - _ENOUGH * (loss(0) - loss(len(queue)))
    too_few, most = 0, len(queue) if enough < loss(0) else 0
    while most - too_few > 1:
        middle = (too_few + most) // 2
        too_few, most = (too_few, middle) if loss(middle) <= enough else (middle, most)
    return most
