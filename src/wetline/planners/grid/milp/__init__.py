"""The article's mixed-integer program, as model predictive control."""
