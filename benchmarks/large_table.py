"""The rules after the analysis table, at the paper's size and ten times it: large_table.py EMPTY_FOLDER."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from common import JAVERT, report, timed

from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS

DRAWS = ["bootstrap=19", "placebo_draws=9", "bounds_draws=19", "rival_draws=9", "shards=1"]
rules = {}
for scale in (1, 10):
    (folder := Path(sys.argv[1], f"scale_{scale}")).mkdir(parents=True)
    rng = np.random.default_rng(0)
    table = draw_sample(Design(EFFECTS["heterogeneous"], scale), rng)
    people = {"male": rng.random(len(table)) < 0.86, "defendant": rng.integers(4 * len(table), size=len(table))}
    table.assign(**people, data_source="simulated").to_parquet(folder / "table.parquet")
    seconds = timed([*JAVERT, "run", "--cores", "2", "--config", "analysis=table.parquet", *DRAWS], folder, cores=2)
    report(f"Scale {scale}", rows=len(table), seconds=round(seconds))
    rules[scale] = pd.DataFrame(json.loads((folder / "output/manifest.json").read_text())["rules"]).T
print(pd.concat(rules, axis=1).drop(columns="jobs", level=1).round(1).to_string())
