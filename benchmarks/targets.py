"""Figures printed beside their targets, and an exit status that tells of a miss."""

from __future__ import annotations

import sys


class Targets:
    def __init__(self) -> None:
        self._missed: list[str] = []

    def at_least(self, name: str, figure: float, target: float) -> None:
        self.holds(f"{name}: {figure:.3g} (target: at least {target:g})", figure >= target)

    def at_most(self, name: str, figure: float, target: float) -> None:
        self.holds(f"{name}: {figure:.3g} (target: at most {target:g})", figure <= target)

    def holds(self, claim: str, true: bool) -> None:
        print(claim if true else f"{claim}  MISSED")
        self._missed += [claim.strip()] * (not true)

    def finish(self) -> None:
        sys.exit("\n".join(f"MISSED {claim}" for claim in self._missed) or None)
