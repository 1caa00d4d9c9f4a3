"""A part of the map, coarsened to blocks of cells called nodes."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wetline._arrays import Floats, Ints


class Window(NamedTuple):
    top: int
    left: int
    stride: int
    rows: int
    cols: int
    map_rows: int
    map_cols: int

    @classmethod
    def around(cls, cells: Ints, shape: tuple[int, int], pad: int, most_nodes: int) -> Window:
        """The finest window that holds the flat `cells` with `pad` cells to spare."""
        rows, cols = np.divmod(cells, shape[1])
        top, left = max(int(rows.min()) - pad, 0), max(int(cols.min()) - pad, 0)
        height = min(int(rows.max()) + pad + 1, shape[0]) - top
        width = min(int(cols.max()) + pad + 1, shape[1]) - left
        stride = max(int(math.sqrt(height * width / most_nodes)), 1)
        while math.ceil(height / stride) * math.ceil(width / stride) > most_nodes:
            stride += 1
        return cls(top, left, stride, -(-height // stride), -(-width // stride), *shape)

    def coarsened(self, times: int) -> Window:
        rows, cols = -(-self.rows // times), -(-self.cols // times)
        return self._replace(stride=self.stride * times, rows=rows, cols=cols)

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.cols

    def nodes_of(self, cells: Ints) -> Ints:
        """Flat nodes of flat cells, or -1 outside."""
        rows, cols = np.divmod(cells, self.map_cols)
        down, right = (rows - self.top) // self.stride, (cols - self.left) // self.stride
        inside = (down >= 0) & (down < self.rows) & (right >= 0) & (right < self.cols)
        return np.where(inside, down * self.cols + right, -1)

    def centres(self) -> Ints:
        """(rows, columns): the flat cell in the middle of each node."""
        rows, cols = self._lines(self.stride // 2, self.stride)
        return rows[:, None] * self.map_cols + cols

    def cells(self) -> Ints:
        """(rows, columns, cells of a node): flat cells."""
        rows, cols = self._lines(0, 1)
        cut = (rows[:, None] * self.map_cols + cols).reshape(self.rows, self.stride, self.cols, -1)
        return np.asarray(cut.swapaxes(1, 2).reshape(self.rows, self.cols, -1))

    def least(self, cells: Ints, values: Floats | float) -> Floats:
        """(rows, columns): the least value among each node's `cells`, infinite if it has none."""
        least = np.full(self.rows * self.cols + 1, np.inf)
        np.minimum.at(least, self.nodes_of(cells), np.asarray(values, np.float64))
        return least[:-1].reshape(self.shape)

    def total(self, layer: NDArray[Any]) -> Floats:
        """(rows, columns): the sum of a flat layer over each node."""
        cut = layer.reshape(self.map_rows, self.map_cols)[self.top :, self.left :]
        cut = cut[: self.rows * self.stride, : self.cols * self.stride].astype(np.float64)
        for axis in (0, 1):
            cut = np.add.reduceat(cut, np.arange(0, cut.shape[axis], self.stride), axis)
        return cut

    def _lines(self, first: int, step: int) -> tuple[Ints, Ints]:
        """Rows and columns of the map. Past its border the last one repeats."""
        rows = self.top + np.arange(first, self.rows * self.stride, step)
        cols = self.left + np.arange(first, self.cols * self.stride, step)
        return np.minimum(rows, self.map_rows - 1), np.minimum(cols, self.map_cols - 1)
