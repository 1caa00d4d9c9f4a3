"""The map in squares of about 200 m, on which routes and lookouts work at any cell size."""

from __future__ import annotations

import math

import numpy as np

from wetline._arrays import Floats, Ints, Record, Records
from wetline._jit import hot, kernel
from wetline.fire.records import BURNS, CLOSED, ROAD, TOWN, WATER
from wetline.fire.stencil import EDGES
from wetline.fire.surface import Map
from wetline.suppression.records import BLOCK, POST, Force

BLOCK_M = 200.0
# Where the fuel changes from cell to cell it is taken to change within cells too, down to the size
# of fine ones. The factors make attacks on 100 m cells fare as on 30 m, in other fires than
# those reported. Fuel that is broken by rock counts most.
_FINE_M, _MIXED, _BROKEN = 30.0, 0.5, 4.0


@hot
def block_at(force: Force, row: float, col: float) -> int:
    post = force.post[0]
    return int(int(row + 0.5) // post.stride * post.cols + int(col + 0.5) // post.stride)


@hot
def beside(post: Record, row: int, col: int, way: int) -> int:
    """The neighbour of the block in this row and column of blocks, or −1 off the map."""
    row, col = row + EDGES[way].down, col + EDGES[way].right
    return int(row * post.cols + col) if 0 <= row < post.rows and 0 <= col < post.cols else -1


@hot
def cells_to_road(block: Record, cols: int, row: float, col: float) -> float:
    if block.road < 0:
        return math.inf
    return math.sqrt((block.road // cols - row) ** 2 + (block.road % cols - col) ** 2)


def divide(ground: Map, menace: Floats, drag: Floats, worth: Floats) -> tuple[Records, Records]:
    """The blocks and their layout. `menace` and `drag` are by fuel class, and `worth` by cell."""
    status = ground.status[0]
    stride = max(round(BLOCK_M / status["cell_m"]), 1)
    post = np.zeros(1, POST)
    post["rows"], post["cols"] = -(-status["rows"] // stride), -(-status["cols"] // stride)
    post["stride"], post["block_m"] = stride, stride * status["cell_m"]
    blocks = np.zeros(post["rows"][0] * post["cols"][0], BLOCK)
    _describe(ground.status, ground.ground, ground.layers, menace, drag, worth, post, blocks)
    blocks["rough"] *= max(math.log(status["cell_m"] / _FINE_M), 0.0)
    post["minute"] = post["spots_minute"] = post["period"] = -1
    return blocks, post


@kernel
def _describe(
    status: Records,
    ground: Records,
    layers: Floats,
    menace: Floats,
    drag: Floats,
    worth: Floats,
    layout: Records,
    blocks: Records,
) -> None:
    post, rows, cols, slope = layout[0], status[0].rows, status[0].cols, status[0].slope_column
    for number in range(len(blocks)):
        block, stride = blocks[number], post.stride
        top, left = number // post.cols * stride, number % post.cols * stride
        bottom, right = min(top + stride, rows), min(left + stride, cols)
        share, best, worst = 1 / ((bottom - top) * (right - left)), -math.inf, -math.inf
        block.sample = block.road = -1
        for row in range(top, bottom):
            for col in range(left, right):
                index = row * cols + col
                traits, fuel = ground[index].traits, ground[index].fuel
                off = (abs(2 * row + 1 - top - bottom) + abs(2 * col + 1 - left - right)) / stride
                fit = 8.0 * (traits & ROAD > 0) - 16 * (traits & CLOSED > 0) - off
                fit = fit - 32 * (traits & (WATER | ROAD) == WATER)
                if fit > best:
                    best, block.gate, block.row, block.col = fit, index, row, col
                if traits & (BURNS | TOWN) and menace[fuel] - off * 1e-3 > worst:
                    worst, block.sample = menace[fuel] - off * 1e-3, index
                block.drag += share * (drag[fuel] if traits & BURNS else 1.0)
                block.worth += worth[index]
                for other in (min(row + 1, rows - 1) * cols + col, index + (col + 1 < cols)):
                    broken = (ground[other].traits ^ traits) & BURNS
                    mixed = menace[ground[other].fuel] != menace[fuel]
                    block.rough += share / 2 * (_BROKEN if broken else _MIXED * mixed)
                if slope >= 0:
                    block.rise_x += share * layers[index, slope]
                    block.rise_y += share * layers[index, slope + 1]
        if ground[block.gate].traits & ROAD:
            block.paved, block.road = 1, block.gate
    for turn in range(2 * len(blocks)):  # forwards and then backwards
        number = turn if turn < len(blocks) else 2 * len(blocks) - 1 - turn
        block = blocks[number]
        for way in range(8):
            other = beside(post, number // post.cols, number % post.cols, way)
            if other >= 0:
                nearer = cells_to_road(blocks[other], cols, block.row, block.col)
                if nearer < cells_to_road(block, cols, block.row, block.col):
                    block.road = blocks[other].road
                if turn < len(blocks):
                    met = _between(ground, cols, block, blocks[other])
                    block.dry |= (met & WATER == 0) << way
                    block.open |= (met == 0) << way


@hot
def _between(ground: Records, cols: int, here: Record, there: Record) -> int:
    """The water and closed ground on the way from one gate to the next. Roads have bridges."""
    down, right, met = there.row - here.row, there.col - here.col, 0
    parts = int(max(abs(down), abs(right)))
    for part in range(1, parts + 1):
        row, col = here.row + down * part / parts, here.col + right * part / parts
        traits = ground[int(row + 0.5) * cols + int(col + 0.5)].traits
        met |= traits & (CLOSED if traits & ROAD or here.paved & there.paved else CLOSED | WATER)
    return int(met)


def blocks_of(cells: Ints, cols: int, post: Record) -> Ints:
    rows, right = np.divmod(cells, cols)
    return np.asarray(rows // post["stride"] * post["cols"] + right // post["stride"])
