"""Where to send aircraft and crews on a wildfire, and what that buys.

The names below are the public interface. Each is imported on first use, so that `import wetline`
and `wetline --help` are instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wetline.errors import InputError as InputError
    from wetline.formats.scenario_file import load as load
    from wetline.formats.scenario_file import save as save
    from wetline.incident.comparison import compare as compare
    from wetline.incident.ensemble import simulate as simulate
    from wetline.incident.execution import Execution as Execution
    from wetline.incident.learning.fitting import fit as fit
    from wetline.incident.learning.scoring import score as score
    from wetline.incident.plans import plan as plan
    from wetline.incident.strategy import Strategy as Strategy
    from wetline.landscape.problem import Landscape as Landscape
    from wetline.model.problem import Problem as Problem
    from wetline.model.state import Action as Action
    from wetline.model.state import State as State
    from wetline.planners import planner as planner
    from wetline.reports.files import write as write
    from wetline.scenario.demo import demo as demo
    from wetline.scenario.orders import Order as Order
    from wetline.scenario.orders import Orders as Orders
    from wetline.scenario.scenario import Scenario as Scenario
    from wetline.scenario.staging import muster as muster

_HOMES = {
    "Action": "model.state",
    "Execution": "incident.execution",
    "InputError": "errors",
    "Landscape": "landscape.problem",
    "Order": "scenario.orders",
    "Orders": "scenario.orders",
    "Problem": "model.problem",
    "Scenario": "scenario.scenario",
    "State": "model.state",
    "Strategy": "incident.strategy",
    "compare": "incident.comparison",
    "demo": "scenario.demo",
    "fit": "incident.learning.fitting",
    "load": "formats.scenario_file",
    "muster": "scenario.staging",
    "plan": "incident.plans",
    "planner": "planners",
    "save": "formats.scenario_file",
    "score": "incident.learning.scoring",
    "simulate": "incident.ensemble",
    "write": "reports.files",
}

if not TYPE_CHECKING:  # A type checker that saw `__getattr__` would accept any misspelt name.
    __all__ = sorted(_HOMES)

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'wetline' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"wetline.{_HOMES[name]}"), name)
        return value

    def __dir__():
        return __all__
