"""Weather from station records, forecasts, FARSITE's files, grids and plain options."""

from wetline.formats.weather.build import BuiltWeather, build_weather
from wetline.formats.weather.describe import describe_weather
from wetline.formats.weather.files import is_weather
from wetline.formats.weather.options import WeatherOptions

__all__ = ["BuiltWeather", "WeatherOptions", "build_weather", "describe_weather", "is_weather"]
