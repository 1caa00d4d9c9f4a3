"""The forward and backward passes of the mean field.

Tables are (step, fuel used, node), in float32 with the node last so that the loops vectorise.
For the same reason, working tables have two halves, for even and odd steps: a loop that reads and
writes the same half would run one node at a time.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline._jit import inner, kernel
from wetline.model.graph import Graph

ZERO, HALF, ONE = np.float32(0), np.float32(0.5), np.float32(1)


class Field(NamedTuple):
    """A forecast for each node, and what each of its states is worth."""

    fuel: Floats  # (nodes,) at the start
    success: Floats  # (nodes,) Q
    fading: Floats  # (2, nodes) what a second and a third team gain, as a share of the first's
    gap: Floats  # (steps + 1, used + 1, nodes) value if burning − value if out
    out: Floats  # (steps + 1, used + 1, nodes) chance of being out, with fuel left
    alight: Floats  # (steps, nodes) chance of burning
    urgency: Floats  # (steps, nodes) what a first team gains, on average, if the node burns
    hazard: Floats  # (steps, nodes) chance of being ignited, if out
    price: Floats  # (steps,) of a team


@kernel
def forward(graph: Graph, field: Field, burning: Floats, teams: int, softness: float) -> None:
    """Spread the hazard, and give each step's teams to the highest indices.

    The price is taken to be uniform within ± `softness` of its mean, which also shares out ties.
    """
    steps, nodes = field.alight.shape
    depth = field.gap.shape[1] - 1
    mass = np.zeros((2, depth + 1, nodes), np.float32)
    scratch = np.zeros(nodes, np.float32)
    for x in range(nodes):
        mass[0, 0, x] = field.alight[0, x] = burning[x]
        field.out[0, 0, x] = (ONE - burning[x]) * (field.fuel[x] > 0)
    for t in range(steps):
        used = min(t + 1, depth)
        _spread(graph, field.alight[t], field.hazard[t])
        guess = field.price[t - 1] if t > 0 and field.price[t] <= 0 else field.price[t]
        field.price[t] = _price(field, mass[t % 2], t, used, teams, softness, guess, scratch)
        _burn(field, mass, t, used, softness, scratch)
        if t + 1 < steps:
            for x in range(nodes):
                field.alight[t + 1, x] = scratch[x]


@inner
def _spread(graph: Graph, alight: Floats, hazard: Floats) -> None:
    for x in range(len(hazard)):
        hazard[x] = 1
    for y in range(len(hazard)):
        if alight[y] > 0:
            for edge in range(graph.first[y], graph.first[y + 1]):
                hazard[graph.target[edge]] *= 1 - graph.spread[edge] * alight[y]
    for x in range(len(hazard)):
        hazard[x] = ONE - hazard[x]


@kernel  # `inner` would widen its arguments to float64.
def _share(gain: np.float32, slope: np.float32, offset: np.float32) -> np.float32:
    """The chance that a gain is above the price."""
    share = gain * slope + offset
    share = share if share > ZERO else ZERO
    return share if share < ONE else ONE


@inner
def _ramp(price: float, softness: float) -> tuple[np.float32, np.float32]:
    return np.float32(0.5 / (softness * price)), np.float32(0.5 - 0.5 / softness)


@inner
def _demand(
    field: Field, mass: Floats, t: int, used: int, price: float, softness: float, total: Floats
) -> float:
    """The expected number of teams wanted at a price."""
    slope, offset = _ramp(price, softness)
    success, second, third = field.success, field.fading[0], field.fading[1]
    for x in range(len(total)):
        total[x] = 0
    for c in range(used):
        gap, here = field.gap[t + 1, c + 1], mass[c]
        for x in range(len(total)):
            gain = success[x] * gap[x]
            total[x] += here[x] * (
                _share(gain, slope, offset)
                + _share(gain * second[x], slope, offset)
                + _share(gain * third[x], slope, offset)
            )
    wanted = 0.0
    for x in range(len(total)):
        wanted += total[x]
    return wanted


@inner
def _price(
    field: Field,
    mass: Floats,
    t: int,
    used: int,
    teams: int,
    softness: float,
    guess: float,
    scratch: Floats,
) -> float:
    """The price at which demand meets supply: bracket it, then close in by false position."""
    floor = 1e-6  # Costs are scaled to at most 1.
    price, stride = max(guess, floor) if guess > 0 else 1.0, 1 + 0.3 * softness + 0.02
    low = high = over = under = 0.0
    for _ in range(40):
        excess = _demand(field, mass, t, used, price, softness, scratch) - teams
        if abs(excess) < 0.01 * teams or (excess < 0 and price <= floor):
            break
        if excess > 0:
            low, over, under = price, excess, 0.7 * under
        else:
            high, under, over = price, -excess, 0.7 * over
        if low > 0 and high > 0:
            price = low * (high / low) ** (over / (over + under))
        else:
            price = price * stride if excess > 0 else max(price / stride, floor)
            stride *= stride
    return price


@inner
def _burn(field: Field, mass: Floats, t: int, used: int, softness: float, alight: Floats) -> None:
    """Move the distribution on by one step, and sum it into `alight`."""
    slope, offset = _ramp(field.price[t], softness)
    success, second, third = field.success, field.fading[0], field.fading[1]
    fuel, hazard, urgency = field.fuel, field.hazard[t], field.urgency[t]
    nodes, before, after = len(alight), mass[t % 2], mass[1 - t % 2]
    for x in range(nodes):
        urgency[x] = alight[x] = field.out[t + 1, 0, x] = after[0, x] = 0
    for c in range(used):
        gap, here, there = field.gap[t + 1, c + 1], before[c], after[c + 1]
        out, stays_out, put_out = field.out[t, c], field.out[t + 1, c], field.out[t + 1, c + 1]
        spent = np.float32(c)
        for x in range(nodes):
            gain = success[x] * gap[x]
            lasting = here[x] if fuel[x] > spent else ZERO
            survives = (
                lasting
                * (ONE - success[x] * _share(gain, slope, offset))
                * (ONE - success[x] * _share(gain * second[x], slope, offset))
                * (ONE - success[x] * _share(gain * third[x], slope, offset))
            )
            survives = survives if survives > np.float32(1e-12) else ZERO  # No subnormal floats.
            urgency[x] += here[x] * gain
            there[x] = survives
            put_out[x] = lasting - survives if fuel[x] > spent + ONE else ZERO
            alight[x] += survives
        for x in range(nodes):
            ignited = out[x] * hazard[x]
            ignited = ignited if ignited > np.float32(1e-12) else ZERO
            after[c, x] += ignited
            stays_out[x] += out[x] - ignited
            alight[x] += ignited
    for x in range(nodes):
        urgency[x] /= field.alight[t, x] + np.float32(1e-20)


@kernel
def backward(graph: Graph, field: Field, softness: float, keep: float) -> None:
    """Value each (node, fuel) given the forecast, keeping a share `keep` of the old values."""
    steps, nodes = field.alight.shape
    depth = field.gap.shape[1] - 1
    gap = np.zeros((2, depth + 1, nodes), np.float32)
    if_out = np.zeros((2, depth + 1, nodes), np.float32)
    at_stake, rent = np.zeros(nodes, np.float32), np.zeros(nodes, np.float32)
    for t in range(steps - 1, -1, -1):
        used = min(t + 1, depth)
        for x in range(nodes):
            at_stake[x] = 0
        for c in range(used):
            out, later = field.out[t, c], gap[1 - t % 2, c]
            for x in range(nodes):
                at_stake[x] += out[x] * later[x]
        _rent(graph, field.alight[t], field.hazard[t], at_stake, rent)
        _value(field, gap, if_out, rent, t, used, softness, keep)


@inner
def _rent(graph: Graph, alight: Floats, hazard: Floats, at_stake: Floats, rent: Floats) -> None:
    """What a step of burning costs: the node's own cost, and the harm to its neighbours."""
    for y in range(len(rent)):
        total = graph.cost[y]
        for edge in range(graph.first[y], graph.first[y + 1]):
            x, spread = graph.target[edge], graph.spread[edge]
            spared_by_others = (1 - hazard[x] + 1e-9) / (1 - spread * alight[y] + 1e-9)
            total += spread * min(spared_by_others, 1.0) * at_stake[x]
        rent[y] = total


