"""A point in WGS 84, as it is read out over the radio."""

from __future__ import annotations

from typing import Literal

LonLat = tuple[float, float]
PositionFormat = Literal["ddm", "mgrs", "degrees"]

FORMAT_NAMES = {
    "ddm": "degrees and decimal minutes",
    "mgrs": "MGRS",
    "degrees": "decimal degrees, latitude first",
}


def position(point: LonLat, style: str) -> str:
    """To between 2 and 11 m, which is finer than any cell."""
    lon, lat = wrapped(point[0]), point[1]
    if style == "mgrs":
        return _mgrs(lon, lat)
    if style == "degrees":
        return f"{lat:.4f}, {lon:.4f}"
    return f"{degrees_minutes(lat, 'NS')} {degrees_minutes(lon, 'EW')}"


def degrees_minutes(angle_deg: float, sides: str, decimals: int = 3) -> str:
    """Such as "51°39.171'N". `sides` names the positive side and then the negative."""
    degrees, minutes = divmod(round(abs(angle_deg) * 60, decimals), 60)
    digits = decimals + 3 if decimals else 2
    return f"{degrees:.0f}°{minutes:0{digits}.{decimals}f}'{sides[angle_deg < 0]}"


def wrapped(lon: float) -> float:
    return lon if -180 <= lon <= 180 else (lon + 180) % 360 - 180


def _mgrs(lon: float, lat: float) -> str:
    """Eight digits: the 10 m square that holds the point."""
    from mgrs import MGRS

    code: str = MGRS().toMGRS(lat, lon, MGRSPrecision=4).strip()
    return f"{code[:-10]} {code[-10:-8]} {code[-8:-4]} {code[-4:]}"
