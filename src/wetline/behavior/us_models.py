"""The 13 fuel models of Anderson (1982) and the 40 of Scott and Burgan (2005), as published."""

from __future__ import annotations

from typing import NamedTuple


class FuelModel(NamedTuple):
    code: int
    name: str
    load_ton_per_acre: tuple[float, ...]  # 1-hour, 10-hour, 100-hour, live herb, live woody
    surface_per_ft: tuple[float, ...]  # area over volume: 1-hour, live herb, live woody
    depth_ft: float
    extinction_pct: float
    heat_btu_per_lb: float
    live_heat_btu_per_lb: float
    dynamic: bool  # whether its herbs count as dead fuel as they cure


# Label, code, five loads, three ratios of area to volume, depth, moisture of extinction, name.
_TABLE = """
FM1    1  0.74  0     0     0     0     3500 1500 1500  1.0  12  Short grass
FM2    2  2.00  1.00  0.50  0.50  0     3000 1500 1500  1.0  15  Timber grass and understory
FM3    3  3.01  0     0     0     0     1500 1500 1500  2.5  25  Tall grass
FM4    4  5.01  4.01  2.00  0     5.01  2000 1500 1500  6.0  20  Chaparral
FM5    5  1.00  0.50  0     0     2.00  2000 1500 1500  2.0  20  Brush
FM6    6  1.50  2.50  2.00  0     0     1750 1500 1500  2.5  25  Dormant brush
FM7    7  1.13  1.87  1.50  0     0.37  1750 1500 1550  2.5  40  Southern rough
FM8    8  1.50  1.00  2.50  0     0     2000 1500 1500  0.2  30  Compact timber litter
FM9    9  2.92  0.41  0.15  0     0     2500 1500 1500  0.2  25  Hardwood litter
FM10  10  3.01  2.00  5.01  0     2.00  2000 1500 1500  1.0  25  Timber litter and understory
FM11  11  1.50  4.51  5.51  0     0     1500 1500 1500  1.0  15  Light slash
FM12  12  4.01 14.03 16.53  0     0     1500 1500 1500  2.3  20  Medium slash
FM13  13  7.01 23.04 28.05  0     0     1500 1500 1500  3.0  25  Heavy slash
GR1  101  0.10  0     0     0.30  0     2200 2000 1500  0.4  15  Short, sparse, dry grass
GR2  102  0.10  0     0     1.00  0     2000 1800 1500  1.0  15  Low load, dry grass
GR3  103  0.10  0.40  0     1.50  0     1500 1300 1500  2.0  30  Low load, very coarse, humid grass
GR4  104  0.25  0     0     1.90  0     2000 1800 1500  2.0  15  Moderate load, dry grass
GR5  105  0.40  0     0     2.50  0     1800 1600 1500  1.5  40  Low load, humid grass
GR6  106  0.10  0     0     3.40  0     2200 2000 1500  1.5  40  Moderate load, humid grass
GR7  107  1.00  0     0     5.40  0     2000 1800 1500  3.0  15  High load, dry grass
GR8  108  0.50  1.00  0     7.30  0     1500 1300 1500  4.0  30  High load, very coarse, humid grass
GR9  109  1.00  1.00  0     9.00  0     1800 1600 1500  5.0  40  Very high load, humid grass
GS1  121  0.20  0     0     0.50  0.65  2000 1800 1800  0.9  15  Low load, dry grass-shrub
GS2  122  0.50  0.50  0     0.60  1.00  2000 1800 1800  1.5  15  Moderate load, dry grass-shrub
GS3  123  0.30  0.25  0     1.45  1.25  1800 1600 1600  1.8  40  Moderate load, humid grass-shrub
GS4  124  1.90  0.30  0.10  3.40  7.10  1800 1600 1600  2.1  40  High load, humid grass-shrub
SH1  141  0.25  0.25  0     0.15  1.30  2000 1800 1600  1.0  15  Low load, dry shrub
SH2  142  1.35  2.40  0.75  0     3.85  2000 1500 1600  1.0  15  Moderate load, dry shrub
SH3  143  0.45  3.00  0     0     6.20  1600 1500 1400  2.4  40  Moderate load, humid shrub
SH4  144  0.85  1.15  0.20  0     2.55  2000 1800 1600  3.0  30  Low load, humid timber-shrub
SH5  145  3.60  2.10  0     0     2.90   750 1500 1600  6.0  15  High load, dry shrub
SH6  146  2.90  1.45  0     0     1.40   750 1500 1600  2.0  30  Low load, humid shrub
SH7  147  3.50  5.30  2.20  0     3.40   750 1500 1600  6.0  15  Very high load, dry shrub
SH8  148  2.05  3.40  0.85  0     4.35   750 1500 1600  3.0  40  High load, humid shrub
SH9  149  4.50  2.45  0     1.55  7.00   750 1800 1500  4.4  40  Very high load, humid shrub
TU1  161  0.20  0.90  1.50  0.20  0.90  2000 1800 1600  0.6  20  Low load, dry timber-grass-shrub
TU2  162  0.95  1.80  1.25  0     0.20  2000 1500 1600  1.0  30  Moderate load, humid timber-shrub
TU3  163  1.10  0.15  0.25  0.65  1.10  1800 1600 1400  1.3  30  Humid timber-grass-shrub
TU4  164  4.50  0     0     0     2.00  2300 1500 2000  0.5  12  Dwarf conifer with understory
TU5  165  4.00  4.00  3.00  0     3.00  1500 1500  750  1.0  25  Very high load, dry timber-shrub
TL1  181  1.00  2.20  3.60  0     0     2000 1500 1500  0.2  30  Low load, compact conifer litter
TL2  182  1.40  2.30  2.20  0     0     2000 1500 1500  0.2  25  Low load, broadleaf litter
TL3  183  0.50  2.20  2.80  0     0     2000 1500 1500  0.3  20  Moderate load, conifer litter
TL4  184  0.50  1.50  4.20  0     0     2000 1500 1500  0.4  25  Small downed logs
TL5  185  1.15  2.50  4.40  0     0     2000 1500 1500  0.6  25  High load, conifer litter
TL6  186  2.40  1.20  1.20  0     0     2000 1500 1500  0.3  25  Moderate load, broadleaf litter
TL7  187  0.30  1.40  8.10  0     0     2000 1500 1500  0.4  25  Large downed logs
TL8  188  5.80  1.40  1.10  0     0     1800 1500 1500  0.3  35  Long-needle litter
TL9  189  6.65  3.30  4.15  0     0     1800 1500 1500  0.6  35  Very high load, broadleaf litter
SB1  201  1.50  3.00 11.00  0     0     2000 1500 1500  1.0  25  Low load, activity fuel
SB2  202  4.50  4.25  4.00  0     0     2000 1500 1500  1.0  25  Moderate slash or light blowdown
SB3  203  5.50  2.75  3.00  0     0     2000 1500 1500  1.2  25  Heavy slash or moderate blowdown
SB4  204  5.25  3.50  5.25  0     0     2000 1500 1500  2.7  25  High load, blowdown
"""


def _parse(line: str) -> tuple[str, FuelModel]:
    label, code, *fields, name = line.split(maxsplit=12)
    numbers = tuple(map(float, fields))
    heat = 9000.0 if label == "GR6" else 8000.0
    dynamic = int(code) > 13 and numbers[3] > 0
    return label, FuelModel(
        int(code), name, numbers[:5], numbers[5:8], numbers[8], numbers[9], heat, heat, dynamic
    )


MODELS = dict(map(_parse, _TABLE.strip().splitlines()))
