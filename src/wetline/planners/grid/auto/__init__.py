"""The default planner on grids: the mean field proposes, and simulated fires dispose."""
