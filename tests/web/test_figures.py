"""The page and the briefing round alike."""

import json
import subprocess
from pathlib import Path

import numpy as np

from wetline.reports.wording import figure, percent

MODULE = Path(__file__).parents[2] / "web" / "src" / "figures.ts"


def test_a_figure_reads_the_same_on_the_page_and_in_the_briefing():
    halves = [0, 0.05, 0.15, 0.25, 0.75, 9.95, 12.5, 13.5, 99.5, 999.5, 1245, 1255, -0.04, -12.5]
    values = [*halves, *10 ** np.random.default_rng(0).uniform(-2, 7, 300)]
    shares = [count / 200 for count in range(201)]
    script = (
        f"const {{ figure, percent }} = await import({json.dumps(MODULE.as_uri())});"
        f"console.log(JSON.stringify([{json.dumps(values)}.map(figure), {shares}.map(percent)]));"
    )
    line = ["node", "--experimental-strip-types", "--input-type=module", "--eval", script]
    shown = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
    assert shown == [list(map(figure, values)), list(map(percent, shares))]
