"""Made-up files in the layouts of their makers."""

SPOT = """\
FNUS75 KXXX 151706
FWSXXX

Spot Forecast for Pine Ridge...USFS
National Weather Service Anytown MT
1106 AM MDT Fri Aug 15 2025

.REST OF TODAY...

Max temperature.....Around 93.
Wind (20 ft)........Southwest winds 10 to 16 mph.

TIME (MDT)      1PM 2PM 3PM 4PM 5PM
Weather type....
Temp............90  92  93  93  91
RH..............15  13  12  12  14
20 FT wind dir..SW  WSW W   W   W
20 FT wind spd..10  12  16  15  13
20 FT wind gust.20  24  30  28  25
.TONIGHT...
TIME (MDT)      6 PM   8 PM   10 PM  MIDNGT 2 AM   4 AM
Temp............88     79     70     64     60     57
RH..............16     24     35     44     50     55
20 FT wind......W 12   NW 8   NNW 4  N 3    N 3    CALM
20 FT wind gust.22     15

$$
"""

MOISTURES = "0 6 7 8 60 90\n102 3 4 5 30 70\n165 9 10 11 100 120\n"

INPUT = """\
FARSITE INPUTS FILE VERSION 1.0
FARSITE_START_TIME: 08 15 1300
FARSITE_END_TIME: 08 15 1600
FARSITE_TIMESTEP: 60
FUEL_MOISTURES_DATA: 1
0 6 7 8 60 90 16
RAWS_ELEVATION: 1200
RAWS_UNITS: English
RAWS: 4
2024 8 15 1300 90 15 0.00 10 270 0
2024 8 15 1400 90 15 0.00 12 280 0
2024 8 15 1500 90 15 0.00 14 290 0
2024 8 15 1600 90 15 0.00 16 300 0
FOLIAR_MOISTURE_CONTENT: 85
"""

ATM = """\
WINDS_AND_CLOUDS
ENGLISH
8 15 1300 C:\\r\\my dem_08-15-2024_1300_100m_vel.asc my dem_08-15-2024_1300_100m_ang.asc a_cld.asc
8 15 1400 my dem_08-15-2024_1400_100m_vel.asc my dem_08-15-2024_1400_100m_ang.asc a_cld.asc
"""
