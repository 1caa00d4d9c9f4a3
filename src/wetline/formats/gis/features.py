"""Points, lines and polygons in WGS 84, with their attributes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools
from wetline.errors import InputError
from wetline.formats.gis import extent
from wetline.formats.tables import Table
from wetline.formats.text import fold

NAME_FIELDS = (
    *("name", "IncidentName", "poly_IncidentName", "incid_name", "fire_name", "place_name"),
    *("label", "nom", "nombre", "nome", "naam", "commune"),
)

_SHAPEFILE_FIELD = 10  # letters, to which longer names are cut


@dataclass(frozen=True, slots=True)
class ReadingHints:
    """What is known besides the file, for whatever it leaves unsaid."""

    crs: CRS | None = None
    encoding: str | None = None
    area: BaseGeometry | None = None  # the map's outline in WGS 84
    map_crs: CRS | None = None

    @property
    def metres_in(self) -> CRS | None:
        """The system of a typed x and y."""
        return self.crs if self.crs and self.crs.is_projected else self.map_crs


NO_HINTS = ReadingHints()


class _Attributes(Table):
    def error(self, row: int, cause: str, remedy: str = "Correct it.") -> InputError:
        return InputError(f"feature {self.lines[row]}: {cause}", remedy, self.source)


@dataclass(frozen=True, slots=True, eq=False)
class Features:
    label: str
    geometries: NDArray[Any]
    fields: Mapping[str, NDArray[Any]]
    notes: tuple[str, ...] = ()
    layer: str = ""
    borrowed_crs: bool = False  # the file has none, so the one given was used
    doubts: tuple[str, ...] = ()  # warnings about its shapes
    spelling: str = ""  # a warning, if its names may be in another code page

    def __len__(self) -> int:
        return len(self.geometries)

    @property
    def dimensions(self) -> NDArray[Any]:
        """0 for a point, 1 for a line and 2 for an area."""
        return shapely.get_dimensions(self.geometries)

    @property
    def names(self) -> list[str]:
        field = self.find(*NAME_FIELDS)
        return [""] * len(self) if field is None else self.texts(field)

    @property
    def summary(self) -> str:
        counts = np.bincount(self.dimensions, minlength=3)
        kinds = zip(counts, ("point", "line", "polygon"), strict=True)
        return ", ".join(f"{n:,} {kind}{'s' * int(n > 1)}" for n, kind in kinds if n)

    def find(self, *names: str) -> str | None:
        """The first of these fields that holds anything, in any spelling, or cut short."""
        found = (field for name in names for field in self.fields if _is_named(field, name))
        return next((field for field in found if any(self.texts(field))), None)

    def texts(self, field: str) -> list[str]:
        blank = ("None", "nan", "NaT")
        return ["" if str(one) in blank else str(one).strip() for one in self.fields[field]]

    def table(self, *fields: str) -> Table:
        """Some fields as text, for the parsers of numbers and dates."""
        rows = tuple(zip(*map(self.texts, fields), strict=True))
        return _Attributes(self.label, fields, rows, range(1, len(self) + 1))

    def where(self, keep: Bools) -> Features:
        fields = {name: values[keep] for name, values in self.fields.items()}
        return replace(self, geometries=self.geometries[keep], fields=fields)

    def within(self, area: BaseGeometry, what: str) -> Features:
        """Those that touch the map. There must be one."""
        inside = shapely.intersects(area, self.geometries)
        if not inside.any():
            everything = shapely.GeometryCollection(list(self.geometries))
            raise extent.off_the_map(what, everything, area, self.label)
        if inside.all():
            return self
        note = f"{np.count_nonzero(~inside):,} of {len(self):,} lie off the map and are left out"
        return replace(self.where(inside), notes=(*self.notes, note))


def _is_named(field: str, name: str) -> bool:
    cut = len(field) == _SHAPEFILE_FIELD and name.lower().startswith(field.lower())
    return cut or fold(field) == fold(name)
