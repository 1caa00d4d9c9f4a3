"""Weather that varies across the map."""
