"""The Canadian Forest Fire Behavior Prediction System.

Numbers in comments are the equations of Forestry Canada (1992), as revised by Wotton, Alexander and
Taylor (2009). Every type is treated as a mix of its own spread curve and leafless aspen's, which
has a share only in mixedwood.
"""

from __future__ import annotations

import math

from wetline._arrays import Floats
from wetline._jit import hot, inner
from wetline.behavior import fbp_curves as curves
from wetline.behavior import fwi
from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.fbp_types import TYPES
from wetline.behavior.fuels import FuelClass
from wetline.behavior.site import Fire, Site, direction, foreshortening, no_fire

_HEAT_KJ_PER_KG = 18_000.0
_GRASS_KG_PER_M2 = 0.35
_ASPEN_A, _ASPEN_B, _ASPEN_C = TYPES["D-1"].spread
_ASPEN_CURVE, _LINEAR_CURVE = map(curves.EXPONENTS.index, (_ASPEN_C, 1.0))

# The types that have equations of their own.
_PLAIN, _LICHEN, _PLANTATION, _PONDEROSA, _GREEN_ASPEN, _GRASS = range(6)
_KINDS = {"C-1": _LICHEN, "C-6": _PLANTATION, "C-7": _PONDEROSA, "D-2": _GREEN_ASPEN}
_KINDS |= {"O-1a": _GRASS, "O-1b": _GRASS}

# Columns, of which the first names the system. `describe` fills these...
_KIND, _A, _B, _C, _CURVE, _SHARE, _ASPEN, _Q, _AVERAGE_BUI = range(1, 10)
_CROWN_LOAD, _CRITICAL, _FOLIAR_EFFECT = range(10, 13)
_FLOOR, _WOODY = 13, 16  # three columns each
# ...and `prepare` these.
_CALM_ISI, _BUILDUP, _CONSUMED, _CALM_LOG, _SHORTFALL, _ASPEN_SHORTFALL, COLUMNS = range(19, 26)


def describe(fuel: FuelClass, season: Season) -> list[float]:
    """The columns that hold whatever the weather."""
    model = fuel.model_in(season)
    own = TYPES[model]
    floor, woody, share = own.consumption, own.woody_consumption, 1.0
    if model in ("M-1", "M-2"):  # 17
        share = fuel.percent_conifer / 100
        floor, woody = floor._replace(a=floor.a * share), TYPES["D-1"].consumption
        woody = woody._replace(a=woody.a * (1 - share))
    elif model in ("M-3", "M-4"):
        share = fuel.percent_dead_fir / 100
    aspen = (1 - share) * (0.2 if model in ("M-2", "M-4") else 1)  # 27 to 33
    crown_load = own.crown_load_kg_per_m2 * share  # 66
    ignition_heat = 460 + 25.9 * season.foliar_moisture_pct
    critical = 0.001 * (own.crown_base_m * ignition_heat) ** 1.5 if crown_load else math.inf  # 56
    foliar_effect = 1000 * (1.5 - 0.00275 * season.foliar_moisture_pct) ** 4 / ignition_heat  # 61
    spread = [_KINDS.get(model, _PLAIN), *own.spread, curves.EXPONENTS.index(own.spread.c)]
    spread += [share, aspen, own.q, own.average_bui]
    return [*spread, crown_load, critical, foliar_effect / 0.778, *floor, *woody]


@inner
def prepare(rows: Floats, i: int, conditions: Conditions) -> None:
    """Complete row i with all that follows from the FFMC and the BUI."""
    bui, calm_isi = conditions.bui, fwi.isi(conditions.ffmc, 0.0)
    buildup = 0.0
    if rows[i, _KIND] == _GRASS:
        buildup = 1.0
    elif bui > 0:
        buildup = math.exp(50 * math.log(rows[i, _Q]) * (1 / bui - 1 / rows[i, _AVERAGE_BUI]))  # 54
    if rows[i, _KIND] == _GREEN_ASPEN:  # Alexander 2010
        buildup *= 0.2 if bui >= 80 else 0.0
    rows[i, _CALM_ISI] = calm_isi
    rows[i, _BUILDUP] = buildup
    rows[i, _CONSUMED] = _consumption_kg_per_m2(rows, i, conditions)
    rows[i, _CALM_LOG] = math.log(rows[i, _B] * calm_isi)
    rows[i, _SHORTFALL] = -math.log(-math.expm1(-rows[i, _B] * calm_isi))
    rows[i, _ASPEN_SHORTFALL] = -math.log(-math.expm1(-_ASPEN_B * calm_isi))


@inner
def _consumption_kg_per_m2(rows: Floats, i: int, conditions: Conditions) -> float:
    kind, ffmc = rows[i, _KIND], conditions.ffmc
    if kind == _GRASS:
        return _GRASS_KG_PER_M2
    if kind == _LICHEN:  # 9
        swing = 0.75 * math.sqrt(1 - math.exp(-0.23 * abs(ffmc - 84)))
        return 0.75 + swing if ffmc > 84 else 0.75 - swing
    total = 0.0
    if kind == _PONDEROSA and ffmc > 70:  # 13
        total = 2 * (1 - math.exp(-0.104 * (ffmc - 70)))
    for at in (_FLOOR, _WOODY):  # 10 to 25
        total += _curve(rows[i, at], rows[i, at + 1], rows[i, at + 2], conditions.bui)
    return total


