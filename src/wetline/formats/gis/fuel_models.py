"""FARSITE's and FlamMap's custom fuel models: a .fmd file, or the same rows in a .input file."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from wetline.behavior.fuels import NON_FUEL, FuelClass
from wetline.behavior.us_models import FuelModel
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.gis import limits
from wetline.formats.gis.source import Source, locate
from wetline.formats.text import quoted, read_text

MAX_MODELS = 256
MAX_BYTES = 5 * 2**20

_BLOCK = re.compile(r"^[ \t]*CUSTOM_FUELS_DATA:[ \t]*(\d{1,9})", re.IGNORECASE | re.MULTILINE)
_TONS_PER_ACRE, _CM_PER_FT, _KJ_PER_KG = 2.2417, 30.48, 2.326  # in t/ha, in cm, and a Btu/lb
_ROW = "number, code, 5 loads, static or dynamic, 3 surface ratios, depth, extinction and 2 heats"


def has_models(source: Source) -> bool:
    """Whether a FARSITE .input file holds any."""
    small = source.path.suffix.lower() == ".input" and source.path.stat().st_size <= MAX_BYTES
    return small and any(int(count) for count in _BLOCK.findall(read_text(source.path)))


def read_fuel_models(path: StrPath) -> dict[int, FuelClass]:
    """By their numbers. Units are English unless a line says METRIC."""
    source, models = locate(path), dict[int, FuelClass]()
    limits.check(source.path.stat().st_size, MAX_BYTES, "bytes", source.label, "Check the file.")
    with source.blamed():
        for line, words, metric in _rows(read_text(source.path)):
            try:
                fuel = _model(words, metric)
                if models.setdefault(fuel.code, fuel) != fuel:
                    raise InputError(f"model {fuel.code} is given twice", "Keep one.")
            except InputError as error:
                raise InputError(f"line {line}: {error.cause}", error.remedy) from error
        if not models:
            raise InputError("it holds no fuel model", f"Give rows of {_ROW}.")
    return models


def _rows(text: str) -> Iterator[tuple[int, list[str], bool]]:
    first, left, metric = 1, math.inf, False
    if block := _BLOCK.search(text):
        first, left, text = text.count("\n", 0, block.end()) + 1, int(block[1]), text[block.end() :]
    rows = 0
    for number, line in enumerate(text.split("\n"), first):
        words = re.split(
            r"[\s;]+" if re.search(r"\d[\s;]+\d", line) else r"\s*,\s*|\s+",
            line.strip(),
            maxsplit=30,
        )
        if words[0].upper() in ("ENGLISH", "METRIC"):
            metric = words[0].upper() == "METRIC"
        elif words[0] and rows < left and not re.match("#|FMNum|FMod", words[0], re.IGNORECASE):
            if (rows := rows + 1) > MAX_MODELS:
                raise InputError(
                    f"it has more than the limit of {MAX_MODELS} models", "Keep the map's."
                )
            yield number, words, metric


def _model(words: list[str], metric: bool) -> FuelClass:
    if len(words) >= 15 and words[7].lower() in ("static", "dynamic", "s", "d"):
        label, dynamic, name = words[1], words[7].lower().startswith("d"), " ".join(words[15:])
        words = [words[0], *words[2:7], *words[8:15]]
    elif len(words) >= 13 and not math.isnan(_number(words[1])):  # before FARSITE 4.1
        label, dynamic, name, words = "", False, " ".join(words[13:]), words[:13]
    else:
        raise InputError("it is not a fuel model", f"Give {_ROW}.")
    code, *numbers = map(_number, words)
    if odd := [word for word in words if math.isnan(_number(word))]:
        raise InputError(f"{quoted(odd[0])} is not a number of 0 or more", f"Give {_ROW}.")
    if code not in range(1, MAX_MODELS + 1):
        raise InputError(f"its number is {code:g}", f"Give 1 to {MAX_MODELS}.")
    loads, surfaces, (depth, extinction, *heats) = numbers[:5], numbers[5:8], numbers[8:]
    if not any(loads):
        return FuelClass(int(code), name or label or "Non-fuel", NON_FUEL)
    if metric:
        loads, depth = [load / _TONS_PER_ACRE for load in loads], depth / _CM_PER_FT
        surfaces = [surface * _CM_PER_FT for surface in surfaces]
        # The manual says J/kg, and the files hold kJ/kg.
        heats = [heat / _KJ_PER_KG / (1000 if heat > 1e6 else 1) for heat in heats]
    # What has no load may have any surface and heat, and mostly has 0 or 9999.
    surfaces[1:] = [
        one if load else 1500.0 for one, load in zip(surfaces[1:], loads[3:], strict=True)
    ]
    heats[1] = heats[1] if any(loads[3:]) else heats[0]
    name = name or label or f"Custom fuel model {code:.0f}"
    model = FuelModel(
        int(code),
        name,
        tuple(loads),
        tuple(surfaces),
        depth,
        extinction,
        heats[0],
        heats[1],
        dynamic,
    )
    try:
        return FuelClass(model.code, name, f"Custom {model.code}", custom=model)
    except InputError as error:
        units = "METRIC" if metric else "ENGLISH"
        raise InputError(
            error.cause, f"Correct it, and check that the file is in {units} units."
        ) from error


def _number(word: str) -> float:
    return (
        float(word.replace(",", "."))
        if re.fullmatch(r"\d{1,9}([.,]\d*)?|[.,]\d+", word)
        else math.nan
    )
