"""The names that columns, variables and bands of weather go by."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from wetline.formats.weather import quantities as q
from wetline.formats.weather.quantities import QUANTITIES, UnitOfMeasure


class QuantityName(NamedTuple):
    """What a name says."""

    key: str
    unit: UnitOfMeasure | None = None
    height_m: float | None = None
    member: int | None = None  # of an ensemble
    words: str = ""  # all but the height and the member, folded

    @property
    def rank(self) -> tuple[float, int]:
        """Of several for one quantity, the lowest serves best."""
        usual = 10 if self.key in q.WIND else 2
        hourly = re.search("hourly|hrly|^hffmc|ffmch|onehour|(?<![0-9])1h", self.words)
        longer = re.search("daily|^dffmc|noon|acc|cum|since|today|(3|6|12|24)h", self.words)
        off = 0 if self.height_m is None else abs(self.height_m - usual) - 0.5
        return off, 0 if hourly else 2 if longer else 1


def _dead(hours: int) -> str:
    words = "d?fm[c]?|mc|m|(dead)?(fuel)?moist(ure)?(dead)?"
    size = {1: "one", 10: "ten", 100: "hun(dred)?"}[hours]
    return f"({words}){hours}(hr?|hour)?|({hours}|{size})(hr?|hour)(tl)?({words})?"


_OF_WIND = "(of|del?|do|du)?(wind|vent|viento|vento)"
_RAIN = "precip(itation|itacion|itacao|itazione)?s?|pcpn?|pre?cp?|prcp|rain(fall)?|ppt|qpf"
_TOTAL = "acc(um(ulat(ed|ion))?)?|cum(ul(ative)?)?|running|total|tot|sum|storm|today|ytd|season"
_SPAN = r"(last|past)?(\d{1,2}|one|three|six)(h|hrs?|hours?)|24|since[a-z0-9]{1,16}|trace"
# Patterns for folded text, in English, French, Spanish, Portuguese, Italian and German.
_NAMES = {
    "wind": "wi?nd(avg)?sp(ee)?d?|winds?|ws(pd?)?|speed|windvel(ocity)?|ff|sfcwind|vent|viento|"
    f"(vit(esse)?|vel(ocidade?|ocita)?|intensidade){_OF_WIND}|windgeschwindigkeit",
    "direction": "(up)?wi?nd(from)?(dir(ection)?|azi(muth)?|bearing)(from)?|windfrom|wd(ir)?|dd|"
    f"dir(ection)?|drct|winddeg|(dir(ection|eccion|ecao|ezione)?|rumo){_OF_WIND}|windrichtung",
    "toward": "wind(to|towards?)dir(ection)?|winddir(ection)?(to|towards?)|wind(heading|towards?)",
    "east": "u|ugrd|uwi?nd|windu|uas|ucomponentofwind|uwindcomponent|(grid)?eastwardwind|xwind",
    "north": "v|vgrd|vwi?nd|windv|vas|vcomponentofwind|vwindcomponent|(grid)?northwardwind|ywind",
    "temperature": "(air|dry(bulb)?|ambient|luft)?te?mp(erature?|eratura)?(air)?|t|tair|tas|"
    "drybulb",
    "humidity": "(rel(ative)?)?(air)?hum(idity)?|rh|relh|rhum|hurs|humrel|relhumid|"
    "h?u(midite|medad|midade|midita)(rel(ative|ativa)?)?|humedad(relativa)?|"
    "(rel(ative)?)?(luft)?feuchte?(igkeit)?",
    "dew_point": "(temp)?dew(point)?(temp(erature)?)?|dwpt?|dewpt|dpt|td|pointderosee|taupunkt",
    "rain": f"({_TOTAL}|{_SPAN}){{0,2}}({_RAIN})(amount|rate|corr|{_TOTAL}|{_SPAN}){{0,3}}|"
    "apcp|pr|tp|rr1?|hauteurdeprecip|pluie|lluvia|chuva|pioggia|niederschlag|regen",
    "ffmc": "[hd]?ffmch?|finefuelmoisturecode",
    "dmc": "dmc|duffmoisturecode",
    "dc": "dc|droughtcode",
    "bui": "bui|buildupindex",
    "moisture_1h_pct": _dead(1),
    "moisture_10h_pct": _dead(10),
    "moisture_100h_pct": _dead(100),
    "moisture_herb_pct": "((fuel)?moisture)?(live)?herb(aceous)?(fm|(fuel)?moisture)?|mlh",
    "moisture_woody_pct": "((fuel)?moisture)?(live)?woody(fm|(fuel)?moisture)?|mlw",
}
_ASIDES = (
    "(?:avg|ave|average|mean|hourly|hrly|daily|noon|surface|sfc|sustained|obs|observed|forecast|"
    r"fcst|at|in|value|inst(?:ant)?|syno|true|agl|(?:height)?aboveground|out(?:door|side)?|media|moy|"
    r"\d\d?min|set\dd?)"
    "{0,3}?"
)
_PATTERNS = {
    key: re.compile(
        f"(?!in(?!st)){_ASIDES}(?:{names}){_ASIDES}"  # "In Temp" is indoors.
        f"(?P<unit>{'|'.join(unit.spellings for unit in QUANTITIES[key].units)})?{_ASIDES}"
    )
    for key, names in _NAMES.items()
}
_SHORT = {
    **{"sknt": "wind kt", "sped": "wind mph", "p01i": "rain 1h in", "p01m": "rain 1h mm"},
    **{"u10": "u 10m", "v10": "v 10m", "10u": "u 10m", "10v": "v 10m", "ws10": "wind 10m"},
    **{"si10": "wind 10m", "10si": "wind 10m", "wdir10": "wd 10m", "wd10": "wd 10m"},
    **{"t2": "t", "2t": "t", "d2m": "td", "2d": "td", "t2mdew": "td", "r2": "rh", "rh2": "rh"},
}
_MEMBER = re.compile(r"[\s_-]*(?:member|mem|ens)[\s_#-]*(\d{1,4})", re.I)
_NEEDLESS = (  # quantities, those that make them needless, and those that they cannot do without
    ({"dew_point"}, {"humidity"}, {"temperature"}),
    ({"toward"}, {"direction"}, set[str]()),
    ({"east", "north"}, {"wind", "direction"}, {"east", "north"}),
    ({"dmc", "dc"}, {""}, {"dmc", "dc"}),
)


@lru_cache(maxsize=4096)
def parse_name(text: str) -> QuantityName | None:
    member = _MEMBER.search(text := text[:100])
    text = _MEMBER.sub(" ", text)
    if short := re.match(r"\s*(\w+?)(?![a-z0-9])(.*)", text, re.I):
        text = _SHORT.get(short[1].lower(), short[1]) + short[2]
    words = q.plain(q.HEIGHT.sub(" ", text))
    words = "rh" if words == "hr" and "%" in text else words
    for key, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(words):
            unit = q.parse_unit(match["unit"] or "", QUANTITIES[key].units)
            number = int(member[1]) if member else None
            return QuantityName(key, unit, q.height_in(text), number, words)
    return None


def needed(keys: Collection[str]) -> list[str]:
    """Without those that better ones make needless, or that are of no use alone."""
    found = set(keys)
    for spare, better, partners in _NEEDLESS:
        if better <= found or not partners <= found:
            found -= spare
    return [key for key in QUANTITIES if key in found]
