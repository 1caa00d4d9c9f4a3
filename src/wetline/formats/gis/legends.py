"""What the codes of a fuel or land cover map mean."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from dataclasses import replace
from importlib import resources

from wetline._arrays import Floats
from wetline.behavior.fuels import FuelClass, parse_fuel, standard_legend
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.gis.source import locate
from wetline.formats.tables import Table, read_table
from wetline.formats.text import fold

Legend = dict[int, FuelClass]

FUEL_SYSTEMS = {
    "fbp": "FBP fuel types with Prometheus's codes",
    "fbfm13": "the 13 US fuel models",
    "fbfm40": "the 40 US fuel models",
}
LAND_COVERS = {
    "nlcd": "NLCD land cover",
    "worldcover": "ESA WorldCover land cover",
    "corine": "CORINE land cover",
    "igbp": "MODIS IGBP land cover",
}
SYSTEMS = FUEL_SYSTEMS | LAND_COVERS

# FBP is absent, since agencies number its types in different ways.
_IN_NAMES = {
    "fbfm40": r"((?<![a-z])f|fbfm)[ _-]?40(?!\d)",
    "fbfm13": r"((?<![a-z])f|fbfm)[ _-]?13(?!\d)",
    "nlcd": r"nlcd",
    "worldcover": r"world[ _-]?cover",
    "corine": r"corine|clc[ _-]?\d",
    "igbp": r"igbp|lc[ _-]?type[ _-]?1",
}
CODE_COLUMNS = "grid_value", "value", "code", "grid_code", "fuel_code"
TYPE_COLUMNS = (
    "fuel_type",
    "FBP fuel type",
    "fuel_model",
    "FBFM40",
    "FBFM13",
    "fuel",
    "model",
    "FBP",
)
_NAME_COLUMNS = "descriptive_name", "agency fuel type", "name", "description", "label", "class"
_SHARE = "(percent(age)?|pct|perc|p|share|fraction|frac)?"
_SHARE_COLUMNS = {
    "percent_conifer": f"{_SHARE}conifer(ous)?{_SHARE}|pc",
    "percent_dead_fir": f"{_SHARE}dead(balsam)?fir{_SHARE}|pdf",
}
_SHARE_IN_NAME = re.compile(r" ?\(?\b(\d{1,3}(?:\.\d+)?) ?% ?(conifer|dead fir)\)?$", re.IGNORECASE)


def legend_of(system: str) -> Legend:
    if system in LAND_COVERS:
        with resources.as_file(_table(system)) as path:
            return read_lookup(path)
    return standard_legend(system)


def table_text(system: str) -> str:
    """A legend as a lookup table, to edit and give back with --lookup."""
    if system in LAND_COVERS:
        return _table(system).read_text("utf-8")
    rows = ["code,name,fuel_type"]
    for fuel in standard_legend(system).values():
        unit = "PC" if fuel.share == "percent_conifer" else "PDF"
        share = (
            f" ({getattr(fuel, fuel.share):g} {unit})" if fuel.share and states_share(fuel) else ""
        )
        rows.append(f'{fuel.code},"{fuel.name}",{fuel.model}{share}')
    return "\n".join(rows) + "\n"


def system_named_in(name: str) -> str | None:
    """The system that the name of a file or a band states."""
    found = (system for system, sign in _IN_NAMES.items() if re.search(sign, name, re.IGNORECASE))
    return next(found, None)


def systems_that_fit(codes: Collection[float]) -> list[str]:
    return [system for system in SYSTEMS if set(codes) <= legend_of(system).keys()]


def read_lookup(path: StrPath, custom: Legend | None = None, encoding: str | None = None) -> Legend:
    """Read a table of codes and fuel types: Prometheus's, Cell2Fire's, LANDFIRE's or one's own.

    A type may be the number of a `custom` model.
    """
    source, own = locate(path), {str(code): fuel for code, fuel in (custom or {}).items()}
    with source.blamed():
        table = read_table(source.path, CODE_COLUMNS + TYPE_COLUMNS + _NAME_COLUMNS, encoding)
        codes = table.numbers(table.require(*CODE_COLUMNS))
        labels = table.texts(table.require(*TYPE_COLUMNS))
        named, shares = table.find(*_NAME_COLUMNS), _shares(table)
        names = [""] * len(table) if named is None else table.texts(named)
        legend: Legend = {}
        for row, (code, label, name) in enumerate(zip(codes, labels, names, strict=True)):
            if code == -9999:  # LANDFIRE lists its no-data value.
                continue
            if code != round(code):
                raise table.error(row, f"the code {code:g} is not whole", "Correct it.")
            try:
                fuel = (
                    replace(own[label], code=int(code))
                    if label in own
                    else parse_fuel(int(code), label, name)
                )
            except InputError as error:
                raise table.error(row, error.cause, error.remedy) from error
            if fuel.share:
                percent = float(shares[fuel.share][row]) if fuel.share in shares else math.nan
                fuel = _mixed(table, row, fuel, label, percent)
            if replace(known := legend.setdefault(fuel.code, fuel), name=fuel.name) != fuel:
                cause = f"the code {fuel.code} is both {known.model} and {label}"
                raise table.error(row, cause, "Keep one row for each code.")
    return legend


def with_share(fuel: FuelClass, percent: float) -> FuelClass:
    """A mixedwood type with this share, which its name then states."""
    assert fuel.share is not None
    words = f"{percent:g} % {fuel.share.removeprefix('percent_').replace('_', ' ')}"
    name = f"{_SHARE_IN_NAME.sub('', fuel.name)} ({words})"
    return replace(fuel, name=name, **{fuel.share: float(percent)})  # type: ignore[arg-type]


def states_share(fuel: FuelClass) -> bool:
    return _SHARE_IN_NAME.search(fuel.name) is not None


def _shares(table: Table) -> dict[str, Floats]:
    found = {}
    for share, pattern in _SHARE_COLUMNS.items():
        for column, name in enumerate(table.header):
            if re.fullmatch(pattern, fold(name)):
                bare = tuple((text.rstrip("% "),) for text in table.texts(column))
                values = replace(table, header=(name,), rows=bare).numbers(0, 0, 100, missing=True)
                fractions = not (values > 1).any() and (values % 1 > 0).any()
                found[share] = (values * (100 if fractions else 1)).round(3)
    return found


def _mixed(table: Table, row: int, fuel: FuelClass, label: str, percent: float) -> FuelClass:
    """The share stands in its own column, in the type, or in the name."""
    assert fuel.share is not None
    own = getattr(fuel, fuel.share)
    in_type = re.search(r"[\s(_]\d+([.,]\d+)? ?%? ?[a-z ]*\)?$", label[3:], re.IGNORECASE)
    if in_type and abs(percent - own) > 0:
        raise table.error(row, f"{label} also has a share of {percent:g} %", "Keep one of them.")
    in_name = _SHARE_IN_NAME.search(fuel.name)
    if math.isnan(percent):
        percent = own if in_type else float(in_name[1]) if in_name else math.nan
    return fuel if not percent <= 100 else with_share(fuel, percent)


def _table(system: str) -> resources.abc.Traversable:
    return resources.files("wetline.formats.gis") / "land_cover" / f"{system}.csv"
