"""What can be set in the search."""

from __future__ import annotations

from dataclasses import dataclass

from wetline.errors import InputError
from wetline.planners.grid.on_graph import GraphParameters
from wetline.planners.parameters import option


@dataclass(frozen=True)
class SearchParameters(GraphParameters):
    exploration: float = option(0.15, "c in UCB, on values scaled from 0 to 1.", minimum=0)
    depth: int = option(100, "Steps to look ahead, rollouts included.", minimum=1, maximum=10_000)
    widening: bool = option(True, "Whether to limit children to k × visits^alpha.")
    action_k: float = option(2.0, "k for the actions of a state.", minimum=0.01)
    action_alpha: float = option(0.5, "alpha for the actions of a state.", minimum=0, maximum=1)
    state_k: float = option(40.0, "k for the states after an action.", minimum=0.01)
    state_alpha: float = option(0.5, "alpha for the states after an action.", minimum=0, maximum=1)
    prior_visits: float = option(0.0, "N0: the visits with which an action starts.", minimum=0)
    prior_value: float = option(
        0.5, "Q0: their value, from the worst action's to the best's.", minimum=0, maximum=1
    )
    proposal: str = option(
        "genetic", "Source of new actions.", choices=("uniform", "fw", "genetic")
    )
    mutate: float = option(0.6, "Genetic: the chance of moving one team.", minimum=0, maximum=1)
    recombine: float = option(
        0.3, "Genetic: the chance of mixing two actions.", minimum=0, maximum=1
    )
    rollout: str = option("fw", "The policy beyond the tree.", choices=("fw", "random"))
    reuse: bool = option(True, "Whether to carry the tree over to the next step.")
    caution: float = option(
        2.0,
        "Standard errors by which the first action must be beaten.",
        minimum=0,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.mutate + self.recombine > 1 + 1e-9:
            raise InputError(
                f"mutate {self.mutate:g} and recombine {self.recombine:g} add up to more than 1",
                "Lower one of them; what is left is the chance of drawing anew.",
            )
