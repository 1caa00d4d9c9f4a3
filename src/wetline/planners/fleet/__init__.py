"""Planners that give lasting orders to real resources on a landscape."""
