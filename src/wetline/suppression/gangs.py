"""Work on one cell, which all the units that come to it share."""

from __future__ import annotations

from wetline._jit import inner
from wetline.fire.records import Sim
from wetline.suppression import legs, routes, stages
from wetline.suppression import records as u
from wetline.suppression.records import Force


@inner
def partner(force: Force, number: int, index: int, activity: int) -> int:
    """Another unit that is doing this to the cell, or −1."""
    for other in range(len(force.jobs)):
        busy = force.jobs[other].pending == index and force.moves[other].activity == activity
        if busy and other != number:
            return other
    return -1


@inner
def work(
    sim: Sim, force: Force, number: int, index: int, stand: int, activity: int, metres: float
) -> None:
    """Begin on a cell at the job's rate, moving to `stand`. It is done when the leg ends."""
    job, now = force.jobs[number], sim.status[0].minute
    row, col = divmod(stand, sim.status[0].cols)
    minutes = metres / job.rate
    lead = partner(force, number, index, activity)
    if lead >= 0:
        together = 0.0
        for other in range(len(force.jobs)):
            if force.jobs[other].pending == index and force.moves[other].activity == activity:
                together += force.jobs[other].rate
        minutes = max(force.moves[lead].until - now, 0.0) * together / (together + job.rate)
    minutes = max(minutes, routes.walk_minutes(sim, force, number, row, col) / 2, 1e-3)
    for other in range(len(force.jobs) * (lead >= 0)):
        move = force.moves[other]
        shares = force.jobs[other].pending == index and move.activity == activity
        if shares and now + minutes < move.until:
            to_row, to_col = move.row, move.col
            legs.end(force, other, now)
            legs.begin(force, other, activity, to_row, to_col, minutes)
    job.pending, job.phase = index, u.AT_WORK
    stages.note_work(sim, force, number, index)
    legs.begin(force, number, activity, row, col, minutes)
