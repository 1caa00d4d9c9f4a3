"""The rows of a remote GeoParquet file that touch a box. Only their row groups are fetched."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from wetline._arrays import Floats
from wetline.sources.area import Area
from wetline.sources.remote_file import RemoteFile

_EDGES = "xmin", "ymin", "xmax", "ymax"


def boxes_of(table: Any) -> Floats:
    """West, south, east and north, in the shape (4, rows)."""
    column = table["bbox"].combine_chunks()
    return np.array([column.field(edge).to_numpy(zero_copy_only=False) for edge in _EDGES], float)


def touching(table: Any, area: Area) -> Any:
    return table.filter(_touches(area, *boxes_of(table)))


def read_rows(file: RemoteFile, area: Area, columns: Sequence[str]) -> Iterator[Any]:
    """A table for each row group, with the box and those of the columns that the file has."""
    try:
        parquet = pq.ParquetFile(pa.PythonFile(file.open(), "r"), pre_buffer=False)
        wanted = [name for name in ("bbox", *columns) if name in parquet.schema_arrow.names]
        for group in _groups(parquet.metadata, area):
            yield touching(parquet.read_row_group(group, wanted, use_threads=False), area)
    finally:
        if file.failure:
            raise file.failure


def _groups(metadata: Any, area: Area) -> Iterator[int]:
    places = {metadata.schema.column(at).path: at for at in range(metadata.num_columns)}
    for number in range(metadata.num_row_groups):
        group = metadata.row_group(number)
        west, south, east, north = known = [
            group.column(places[f"bbox.{edge}"]).statistics for edge in _EDGES
        ]
        told = all(one is not None and one.has_min_max for one in known)
        if not told or _touches(area, west.min, south.min, east.max, north.max):
            yield number


def _touches(area: Area, west: Any, south: Any, east: Any, north: Any) -> Any:
    across = [(west <= part.east) & (east >= part.west) for part in area.parts]
    return np.logical_or.reduce(across) & (south <= area.north) & (north >= area.south)
