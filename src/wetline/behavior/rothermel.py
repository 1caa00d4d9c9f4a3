"""Rothermel's (1972) surface fire model, with Albini's (1976) changes, as in Andrews (2018).

Numbers in comments are Rothermel's equations, and the units inside are his: ft, lb, Btu and min.
A cell's `load` scales the bed's load and depth alike, which leaves its packing as it was.
"""

from __future__ import annotations

import math

from wetline._arrays import Floats
from wetline._jit import inner
from wetline.behavior import canopy
from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.fuels import FuelClass
from wetline.behavior.site import Fire, Site, direction, foreshortening, no_fire
from wetline.behavior.us_models import MODELS

_M_PER_FT = 0.3048
_LB_PER_FT2 = 2000 / 43_560  # in a ton per acre
_KJ_PER_M2 = 11.3565  # in a Btu/ft²
_FT_PER_MIN_AT_20_FT = 1000 / 60 / _M_PER_FT / 1.15  # in a km/h at 10 m

_PARTICLE_LB_PER_FT3, _MINERALS, _ACTIVE_MINERALS = 32.0, 0.0555, 0.01
_COARSE_SURFACE_PER_FT = 109.0, 30.0
_FINEST_CLASS_PER_FT = 1200.0

# Columns, of which the first names the system. `describe` fills three for each kind of particle...
_FINE, _MEDIUM, _COARSE, _HERB, _WOODY = range(5)
_LOAD, _AREA, _HEATING = 1, 6, 11
# ...and these,
_LIVE_HERB, _LIVE_WOODY, _DYNAMIC, _ONE_CLASS, _EXTINCTION, _REACTION, _FLUX = range(16, 23)
_RESIDENCE, _WIND, _POWER, _SLOPE, _OPEN, _FOLIAR, _CURING, _ONE_LIVE_CLASS, _LIVE_HEAT = range(
    23, 32
)
# and `prepare` the moisture of each kind, and these.
_MOISTURE = 32
_CALM_RATE, _INTENSITY, COLUMNS = range(37, 40)


def describe(fuel: FuelClass, season: Season) -> list[float]:
    """The columns that hold whatever the weather. Curing moves no surface, so most do."""
    model = fuel.custom or MODELS[fuel.model]
    fine, herb, woody = model.surface_per_ft
    surfaces = fine, *_COARSE_SURFACE_PER_FT, herb, woody
    loads = [load * _LB_PER_FT2 for load in model.load_ton_per_acre]
    areas = [load * surface for load, surface in zip(loads, surfaces, strict=True)]
    areas = [area / sum(areas) for area in areas]  # 53 to 57
    sigma = sum(area * surface for area, surface in zip(areas, surfaces, strict=True))  # 71, 72
    density = sum(loads) / model.depth_ft  # 74
    packing = density / _PARTICLE_LB_PER_FT3  # 73
    relative = packing / (3.348 * sigma**-0.8189)  # 69
    shape = 133 * sigma**-0.7913
    velocity = (relative * math.exp(1 - relative)) ** shape / (0.0594 + 495 * sigma**-1.5)  # 67, 68
    heat = model.heat_btu_per_lb * (1 - _MINERALS) * 0.174 * _ACTIVE_MINERALS**-0.19  # 62
    flux = math.exp((0.792 + 0.681 * sigma**0.5) * (packing + 0.1)) / (192 + 0.2595 * sigma)  # 76
    wind = 7.47 * math.exp(-0.133 * sigma**0.55)  # 82
    wind *= relative ** -(0.715 * math.exp(-3.59e-4 * sigma))  # 79, 84
    return [
        *loads,
        *areas,
        *(math.exp(-138 / surface) for surface in surfaces),  # 14
        loads[_HERB] * math.exp(-500 / herb),
        loads[_WOODY] * math.exp(-500 / woody),
        model.dynamic,
        (fine >= _FINEST_CLASS_PER_FT) == (herb >= _FINEST_CLASS_PER_FT),
        model.extinction_pct / 100,
        velocity * heat,
        flux / density,
        384 / sigma,  # Anderson 1969
        wind,
        0.02526 * sigma**0.54,  # 83
        5.275 * packing**-0.3,  # 80
        canopy.open_wind_factor(model.depth_ft),
        season.foliar_moisture_pct,
        season.curing_pct,
        (woody >= _FINEST_CLASS_PER_FT) == (herb >= _FINEST_CLASS_PER_FT),
        model.live_heat_btu_per_lb / model.heat_btu_per_lb,
    ]


@inner
def prepare(rows: Floats, i: int, conditions: Conditions) -> None:
    """Complete row i with all that follows from the moistures."""
    rows[i, _MOISTURE + _FINE] = conditions.moisture_1h_pct / 100
    rows[i, _MOISTURE + _MEDIUM] = conditions.moisture_10h_pct / 100
    rows[i, _MOISTURE + _COARSE] = conditions.moisture_100h_pct / 100
    rows[i, _MOISTURE + _HERB] = conditions.moisture_herb_pct / 100
    rows[i, _MOISTURE + _WOODY] = conditions.moisture_woody_pct / 100
    rows[i, _CALM_RATE], rows[i, _INTENSITY] = _calm_fire(rows, i, rows[i, _MOISTURE + _HERB])


