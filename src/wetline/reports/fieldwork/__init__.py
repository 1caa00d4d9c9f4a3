"""A plan in the terms of the fireline: divisions, periods, named points and places."""
