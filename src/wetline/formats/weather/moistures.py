"""The five moistures of the US fuel models: as given, recorded, computed, kept or assumed."""

from __future__ import annotations

from collections import Counter

import numpy as np

from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.moisture import herb_moisture_pct
from wetline.behavior.us_models import MODELS
from wetline.formats.gis.source import some
from wetline.formats.weather.chooser import SeriesChooser
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.quantities import MOISTURES, QUANTITIES
from wetline.formats.weather.spin_up import SpinUp
from wetline.scenario.terrain import Terrain
from wetline.scenario.weather import ModelMoisture

_DEAD, _HERB, _LIVE = MOISTURES[:3], MOISTURES[3], MOISTURES[3:]
_USUAL = Conditions()

Initial = dict[str, tuple[float, ...]]  # by fuel model


def choose_moistures(
    run: SeriesChooser, options: WeatherOptions, curing_pct: float | None, terrain: Terrain | None
) -> None:
    notes, given = run.record.assumptions, options.moisture_pct or (None,) * len(MOISTURES)
    lacking = [key for key, value in zip(MOISTURES, given, strict=True) if not run.take(key, value)]
    if curing_pct is not None and _HERB in lacking and not run.record.moistures:
        run.hold(_HERB, herb_moisture_pct(curing_pct))
    elif curing_pct is not None:
        run.record.understood.append("US fuel models cure by the live herb moisture, not --curing.")
    general, by_model = _initial(run, terrain) if lacking else (None, {})
    if set(_DEAD) & set(lacking) and (weather := run.spin_up()):
        known = general[:3] if general else _dead_before(run, weather)
        run.chosen = dict(zip(_DEAD, weather.dead_moisture(known), strict=True)) | run.chosen
        notes.append("Dead fuel moisture follows the air, as in shade; fuel in the sun is drier.")
    left = [key for key in MOISTURES if key not in run.chosen]
    if general:
        _hold_initial(run, left, general, by_model)
    elif _had_moistures(run):
        _carry(run, left)
    else:
        _assume(run, left)


def _initial(
    run: SeriesChooser, terrain: Terrain | None
) -> tuple[tuple[float, ...] | None, Initial]:
    """FARSITE's initial moistures: those of the commonest fuel model, and those of each."""
    listed = run.record.moistures
    if not listed:
        return None, {}
    cells, numbers = Counter[str](), {}
    if terrain:
        for fuel, count in zip(terrain.classes, np.bincount(terrain.fuel.ravel()), strict=False):
            if fuel.system == "us" and count:
                cells[fuel.model] += count
                numbers[fuel.model] = (fuel.custom or MODELS[fuel.model]).code
    found = {model: listed.get(numbers[model], listed.get(0)) for model, _ in cells.most_common()}
    by_model = {model: values for model, values in found.items() if values}
    general = next(iter(by_model.values()), listed.get(0) or next(iter(listed.values())))
    if missing := [model for model in found if model not in by_model]:
        run.record.warnings.append(
            f"The initial moistures leave out {some(missing)}, which take those of another fuel "
            f"model: {', '.join(f'{value:g}' for value in general)} %."
        )
    return general, by_model


def _hold_initial(
    run: SeriesChooser, keys: list[str], general: tuple[float, ...], by_model: Initial
) -> None:
    for key in keys:
        run.hold(key, general[MOISTURES.index(key)])
    for model, (fine, medium, coarse, herb, woody) in by_model.items():
        dead, live = (fine, medium, coarse), (herb, woody)
        own = ModelMoisture(
            model,
            dead if set(_DEAD) <= set(keys) and dead != general[:3] else None,
            live if set(_LIVE) <= set(keys) and live != general[3:] else None,
        )
        run.moistures += [own] * bool(own.dead_pct or own.live_pct)
    if run.moistures:
        models = some([own.model for own in run.moistures])
        run.record.assumptions.append(f"These fuel models have moistures of their own: {models}.")


def _had_moistures(run: SeriesChooser) -> bool:
    return run.earlier is not None and run.earlier.at(0).conditions[2:] != _USUAL[2:]


def _dead_before(run: SeriesChooser, weather: SpinUp) -> tuple[float | None, ...]:
    """What the scenario had when the new weather begins. Only coarse fuel remembers for days."""
    if run.earlier is None or not _had_moistures(run):
        return None, None, None
    fine, medium, coarse = run.earlier.at(run.minute(weather.first)).conditions[2:5]
    return (fine, medium, coarse) if run.knew(weather.first) else (None, None, coarse)


def _carry(run: SeriesChooser, keys: list[str]) -> None:
    assert run.earlier is not None
    for key in keys:
        run.carry(key)
    for own in run.earlier.moistures:
        dead = own.dead_pct if set(_DEAD) <= set(keys) else None
        live = own.live_pct if set(_LIVE) <= set(keys) else None
        run.moistures += [ModelMoisture(own.model, dead, live)] * bool(dead or live)
    if keys:
        listed = _listed(keys, run.earlier.at(0).conditions)
        run.record.assumptions.append(f"Kept from the earlier weather: {listed}.")


def _assume(run: SeriesChooser, keys: list[str]) -> None:
    for key in keys:
        run.hold(
            key, herb_moisture_pct(Season().curing_pct) if key == _HERB else getattr(_USUAL, key)
        )
    if assumed := [key for key in keys if key != _HERB]:
        listed = _listed(assumed, _USUAL)
        run.record.assumptions.append(f"Without --moisture, a usual value is taken: {listed}.")


def _listed(keys: list[str], conditions: Conditions) -> str:
    return ", ".join(f"{QUANTITIES[key].label} {getattr(conditions, key):.3g} %" for key in keys)
