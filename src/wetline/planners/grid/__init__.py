"""The article's planners, which see any problem as a graph of cells."""
