"""Monte Carlo tree search with double progressive widening."""
