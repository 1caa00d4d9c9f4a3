"""What services leave unsaid in their tables, and how each is known by its columns."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from wetline.formats.tables import Table
from wetline.formats.weather import quantities as q
from wetline.formats.weather.units import Custom


class Export(NamedTuple):
    custom: Custom
    signs: tuple[str, ...] = ()  # patterns, each of which a folded column name must match
    clock: Literal["utc", "standard", "solar", "either", "local"] = "local"
    names: Mapping[str, str] = {}  # for columns whose names mean something else elsewhere


_SI = {"wind": q.METRES_PER_SECOND}
_KMH = {"wind": q.KMH}
_DWD = {"f": "wind", "ff10": "wind", "d": "wd", "dd10": "wd", "r1": "rain", "rws10": "rain"}
_DWD |= {"tttu": "temp", "tt10": "temp", "rftu": "rh", "rf10": "rh"}

EXPORTS = (
    Export(
        Custom("ERA5", _SI | {"rain": q.METRES}),
        (
            "(u10|10u|(10m)?ucomponentofwind(10m)?)(ms1?)?",
            "validtime|t2mk?|2tk?|d2mk?|tpm?|2mtemperature|totalprecipitation.*",
        ),
        "utc",
    ),
    Export(Custom("NASA POWER", _SI), ("ws(2|10|50)m", "mo|doy"), "solar"),
    Export(Custom("FEMS", height_m=q.TWENTY_FEET_M), ("windazimuth.*",)),
    Export(Custom("SpotWx", _KMH), ("tmp", "apcp")),
    Export(Custom("Meteostat", _KMH), ("rhum", "wspd", "wdir"), "utc"),
    Export(Custom("the Iowa Environmental Mesonet"), ("valid", "sknt|sped"), "either"),
    Export(Custom("NOAA's local climatological data"), ("hourlydrybulbtemperature",), "standard"),
    Export(Custom("BC Wildfire Service", _KMH), ("hourlywindspeed", "stationcode"), "standard"),
    Export(
        Custom("Environment Canada", _KMH | {"direction": q.TENS_OF_DEGREES}),
        ("climateidentifier", "winddirection"),
        "standard",
    ),
    Export(Custom("the DWD", _SI), ("messdatum",), "utc", _DWD),
    Export(Custom("Météo-France", _SI), ("aaaammjjhh",), "utc", {"u": "rh"}),
    Export(Custom("weather models"), ("valid(time|date)",), "either"),
)
_WINDS_HEIGHT = re.compile(
    r"(?:anemometer|wind)[a-z ]{0,20}\b(?:height|at)\W{1,3}(\d[\d.]{0,5} ?[a-z]+)", re.IGNORECASE
)
_FWI = re.compile("ws|[hd]?ffmc")


def export_of(table: Table) -> Export:
    names = set(map(q.plain, table.header))
    found = (
        export
        for export in EXPORTS
        if all(any(re.fullmatch(sign, name) for name in names) for sign in export.signs)
    )
    export = next(found, Export(Custom()))
    custom = export.custom
    if "wind" not in custom.units and any(map(_FWI.fullmatch, names)) and not custom.height_m:
        custom = Custom("the FWI System", _KMH)
    above = [" ".join(row)[:200] for row in table.preamble]
    if re.search(r"\braws\b", " ".join(above), re.IGNORECASE):
        custom = Custom("RAWS stations", {}, q.TWENTY_FEET_M)
    heights = {q.height_in(match[1]) for match in map(_WINDS_HEIGHT.search, above) if match}
    if len(heights) == 1 and 1 <= (height_m := heights.pop() or 0) <= 200:
        custom = custom._replace(maker="the lines above the table", height_m=height_m)
    return export._replace(custom=custom)
