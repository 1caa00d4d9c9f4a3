"""FARSITE's and FlamMap's files of weather and fuel moisture."""
