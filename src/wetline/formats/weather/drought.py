"""The daily codes of the FWI System, from wherever they are last known through the weather."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.behavior import fwi
from wetline.behavior.conditions import Conditions
from wetline.formats.weather.chooser import SeriesChooser
from wetline.formats.weather.record import KEPT_BEFORE_S
from wetline.formats.weather.series import BRIDGED_S, DAY_S, HOUR_S, Series, shown
from wetline.formats.weather.spin_up import Codes, SpinUp
from wetline.formats.weather.standard_time import StandardTime
from wetline.scenario.weather import DailyCodes

_SPRING = 85.0, 6.0, 15.0  # the FWI System's usual start
_DAYS_TO_FORGET_START = 30
_AFTERNOON_S = 4 * HOUR_S  # By then a table shows the codes of that noon.
_USUAL_BUI = Conditions().bui


class Origin(NamedTuple):
    """The codes that the weather goes on from."""

    codes: Codes
    second: float = -math.inf  # weather until then is part of them


def carried_origin(run: SeriesChooser) -> Origin | None:
    """The scenario's last codes before the new weather begins, or else its first.

    Rain that fell between the two is added to the record.
    """
    if not (run.earlier and run.earlier.codes):
        return None
    air = run.record.series.get("humidity")
    begins = run.minute(air.seconds[0]) if air else 0
    before = (codes for codes in reversed(run.earlier.codes) if codes.minute <= begins)
    codes = next(before, run.earlier.codes[0])
    if air and (fallen := [one for one in run.earlier.rain if codes.minute < one[0] < begins]):
        minutes, amounts = np.transpose(fallen)
        rain = Series(run.start.timestamp() + 60 * minutes, amounts, air.step_s, air.source)
        later = run.record.series.get("rain")
        run.record.series["rain"] = rain.overlaid(later) if later else rain
    return Origin((codes.ffmc, codes.dmc, codes.dc), run.second(min(codes.minute, 0)))


def continue_recorded(run: SeriesChooser, time: StandardTime, lat: float) -> None:
    """Where a file's codes stop and its weather goes on, compute the rest."""
    series = run.record.series
    if not {"temperature", "humidity"} <= series.keys():
        return
    air = series["humidity"].seconds
    for keys in (("ffmc",), ("dmc", "dc", "bui")):
        if (last := series.get(keys[0])) is None or math.isinf(last.step_s):
            continue
        daily = last.step_s >= DAY_S
        after = float(time.noons_of(last.seconds[-1:])[0] if daily else last.seconds[-1])
        if air[0] > after + 2 * DAY_S or air[-1] < after + (DAY_S if daily else BRIDGED_S):
            continue
        weather = SpinUp(run.record, run.chosen["wind"], run.start.timestamp(), run.horizon, after)
        if keys == ("ffmc",) and not daily:
            series["ffmc"] = last.overlaid(weather.ffmc(last.values[-1]))
        else:
            given = zip(("ffmc", "dmc", "dc"), _SPRING, strict=True)
            before = [series[key].values[-1] if key in series else usual for key, usual in given]
            seconds, codes = weather.daily_codes(before, time, lat)
            more = dict(
                zip(("ffmc", "dmc", "dc", "bui"), (*codes.T, _bui(*codes.T[1:])), strict=True)
            )
            for key in series.keys() & keys if len(seconds) > 1 else ():
                later = Series(seconds[1:], more[key][1:], DAY_S, last.source)
                series[key] = series[key].overlaid(later)
        run.record.understood.append(
            f"After {shown(last.seconds[-1], run.start.tzinfo)} the file gives no "
            f"{keys[0].upper()}, so it is computed from the weather."
        )