@hot
def behave(rows: Floats, i: int, site: Site) -> Fire:
    kind, consumed = rows[i, _KIND], rows[i, _CONSUMED] * site.load
    factor = _curing_factor(site.curing_pct) if kind == _GRASS else rows[i, _BUILDUP]
    if not factor * consumed > 0:
        return no_fire()

    slope, up_x, up_y = direction(site.rise_x, site.rise_y)
    lift = _slope_as_wind_kmh(rows, i, site.rise_x**2 + site.rise_y**2) if slope > 0 else 0.0
    wind_x, wind_y = site.wind_x_kmh + lift * up_x, site.wind_y_kmh + lift * up_y  # 47 to 51
    square, (_, x, y) = wind_x**2 + wind_y**2, direction(wind_x, wind_y)
    head_isi = rows[i, _CALM_ISI] * curves.by_wind(square, curves.HEAD_PUSH)
    back_isi = rows[i, _CALM_ISI] * curves.by_wind(square, curves.BACK_PUSH)  # 76

    crowning = rows[i, _CRITICAL] / (300 * consumed)  # 57
    head = factor * _initial_rate(rows, i, head_isi)
    back = factor * _initial_rate(rows, i, back_isi)
    crowned = _crown_fraction(head, crowning)
    if kind == _PLANTATION:
        head = _plantation_rate(head, head_isi, rows[i, _FOLIAR_EFFECT], crowning)
        back = _plantation_rate(back, back_isi, rows[i, _FOLIAR_EFFECT], crowning)
    breadth = curves.GRASS_BREADTH if kind == _GRASS else curves.FOREST_BREADTH
    flank = (head + back) * (curves.by_wind(square, breadth) / 2)  # 89
    intensity = 300 * (consumed + crowned * rows[i, _CROWN_LOAD]) * head  # 67, 69

    along, across = foreshortening(site, x, y), foreshortening(site, y, -x)
    heat = _HEAT_KJ_PER_KG * consumed
    return Fire(
        head * along, flank * across, back * along, x, y, intensity, heat, crowning * along, crowned
    )


@inner
def _curve(a: float, b: float, c: float, x: float) -> float:
    return a * math.exp(c * math.log(1 - math.exp(-b * x))) if x * b > 1e-12 else 0.0


@hot
def _initial_rate(rows: Floats, i: int, isi: float) -> float:
    own = curves.saturation(rows[i, _B] * isi, int(rows[i, _CURVE]))
    rate = rows[i, _SHARE] * rows[i, _A] * own  # 26
    if rows[i, _ASPEN] > 0:
        rate += rows[i, _ASPEN] * _ASPEN_A * curves.saturation(_ASPEN_B * isi, _ASPEN_CURVE)
    return float(rate)


@inner
def _curing_factor(curing_pct: float) -> float:
    if curing_pct < 58.8:  # 35
        return 0.005 * (math.exp(0.061 * curing_pct) - 1)
    return 0.176 + 0.02 * (curing_pct - 58.8)


@hot
def _slope_as_wind_kmh(rows: Floats, i: int, square: float) -> float:
    """The wind that would drive the fire over flat ground as fast as this slope does in a calm."""
    log_factor = curves.log_slope_factor(square, 0) if square < 0.7**2 else math.log(10.0)
    share, log = rows[i, _SHARE], _log_on_slope(rows[i, _SHORTFALL], rows[i, _C], log_factor)
    if share < 1:  # 42
        aspen = math.exp(_log_on_slope(rows[i, _ASPEN_SHORTFALL], _ASPEN_C, log_factor))
        log = math.log(share * math.exp(log) + (1 - share) * aspen * rows[i, _B] / _ASPEN_B)
    wind = (log - rows[i, _CALM_LOG]) * (1 / curves.PUSH_PER_KMH)  # 44
    if not wind > 40:
        return float(wind) if wind > 0 else 0.0
    push = math.exp(curves.PUSH_PER_KMH * wind)
    return 28 - math.log(1 - push / 12) / 0.0818 if push < 0.999 * 12 else 112.45


@hot
def _log_on_slope(shortfall: float, c: float, log_factor: float) -> float:
    """ln(b × ISI) on a slope, where the rate in a calm on the flat is a × exp(−c × shortfall)."""
    return curves.unsaturation(max(shortfall - log_factor * (1 / c), -math.log(0.99)), 0)  # 40, 41


@hot
def _crown_fraction(rate: float, crowning: float) -> float:
    fraction = curves.saturation(0.23 * (rate - crowning), _LINEAR_CURVE)  # 58
    return min(fraction, 1.0) if rate > crowning else 0.0


@inner
def _plantation_rate(surface: float, isi: float, foliar_effect: float, crowning: float) -> float:
    crown = 60 * (1 - math.exp(-0.0497 * isi)) * foliar_effect  # 64
    return surface + _crown_fraction(surface, crowning) * max(crown - surface, 0.0)  # 65
