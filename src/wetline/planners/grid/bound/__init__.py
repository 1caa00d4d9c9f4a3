"""A lower bound on the expected cost of any planner, by Lagrangian relaxation."""

from wetline.planners.grid.bound.ascent import lower_bound

__all__ = ["lower_bound"]
