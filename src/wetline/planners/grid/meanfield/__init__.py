"""Cells treated as independent, tied together by an ignition hazard and a price for teams."""
