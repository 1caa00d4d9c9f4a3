"""Rates of line and of walking, by fuel. Published rates are for the 13 US fuel models."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from wetline._arrays import Floats
from wetline.behavior.fuels import FuelClass
from wetline.fire.records import COVERS
from wetline.scenario.resource_types import ResourceType

# Metres an hour, direct and indirect, of a hotshot crew (San Dimas 2011). It gives none for models
# 3, 7 and 10 to 13, which take those of the most similar fuel, and chaparral's for slash.
_CREW = {
    (1,): (342, 192),
    (2, 3): (332, 192),
    (4, 11, 12, 13): (134, 100),
    (5, 6, 7): (332, 98),
    (8, 9, 10): (212, 138),
}
# Of a Type 2 bulldozer, uphill at up to 25 % (PMS 410-1, A-34).
_DOZER = {(1, 2): 2110, (3, 5, 8): 1760, (6, 7, 9): 1360, (4,): 955, (11, 12): 655, (10, 13): 300}
_TABLES = {
    "crew": {model: rates for models, rates in _CREW.items() for model in models},
    "dozer": {model: (rate, rate) for models, rate in _DOZER.items() for model in models},
}
# An assumption: which of the 13 each other fuel is most like, for someone who must cut through it.
_LIKE = {
    "O-|GR[124]": 1,
    "GS": 2,
    "GR": 3,
    "SH[579]": 4,
    "SH[12]": 5,
    "SH[36]|C-1": 6,
    "SH|TU3": 7,
    "TU1|TL[1345]|D-|C-5": 8,
    "TL[2689]|C-[367]|M-1|M-2": 9,
    "TU|TL|C-|M-": 10,
    "SB1|S-1": 11,
    "SB2|S-2": 12,
    "SB|S-": 13,
}
_BY_COVER = {"grass": 1, "brush": 6, "timber": 9, "none": 1}
# Time off a trail as a multiple (Campbell 2024), and in timber as measured (Alexander 2005).
_DRAG = {"grass": 1.0, "brush": 2.5, "timber": 1.8, "none": 1.0}
_CHAPARRAL_DRAG, _SLASH_DRAG = 4.0, 5.0


def us_model(fuel: FuelClass) -> int:
    if own := re.fullmatch(r"FM(1[0-3]|[1-9])", fuel.model):
        return int(own[1])
    like = (model for pattern, model in _LIKE.items() if re.match(pattern, fuel.model))
    return next(like, _BY_COVER[fuel.cover])


def line_rates(kind: ResourceType, classes: Sequence[FuelClass]) -> Floats:
    """(classes, 2): metres a minute of direct and of indirect line on level ground."""
    covers = [COVERS.index(fuel.cover) if fuel.burns else 0 for fuel in classes]
    own = np.transpose([kind.direct_m_per_h, kind.indirect_m_per_h])[covers]
    if kind.line_table:
        own = np.where(own > 0, own, [_TABLES[kind.line_table][us_model(f)] for f in classes])
    return np.asarray(own / 60)


def walking_drag(classes: Sequence[FuelClass]) -> Floats:
    """For each class, the time that a walk takes as a multiple of that on a trail."""
    models = np.array([us_model(fuel) for fuel in classes])
    usual = [_DRAG[fuel.cover] for fuel in classes]
    return np.select([models == 4, models > 10], [_CHAPARRAL_DRAG, _SLASH_DRAG], usual)
