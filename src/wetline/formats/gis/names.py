"""What a name says of a layer's use. Pine Lake and Red Canyon are places, and say nothing."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple


class RoleWords(NamedTuple):
    """Patterns for one role. They meet a name's words in lower case, with a space between."""

    firm: str  # in no place's name
    loose: str = ""  # in few
    common: str = ""  # in many, so they count only where the name holds nothing else


class Claim(NamedTuple):
    role: str
    firm: bool
    word: str


class FoundRole(NamedTuple):
    """A layer's role, the evidence for it, and any doubt that the user must hear of."""

    role: str | None
    basis: str = ""
    doubt: str = ""


# Between words that are equally firm, the earlier role wins. "" is what no option takes.
RASTERS = {
    "": RoleWords("moisture|load(ing)?|hillshade|shaded?|t[rpw]i|qa|d?nbr|(fuel|fire) ?breaks?"),
    "canopy_density": RoleWords("cbd|bulk density"),
    "canopy_base": RoleWords("cbh|base (height|ht)|(canopy|crown) base"),
    "canopy_height": RoleWords(
        "(canopy|stand|tree|forest) ?(height|ht)|chm|cht", "ch(?! (hr?|per)\\b)"
    ),
    "canopy_cover": RoleWords("(canopy|tree|crown) ?(cover|closure)|tcc", "cc"),
    "percent_conifer": RoleWords(
        "(percent|pct) ?conifer|conifer (percent|pct|share)", "pc", "conifer"
    ),
    "percent_dead_fir": RoleWords("dead (balsam )?fir", "pdf"),
    "slope": RoleWords(
        "slp[pd]?|^slope|(dem|dtm|srtm) slope|slope (deg|degrees|pct|percent)",
        "slopes?|pente|pendiente",
    ),
    "aspect": RoleWords("aspect|saz", "asp|exposition|orientacion"),
    "elevation": RoleWords("elev|elevation|dem|dtm|dsm|srtm|altitude", "md[et]|mnt|dgm"),
    "curing": RoleWords("curing", "cur|cured"),
    "ndvi": RoleWords("ndvi"),
    "red": RoleWords("sr b [34]|b 04", "", "red"),
    "near_infrared": RoleWords("sr b 5|b 08|b 8 a|nir|near infrared"),
    "population": RoleWords("population|gpw|ppp|pph|worldpop|landscan", "pop"),
    "fuel": RoleWords(
        "fuels?|fuel(type|model)s?|fbp|fbfm|land ?cover|nlcd|world ?cover|corine|igbp",
        "f (13|40)|clc|lc type 1|combustibles?",
        "forest",
    ),
}
VECTORS = {
    "control_lines": RoleWords("(control|(planned|proposed) (control|dozer|hand|fire)) ?lines?"),
    "": RoleWords("planned|proposed|streams?|fire (stations?|history)|districts?|building zones?"),
    "closed": RoleWords("closures?|exclusions?|closed (roads?|areas?)|roads? closed", "closed"),
    "wind_patch": RoleWords("(wind|weather) patch(es)?", "", "patch(es)?"),
    "fuel_breaks": RoleWords(
        "(fuel|fire) ?(break|guard)s?|(dozer|hand) ?lines?", "barriers", "barrier"
    ),
    "ignition": RoleWords("ignitions?"),
    "fire": RoleWords("perims?|perimeters?|progression|wfigs|mtbs|effis", "fires|observed", "fire"),
    "burned": RoleWords("burn(ed|t) areas?|burn scars?", "burned", "burnt"),
    "buildings": RoleWords(
        "buildings|footprints?|structures|homes|dwellings|batiments|edificios|gebaude",
        "houses|building|structure",
        "house",
    ),
    "roads": RoleWords(
        "roads|highways|carreteras|estradas|strassen|straßen",
        "streets|tracks|access",
        "road|street|highway|track",
    ),
    "values": RoleWords(
        "values?|assets?", "places|villages|towns|settlements|communities", "place|village|town"
    ),
    "water": RoleWords(
        "hydro|hydrolog\\w+|hydrograph\\w+|water ?bodies", "water|rivers|lakes", "river|lake"
    ),
}
_FILLER = re.compile(
    r"\d+|[a-z]|main|major|minor|local|gravel|paved|dirt|unimproved|osm|gis|all|my|new|final|copy"
    r"|current|latest|network|lines?|centerlines?|poly(gons?)?|points?|areas?|layer|map|grid"
    r"|clip(ped)?|utm|wgs|band|landsat|sentinel|sr|landscape|canopy|crown|height|type|model"
)
_LANDFORMS = (
    "creek|canyon|ridge|peak|hills?|mountains?|mtn|valley|gulch|hollow|fork|springs?|butte|flats?"
    "|lake|river|rock|island|bay|pass|gap|mesa|ranch|road|complex"
)
_EARLY_LANDSAT = {"sr b 3": "red", "sr b 4": "near_infrared"}  # 4, 5 and 7 count from blue