@inner
def _calm_fire(rows: Floats, i: int, herb_moisture: float) -> tuple[float, float]:
    """The rate of spread on flat ground without wind, and the reaction intensity."""
    cured = rows[i, _DYNAMIC] * min(max((1.2 - herb_moisture) / 0.9, 0.0), 1.0)
    area = water = load = fine_load = fine_water = sink = 0.0
    for kind in range(_WOODY):  # The dead fuel, of which cured herbs are as moist as the finest.
        share = cured if kind == _HERB else 1.0
        moisture = rows[i, _MOISTURE + (_FINE if kind == _HERB else kind)]
        own_area, own_load = share * rows[i, _AREA + kind], share * rows[i, _LOAD + kind]
        area += own_area
        water += own_area * moisture
        load += own_area * own_load
        fine_load += own_load * rows[i, _HEATING + kind]
        fine_water += own_load * rows[i, _HEATING + kind] * moisture
        sink += own_area * rows[i, _HEATING + kind] * (250 + 1116 * moisture)  # 77, 78
    # Albini weights a load by the area of its whole size class.
    shared = rows[i, _AREA + _FINE] * rows[i, _LOAD + _HERB]
    shared += rows[i, _AREA + _HERB] * rows[i, _LOAD + _FINE]
    load += rows[i, _ONE_CLASS] * cured * shared
    extinction = rows[i, _EXTINCTION]
    burning = load / area * _damping(water / area / extinction)

    herb_area, woody_area = (1 - cured) * rows[i, _AREA + _HERB], rows[i, _AREA + _WOODY]
    if herb_area + woody_area > 1e-9:
        woody_moisture = rows[i, _MOISTURE + _WOODY]
        ratio = fine_load / ((1 - cured) * rows[i, _LIVE_HERB] + rows[i, _LIVE_WOODY])
        live = max(2.9 * ratio * (1 - fine_water / fine_load / extinction) - 0.226, extinction)
        water = herb_area * herb_moisture + woody_area * woody_moisture
        herb_load, woody_load = (1 - cured) * rows[i, _LOAD + _HERB], rows[i, _LOAD + _WOODY]
        load = herb_load + woody_load
        if not rows[i, _ONE_LIVE_CLASS]:
            load = (herb_area * herb_load + woody_area * woody_load) / (herb_area + woody_area)
        burning += rows[i, _LIVE_HEAT] * load * _damping(water / (herb_area + woody_area) / live)
        sink += herb_area * rows[i, _HEATING + _HERB] * (250 + 1116 * herb_moisture)
        sink += woody_area * rows[i, _HEATING + _WOODY] * (250 + 1116 * woody_moisture)
    intensity = rows[i, _REACTION] * burning  # 58
    return intensity * rows[i, _FLUX] / sink, intensity  # 75


@inner
def _damping(ratio: float) -> float:
    return 1 + ratio * (-2.59 + ratio * (5.11 - 3.52 * ratio)) if ratio < 1 else 0.0  # 64


@inner
def behave(rows: Floats, i: int, site: Site) -> Fire:
    rate, reaction = rows[i, _CALM_RATE], rows[i, _INTENSITY]
    if rows[i, _LOAD + _HERB] > 0 and abs(site.curing_pct - rows[i, _CURING]) > 1e-3:
        rate, reaction = _calm_fire(rows, i, 1.2 - 0.009 * site.curing_pct)  # from a curing map
    rate, reaction = rate * site.load, reaction * site.load
    if not rate > 0:
        return no_fire()

    wind_kmh, x, y = direction(site.wind_x_kmh, site.wind_y_kmh)
    midflame = wind_kmh * _FT_PER_MIN_AT_20_FT * canopy.wind_factor(site, rows[i, _OPEN])
    blown = rows[i, _WIND] * midflame ** rows[i, _POWER]  # 79
    lifted = rows[i, _SLOPE] * math.sqrt(site.rise_x * site.rise_x + site.rise_y * site.rise_y)
    push, x, y = direction(blown * x + lifted * site.rise_x, blown * y + lifted * site.rise_y)
    effective = (push / rows[i, _WIND]) ** (1 / rows[i, _POWER])
    if effective > 0.9 * reaction:  # 87
        effective = 0.9 * reaction
        push = rows[i, _WIND] * effective ** rows[i, _POWER]
    head = rate * (1 + push) * _M_PER_FT
    ratio = _length_to_breadth(effective * _M_PER_FT / 60)
    heat = reaction * rows[i, _RESIDENCE] * _KJ_PER_M2

    crowning, crowned = canopy.critical_kw_per_m(site, rows[i, _FOLIAR]) * 60 / heat, 0.0
    if head > crowning:
        crown, active = canopy.crown_rate_m_per_min(site, wind_kmh, rows[i, _MOISTURE + _FINE])
        if crown > head:
            head, ratio = crown, max(ratio, canopy.length_to_breadth(wind_kmh))
        crowned = 1.0 if active else canopy.torched_fraction(head - crowning)
    intensity = (heat + crowned * canopy.heat_kj_per_m2(site)) * head / 60

    eccentricity = math.sqrt(ratio * ratio - 1) / ratio
    back = head * (1 - eccentricity) / (1 + eccentricity)
    along, across = foreshortening(site, x, y), foreshortening(site, y, -x)
    flank = across * (head + back) / (2 * ratio)
    return Fire(head * along, flank, back * along, x, y, intensity, heat, crowning * along, crowned)


@inner
def _length_to_breadth(midflame_m_per_s: float) -> float:
    """Anderson's (1983) relation, as FARSITE has it (Finney 1998, equation 13)."""
    wind = midflame_m_per_s
    ratio = 0.936 * math.exp(0.2566 * wind) + 0.461 * math.exp(-0.1548 * wind) - 0.397
    return min(max(ratio, 1.0), 8.0)
