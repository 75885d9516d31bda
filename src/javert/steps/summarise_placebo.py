import pandas as pd

from javert.estimator.diagnostics.placebo import Placebo
from javert.io import store
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.variants import fit_specifications


def run(job: Job) -> None:
    parts = []
    for variant, analysis in fit_specifications(job.load_sample(), job.options(ModelSettings)).items():
        placebo = Placebo(analysis)
        draws = store.load_draws(job.inputs(f"{variant}_curves"), placebo.shape)
        parts.append(placebo.table(draws, job.settings.level).assign(spec=analysis.model.spec.name))
    table = pd.concat(parts)
    dmte, qmte = (table[table["effect"] == effect].drop(columns="effect") for effect in ("dmte", "qmte"))
    first = ["y", "v", "actual", "median", "lower", "upper", "shuffles", "spec"]
    test = ["slope", "placebo_slope", "p_value", "direction"]
    job.result("placebo", dmte.rename(columns={"at": "y", "draws": "shuffles"})[[*first, *test]])
    job.result(
        "placebo_qmte",
        qmte.drop(columns="direction").rename(columns={"at": "tau"}).assign(direction=qmte["direction"].array),
    )
