"""Gymnasium environments. Importing this registers `wetline/Grid-v0` and `wetline/Scenario-v0`."""

try:
    import gymnasium
except ModuleNotFoundError as error:
    _REMEDY = "wetline.gym needs Gymnasium. In Wetline's own folder, run: pip install '.[gym]'"
    raise ModuleNotFoundError(_REMEDY, name=error.name) from error

gymnasium.register("wetline/Grid-v0", "wetline.gym.grid:GridEnv")
gymnasium.register("wetline/Scenario-v0", "wetline.gym.scenario:ScenarioEnv")
