"""What is known about an incident: map, weather, values, fleet and orders. Frozen data only."""