def take_recorded_bui(run: SeriesChooser, time: StandardTime) -> None:
    series = run.record.series
    if not run.take("bui") and "dmc" in series and "dc" in series:
        duff, drought = run.recorded("dmc"), run.recorded("dc")
        run.chosen["bui"] = replace(duff, values=_bui(duff.values, drought.at(duff.seconds)))
    if "dmc" in series and "dc" in series:
        run.read |= {"dmc", "dc"}
        first = max(series["dmc"].seconds[0], run.start.timestamp() - KEPT_BEFORE_S) - DAY_S / 2
        last = min(series["dmc"].seconds[-1] + min(series["dmc"].step_s, DAY_S) / 2, run.horizon)
        noons = time.noons(first, last)
        seconds = noons if noons.size else np.array([run.start.timestamp()])
        columns = [
            series[key].at(seconds + _AFTERNOON_S) if key in series else np.full(len(seconds), 85.0)
            for key in ("ffmc", "dmc", "dc")
        ]
        _keep(run, seconds, np.column_stack(columns))


def compute_bui(
    run: SeriesChooser,
    origin: Origin | None,
    weather: SpinUp | None,
    time: StandardTime,
    lat: float,
) -> None:
    """For a run whose options and files give none."""
    notes, now = run.record.assumptions, run.start.timestamp()
    days = (now - weather.first) / DAY_S if weather else 0
    known = run.earlier is not None and run.earlier.at(0).conditions.bui != _USUAL_BUI
    if origin and math.isfinite(origin.second):
        _note_carried(run, origin, weather)
    if weather and (origin or (days >= _DAYS_TO_FORGET_START and not known)):
        seconds, codes = weather.daily_codes(origin.codes if origin else _SPRING, time, lat)
        run.chosen["bui"] = Series(seconds, _bui(*codes.T[1:]), DAY_S, "")
        noons = time.noons_of(seconds[1:]) if weather.daily else seconds[1:]
        _keep(run, np.append(seconds[0], noons), codes)
        notes += [
            f"The BUI is built up from moist ground {days:.0f} days before the start, so it "
            "understates a longer drought; give --starting-codes or --bui to set it."
        ] * (origin is None)
    elif origin and math.isinf(origin.second):
        run.hold("bui", fwi.bui(float(origin.codes[1]), float(origin.codes[2])))
        run.codes = [DailyCodes(0.0, *origin.codes)]
    elif run.earlier and (known or origin):
        run.carry("bui")
        run.codes = list(run.earlier.codes)
        held = f"The BUI of {run.earlier.at(0).conditions.bui:.0f} is kept from the earlier weather"
        notes.append(f"{held}.")
        if weather:
            run.record.warnings.append(
                f"{held}, which had no DMC and DC to go on from. Give --starting-codes to let it "
                "follow the new weather."
            )
    else:
        run.hold("bui", _USUAL_BUI)
        notes.append(
            f"The BUI is assumed to be {_USUAL_BUI:g}; give --starting-codes or --bui to set it."
        )


def _note_carried(run: SeriesChooser, origin: Origin, weather: SpinUp | None) -> None:
    if weather is None:
        return
    ffmc, dmc, dc = origin.codes
    run.record.understood.append(
        f"The codes go on from the earlier weather's of {shown(origin.second, run.start.tzinfo)}: "
        f"FFMC {ffmc:.0f}, DMC {dmc:.0f}, DC {dc:.0f}."
    )
    if (missed := math.ceil((weather.first - origin.second) / DAY_S) - 1) > 0:
        doubt = f"No weather is known for {missed} of the days before the new file begins"
        run.record.assumptions.append(f"{doubt}, so the codes skip them.")
        run.record.warnings.append(
            f"{doubt}, so the BUI misses their drying and rain. Add that weather, or give "
            "--starting-codes."
        )


def _bui(dmc: Floats, dc: Floats) -> Floats:
    return np.array(list(map(fwi.bui, dmc.tolist(), dc.tolist())))


def _keep(run: SeriesChooser, seconds: Floats, codes: Floats) -> None:
    first = max(int(np.searchsorted(seconds, run.start.timestamp() - KEPT_BEFORE_S)) - 1, 0)
    rows = zip(seconds[first:].tolist(), codes[first:].round(3).tolist(), strict=True)
    run.codes = [DailyCodes(run.minute(second), *row) for second, row in rows]