def words_of(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name)
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c)
    )
    return " ".join(re.findall(r"[^\W\d_]+|\d+", letters.lower()))


def has_word(name: str, pattern: str) -> bool:
    return re.search(rf"\b({pattern})\b", words_of(name)) is not None


def places_in(names: Iterable[str]) -> list[str]:
    """What stands beside a firm word, as "pine lake" does in Pine_Lake_fuel. Longest first."""
    found = set()
    for name in names:
        pieces = re.sub(_FIRM, "|", words_of(name)).split("|")
        for piece in pieces if pieces[1:] else ():
            found |= {run.strip() for run in re.split(r"\d+", piece) if _unexplained(run)}
    return sorted(found, key=lambda place: (-len(place), place))


def claims(name: str, roles: Mapping[str, RoleWords], places: Collection[str] = ()) -> list[Claim]:
    """The roles that a name speaks for, the likeliest first."""
    words = words_of(name)
    for place in places:  # Its words may begin a firm phrase, as in tree_fuel and tree_cover.
        without = re.sub(rf"\b{place}\b", "0", words, count=1)
        if re.search(_FIRM, without) or not re.search(_FIRM, words):
            words = without
    found, in_places, left = list[Claim](), list[Claim](), words
    for level in ("firm", "loose", "common"):
        for role, patterns in roles.items():
            pattern = rf"\b({getattr(patterns, level) or '(?!)'})\b"
            if not (match := re.search(pattern, left)):
                continue
            left = re.sub(pattern, "0", left)
            others = re.sub(pattern, "0", words).split()
            if level != "common" or all(map(_FILLER.fullmatch, others)):
                claim = Claim(_landsat(words, match[0], role), level == "firm", match[0])
                alone = re.search(rf"{pattern}(?! ({_LANDFORMS})\b)", words)
                (found if alone else in_places).append(claim)
    # Slope_Creek_dem is heights, and so is dem_Creek_Fire, but Water_Canyon is no water.
    found = found or [one for one in in_places if one.firm or len(one.word) <= 3]
    return [] if any(not claim.role for claim in found) else found


def mentions(name: str, roles: Mapping[str, RoleWords]) -> list[str]:
    """Every role of which the name has a word, however weak."""
    patterns = {role: "|".join(filter(None, words)) for role, words in roles.items() if role}
    return [role for role, pattern in patterns.items() if has_word(name, pattern)]


def _landsat(words: str, word: str, role: str) -> str:
    if re.match(r"l[te] 0", words) and word.startswith("sr b"):
        return _EARLY_LANDSAT.get(word, "")
    return "" if word == "sr b 3" else role


def _unexplained(run: str) -> bool:
    weak = "|".join(filter(None, (one for words in _ALL for one in words[1:])))
    return not all(_FILLER.fullmatch(word) or re.fullmatch(weak, word) for word in run.split())


_ALL = *RASTERS.values(), *VECTORS.values()
_FIRM = re.compile(rf"\b({'|'.join(words.firm for words in _ALL)})\b(?! ({_LANDFORMS})\b)")
