"""The estimator, the rehearsal and St. Johns' data stages, at their usual size and at ten times it.

python benchmarks/growth.py ST_JOHNS_FOLDER

St. Johns grows by copies of itself, each with its own case numbers, judges and people.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from common import JAVERT, report, timed

import javert
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS


def estimator_seconds(scale: float) -> dict[str, float]:
    table = draw_sample(Design(EFFECTS["heterogeneous"], scale=scale), np.random.default_rng(0))
    started = time.process_time()
    result = javert.estimate(table, judge="judge", group="district", spec="robust", jobs=1)
    estimated = time.process_time()
    result.rehearse()
    return {"estimator": estimated - started, "rehearsal": time.process_time() - estimated}


def st_johns_seconds(copies: int) -> float:
    with tempfile.TemporaryDirectory() as name:
        (raw := Path(name, "raw")).mkdir()
        for path in Path(sys.argv[1]).glob("*.csv.gz"):
            rows = pd.read_csv(path, dtype=str)
            for letter in "abcdefghij"[:copies]:
                own = {column: letter * 4 + rows[column] for column in ("Case Number", "Judge", "First Name")}
                rows.assign(**own).to_csv(raw / f"{letter}_{path.stem}", index=False)
        target = "intermediate/analysis.parquet"
        return timed([*JAVERT, "run", target, "--config", "profile=st_johns"], Path(name), cores=2)


estimator_seconds(0.1)  # compiles the kernels
usual, larger = (estimator_seconds(size) | {"St. Johns": st_johns_seconds(size)} for size in (1, 10))
for work in usual:
    report(work, seconds=usual[work], at_ten_times=larger[work], growth=larger[work] / usual[work])
