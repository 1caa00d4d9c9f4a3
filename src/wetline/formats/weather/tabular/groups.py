"""Tables that hold several stations, or the members of an ensemble, one below the other."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from wetline.errors import InputError
from wetline.formats.gis.source import some
from wetline.formats.tables import Table
from wetline.formats.tables.numbers import parse_number
from wetline.formats.text import fold
from wetline.formats.weather.record import ReadingContext, check_members

Groups = dict[tuple[str, ...], list[int]]

_STATION = re.compile(
    "(station|stn|site|location|climate|stations)(id|identifier|name|code|number)?|stid|id|name|"
    "wmo|numposte|estacion|estacao|nomdelastation"
)
_MEMBER = re.compile("(ens(emble)?)?(member|number)(id|no)?|ens(emble)?|reali[sz]ation|scenario")
_LONGITUDE, _LATITUDE = re.compile("lon(g|gitude)?x?"), re.compile("lat(itude)?y?")


def one_station(table: Table, times: list[datetime], context: ReadingContext) -> Table:
    """The rows of the station that is named, or else of the nearest."""
    columns, wanted = _columns(table, _STATION), context.options.station
    if wanted is not None and columns:
        rows = [
            at
            for at, row in enumerate(table.rows)
            if fold(wanted) in {fold(row[c]) for c in columns}
        ]
        if not rows:
            names = some(sorted(set(table.texts(columns[0]))))
            raise InputError(f"it has no station {wanted!r}", f"It has {names}.", table.source)
        return _part(table, rows, f"Only the station {wanted} is read.")
    position = _columns(table, _LONGITUDE)[:1] + _columns(table, _LATITUDE)[:1]
    found = (_side_by_side(table, times, by) for by in [*([at] for at in columns), position] if by)
    if not (groups := next(filter(None, found), None)):
        return table
    names = some([" ".join(name) for name in groups])
    if context.grid is None:
        return _part(table, next(iter(groups.values())), f"It has the stations {names}.")
    assert context.place is not None
    away_km = {
        name: _away_km([table.rows[rows[0]][at] for at in position], *context.place)
        for name, rows in groups.items()
    }
    nearest = min(groups, key=away_km.__getitem__)
    if math.isinf(away_km[nearest]):
        raise InputError(f"it has several stations ({names})", "Give --station.", table.source)
    note = (
        f"Of {len(groups)} stations, only the nearest is read: {' '.join(nearest)}, "
        f"{away_km[nearest]:.0f} km away. --station chooses another."
    )
    return _part(table, groups[nearest], note)


def members(table: Table, times: list[datetime]) -> list[Table]:
    for column in _columns(table, _MEMBER):
        if groups := _side_by_side(table, times, [column]):
            check_members(len(groups), table.source)
            return [_part(table, rows) for rows in groups.values()]
    return [table]


def _columns(table: Table, pattern: re.Pattern[str]) -> list[int]:
    return [at for at, name in enumerate(table.header) if pattern.fullmatch(fold(name))]


def _side_by_side(table: Table, times: list[datetime], columns: list[int]) -> Groups:
    """The rows by their values in these columns, if the groups overlap in time."""
    groups: Groups = defaultdict(list)
    for at, row in enumerate(table.rows):
        if any(name := tuple(row[column] for column in columns)):
            groups[name].append(at)
    if not 1 < len(groups) <= len(table) / 2:
        return {}
    spans = sorted(
        (min(times[at] for at in rows), max(times[at] for at in rows)) for rows in groups.values()
    )
    overlap = any(later[0] < first[1] for first, later in pairwise(spans))
    return groups if overlap else {}


def _away_km(position: list[str], lon: float, lat: float) -> float:
    numbers = [parse_number(text.replace(",", ".")) for text in position]
    if len(numbers) != 2 or math.isnan(sum(numbers)):
        return math.inf
    east = ((numbers[0] - lon + 180) % 360 - 180) * math.cos(math.radians(lat))
    return 111.2 * math.hypot(east, numbers[1] - lat)


def _part(table: Table, rows: list[int], *notes: str) -> Table:
    return replace(
        table,
        rows=tuple(table.rows[at] for at in rows),
        lines=[table.lines[at] for at in rows],
        notes=(*table.notes, *notes),
    )
