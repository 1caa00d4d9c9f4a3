"""Plays 64 futures of the article's model at once, one in each bit of a machine word."""
