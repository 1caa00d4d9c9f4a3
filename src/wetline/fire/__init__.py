"""The compiled simulation: a fire that steps from one ignition to the next, and its fighters.

A burning cell sends rays to cells nearby, each at the pace of the fire's ellipse in the cells that
it crosses. The first ray to arrive ignites its target. Rays under way are part of the state, so a
run can stop at any minute and go on in other weather.
"""
