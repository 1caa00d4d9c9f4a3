"""A unit's legs: beginning and ending them, and what lies along a straight way."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.records import BURNS, CLOSED, ROAD, WATER, Sim
from wetline.suppression import records as u
from wetline.suppression.records import Force

FLAMING_MINUTES = 15.0  # An assumption: nobody enters the path of a fierce fire sooner than this.
_FRONT_MINUTES = 5.0  # Whoever comes sooner than this has run into its front.

# What `survey_way` finds.
FLAMES, WET, BARRED, GREEN = 1, 2, 4, 8


@hot
def cell_at(sim: Sim, row: float, col: float) -> int:
    return int(int(row + 0.5) * sim.status[0].cols + int(col + 0.5))


@hot
def length(down: float, right: float) -> float:
    """Several times quicker than `math.hypot`."""
    return math.sqrt(down * down + right * right)


@hot
def cells_to(move: Record, row: float, col: float) -> float:
    return length(move.row - row, move.col - col)


@hot
def position(move: Record, minute: float) -> tuple[float, float]:
    span = move.until - move.since
    if not (0 < span < math.inf and minute < move.until):
        return move.row, move.col
    share = (minute - move.since) / span
    row = move.from_row + share * (move.row - move.from_row)
    return row, move.from_col + share * (move.col - move.from_col)


@inner
def begin(force: Force, number: int, activity: int, row: float, col: float, minutes: float) -> None:
    """Start the next leg where and when the last one was ended."""
    move = force.moves[number]
    move.activity, move.row, move.col, move.until = activity, row, col, move.since + minutes


@inner
def stay(force: Force, number: int, activity: int, minutes: float) -> None:
    begin(force, number, activity, force.moves[number].row, force.moves[number].col, minutes)


@inner
def end(force: Force, number: int, now: float) -> None:
    """Stop the present leg, at its end or short of it, and enter it in the books."""
    move, tally = force.moves[number], force.tallies[number]
    minutes, doing = now - move.since, move.activity
    if doing == u.BUILD:
        tally.line_m += force.jobs[number].rate * minutes
    if is_busy(doing):
        tally.busy_minutes += minutes
        force.supplies[number].last_busy = now
    move.row, move.col = position(move, now)
    move.from_row, move.from_col, move.since, move.until = move.row, move.col, now, now


@hot
def is_busy(activity: int) -> bool:
    rests = 1 << u.IDLE | 1 << u.WAIT | 1 << u.GROUNDED | 1 << u.SLEEP | 1 << u.TRAPPED
    return not (rests | 1 << u.WITHDRAW) >> activity & 1


@hot
def next_cell(
    sim: Sim, row: float, col: float, down: float, right: float, share: float
) -> tuple[int, float]:
    """The cell that a straight way is in after this share of it, and the share where it leaves."""
    leaves = min(_border(row, down, share), _border(col, right, share), 1.0)
    middle = (share + leaves) / 2
    return cell_at(sim, row + down * middle, col + right * middle), leaves


@hot
def _border(start: float, span: float, share: float) -> float:
    if abs(span) < 1e-6:
        return math.inf
    return float((int(start + 0.5 + span * (share + 1e-6)) + (span > 0) - 0.5 - start) / span)


@inner
def is_caught(sim: Sim, move: Record, now: float) -> bool:
    """Whether dangerous fire has come to where the unit was, on its leg so far."""
    row, col = position(move, now)
    down, right, span, share = row - move.from_row, col - move.from_col, now - move.since, 0.0
    while share < 1:
        entered = move.since + share * span - _FRONT_MINUTES * (share > 0)
        index, share = next_cell(sim, move.from_row, move.from_col, down, right, share)
        at = sim.cells[sim.slot[index]].burn
        fierce = at >= 0 and sim.burns[at].intensity > u.DANGER_KW_PER_M
        if fierce and max(entered, 1e-6) <= sim.burns[at].minute <= move.since + share * span:
            return True
    return False


@hot
def is_flaming(sim: Sim, index: int) -> bool:
    at = sim.cells[sim.slot[index]].burn
    if at < 0 or sim.burns[at].intensity <= u.DANGER_KW_PER_M:
        return False
    burn = sim.burns[at]
    return bool(burn.minute + min(FLAMING_MINUTES, burn.burn_minutes) > sim.status[0].minute)


@inner
def survey_way(sim: Sim, row: float, col: float, to_row: float, to_col: float) -> int:
    """What a straight way meets after its first cell. GREEN is fuel that has not burned."""
    start, found, share = cell_at(sim, row, col), 0, 0.0
    while share < 1:
        index, share = next_cell(sim, row, col, to_row - row, to_col - col, share)
        if index != start:
            traits = sim.ground[index].traits
            found |= FLAMES * is_flaming(sim, index) | WET * (traits & (WATER | ROAD) == WATER)
            found |= BARRED * (traits & CLOSED > 0)
            found |= GREEN * (traits & BURNS > 0 and sim.cells[sim.slot[index]].burn < 0)
    return found


@inner
def leave_footstep(sim: Sim, force: Force, number: int, activity: int, index: int) -> None:
    post = force.post[0]
    if post.footsteps < len(force.trail):
        step = force.trail[post.footsteps]
        step.minute, step.unit, step.activity = sim.status[0].minute, number, activity
        step.order = force.stages[force.first[number] + force.jobs[number].stage].order
        step.cell = index
        post.footsteps += 1
