"""What a layer of shapes is for: from its shapes and fields, and then from its name."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import shapely

from wetline.errors import InputError
from wetline.formats.gis import drivers, firms, names, tracks
from wetline.formats.gis.features import Features, ReadingHints
from wetline.formats.gis.names import Claim, FoundRole
from wetline.formats.gis.source import Source
from wetline.formats.gis.vector import layer_names, read_features

POINTS, LINES, AREAS = range(3)

_SAMPLE = 300
# The shapes that a role usually has, and those that it may have besides.
_SHAPES: dict[str, tuple[set[int], set[int]]] = {
    "roads": ({LINES}, {AREAS}),
    "fuel_breaks": ({LINES, AREAS}, set()),
    "control_lines": ({LINES, AREAS}, set()),
    "water": ({LINES, AREAS}, {POINTS}),
    "buildings": ({POINTS, AREAS}, set()),
    "values": ({POINTS, AREAS}, {LINES}),
    "ignition": ({POINTS, LINES, AREAS}, set()),
}
_TAGS = {"roads": "highway", "water": "waterway", "buildings": "building"}  # OpenStreetMap's
_TAGGED = r"(?!stream|ditch|drain|no$)[a-z_]+"  # No aircraft refills from a ditch.
_FIELDS = {
    "roads": ("road_class", "rd_class", "road_type", "maxspeed", "lanes", "oneway"),
    "buildings": ("building:levels", "num_floors"),
    "fire": (
        *("gisacres", "poly_GISAcres", "poly_IncidentName", "IncidentName", "fire_name"),
        *("firedate", "ig_date", "capturdate", "burnbndac"),
    ),
    "values": ("people", "population", "residents", "inhabitants"),
}
_KINDS = {
    "roads": r"road\b.*|motorway|trunk|primary|secondary|tertiary|unclassified|track(_grade\d)?",
    "water": r"water|river(bank)?|lake|reservoir|pond|canal",
}
_KIND_FIELDS = "fclass", "class", "type", "natural"
_FOOTPRINT_M2 = 15, 1500


def findings(
    source: Source, hints: ReadingHints, places: Collection[str] = ()
) -> list[tuple[FoundRole, Source]]:
    """Each layer of a vector file, and its role."""
    layers = layer_names(source) if drivers.driver_of(source) in drivers.LAYERED else []
    if len(layers) < 2:
        return [(_finding(source, [*layers, source.path.stem], hints, places), source)]
    places = [*places, *names.places_in(layers)]
    parts = [replace(source, part=name, label=f"{source}#{name}") for name in layers]
    return [(_finding(part, [part.part], hints, places), part) for part in parts]


def _finding(
    source: Source, called: list[str], hints: ReadingHints, places: Collection[str]
) -> FoundRole:
    claims = [claim for name in called for claim in names.claims(name, names.VECTORS, places)]
    claims.sort(key=lambda claim: not claim.firm)
    try:
        features = read_features(source, hints, most=_SAMPLE)
    except InputError:  # It is refused when it is read for its role.
        return _by_name(claims[0]) if claims else FoundRole(None)
    shapes = set(features.dimensions.tolist())
    if LINES in shapes and tracks.is_ring(features.geometries[features.dimensions == LINES][0]):
        shapes.add(AREAS)
    usual = [claim for claim in claims if shapes & _shapes(claim.role)[0]]
    possible = [claim for claim in claims if shapes & _shapes(claim.role)[1]]
    claim = next(iter(usual + possible), None)
    content = _by_content(features, shapes)
    if content and (claim is None or _overrules(content, claim, features)):
        return content
    if claim:
        return _by_name(claim)
    if AREAS in shapes and re.search(r"\bfire( \d+)*$", names.words_of(called[-1])):
        doubt = "is taken for a fire's perimeter, though only its name suggests so"
        return FoundRole("fire", "'fire' at the end of its name", doubt)
    if hinted := names.mentions(called[0], names.VECTORS):
        option = "observed" if hinted[0] == "fire" else hinted[0].replace("_", "-")
        doubt = f"is not used: it is not clear what its {features.summary} stand for"
        return FoundRole(None, doubt=f"{doubt}. Give it with an option, such as --{option}")
    return FoundRole(None)


def _shapes(role: str) -> tuple[set[int], set[int]]:
    return _SHAPES.get(role, ({AREAS}, set()))


def _by_name(claim: Claim) -> FoundRole:
    return FoundRole(claim.role, f"{claim.word!r} in its name")


def _overrules(content: FoundRole, claim: Claim, features: Features) -> bool:
    """Any area may be closed or burned, and any building a value, so those names stand."""
    if claim.role not in ("roads", "water", "buildings", "fire"):
        return firms.is_detections(features)
    return not claim.firm or claim.role == content.role or content.basis.startswith("its tag")


def _by_content(features: Features, shapes: set[int]) -> FoundRole | None:
    if firms.is_detections(features):
        return FoundRole("fire", "FIRMS's fields")
    for role, tag in _TAGS.items():
        if shapes & _shapes(role)[0] and tag in features.fields and _mostly(features, tag, _TAGGED):
            return FoundRole(role, f"its tag {tag!r}")
    for role, fields in _FIELDS.items():
        if shapes & _shapes(role)[0] and (field := features.find(*fields)):
            return FoundRole(role, f"its field {field!r}")
    for role, pattern in _KINDS.items():
        for field in filter(None, map(features.find, _KIND_FIELDS)):
            if shapes & _shapes(role)[0] and _mostly(features, field, pattern):
                return FoundRole(role, f"the kinds in its field {field!r}")
    return FoundRole("buildings", "its many small outlines") if _are_footprints(features) else None


def _mostly(features: Features, field: str, pattern: str) -> bool:
    fits = [re.fullmatch(pattern, text, re.IGNORECASE) for text in features.texts(field)]
    return 2 * sum(map(bool, fits)) > len(fits)


def _are_footprints(features: Features) -> bool:
    """Houses are small and have few corners. Ponds and spot fires are round."""
    shapes = features.geometries
    if len(shapes) < 10 or (features.dimensions != AREAS).any():
        return False
    latitude = np.radians(shapely.bounds(shapes)[:, 1])
    area_m2 = np.median(shapely.area(shapes) * 111_200**2 * np.cos(latitude))
    corners = np.median(shapely.get_num_coordinates(shapes))
    return bool(_FOOTPRINT_M2[0] <= area_m2 <= _FOOTPRINT_M2[1] and corners <= 9)