@kernel  # As for `_share`.
def _surplus(gain: np.float32, low: np.float32, width: np.float32, per: np.float32) -> np.float32:
    """E[max(gain − price, 0)] for a price that is uniform on (low, low + width)."""
    above = gain - low
    above = above if above > ZERO else ZERO
    within = above if above < width else width
    return above - within + within * within * per


@inner
def _value(
    field: Field,
    gap: Floats,
    if_out: Floats,
    rent: Floats,
    t: int,
    used: int,
    softness: float,
    keep: float,
) -> None:
    """Turn the values of step t + 1 into those of step t."""
    price = field.price[t] if field.price[t] > 0 else 1e30  # Before any forecast: no teams.
    low, width = np.float32(price * (1 - softness)), np.float32(2 * price * softness)
    per, damping = HALF / width, np.float32(keep)
    success, second, third = field.success, field.fading[0], field.fading[1]
    fuel, hazard = field.fuel, field.hazard[t]
    now, later = t % 2, 1 - t % 2
    for c in range(used):
        gap_same, gap_next, gap_now = gap[later, c], gap[later, c + 1], gap[now, c]
        out_same, out_next, out_now = if_out[later, c], if_out[later, c + 1], if_out[now, c]
        kept, spent = field.gap[t, c], np.float32(c)
        for x in range(len(rent)):
            gain = success[x] * gap_next[x]
            saved = (
                _surplus(gain, low, width, per)
                + _surplus(gain * second[x], low, width, per)
                + _surplus(gain * third[x], low, width, per)
            )
            if_burning = rent[x] + out_next[x] + gap_next[x] - saved
            unlit = out_same[x] + hazard[x] * gap_same[x]
            unlit = unlit if fuel[x] > spent else ZERO
            difference = if_burning - unlit if fuel[x] >= spent else ZERO
            out_now[x], gap_now[x] = unlit, difference
            kept[x] = difference + damping * (kept[x] - difference)
