"""A score as the files that `wetline score` writes."""

from __future__ import annotations

import json

import numpy as np

from wetline.formats.export.geotiff import geotiff
from wetline.incident.learning.scoring import Score
from wetline.reports.score_map import LEGEND, score_map
from wetline.reports.wording import METRIC, Notation

VERSION = 1


def score_files(score: Score, units: Notation = METRIC) -> dict[str, bytes]:
    """`units` are those of the picture. Fields of data are always metric."""
    scenario = score.scenario

    def stamp(minute: float | None) -> str | None:
        return None if minute is None else scenario.time_at(minute).isoformat(timespec="seconds")

    document = {
        "format": "wetline-score",
        "version": VERSION,
        "scenario": scenario.name,
        "from": stamp(0),
        "until": stamp(score.until_minute),
        "observed": stamp(score.observed_minute),
        "overlap": score.overlap,
        "growth_overlap": score.growth_overlap,
        "brier": score.brier,
        "skill": score.skill,
        **{f"{outcome.name.lower()}_ha": round(score.area_ha(outcome), 2) for outcome in LEGEND},
        "warnings": score.warnings,
    }
    codes = ", ".join(f"{outcome.value} {name.lower()}" for outcome, (name, _) in LEGEND.items())
    layer = np.where(score.outcomes, score.outcomes, np.float32("nan"))
    return {
        "score.png": score_map(score, units),
        "score.tif": geotiff(scenario.grid, layer, description=codes, units=""),
        "score.json": json.dumps(document, indent=1).encode() + b"\n",
    }
