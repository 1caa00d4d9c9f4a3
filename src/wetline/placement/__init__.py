"""Placing timed resources on a graph over which a fire spreads by shortest paths."""
