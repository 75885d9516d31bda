import pandas as pd

from javert.io import store
from javert.pipeline.job import Job
from javert.synthetic.monte_carlo import RESULTS_SHAPE, chosen_courts, summarise


def run(job: Job) -> None:
    courts = chosen_courts(job.settings.monte_carlo_courts)
    results = store.load_draws(job.inputs("draws"), (len(courts), *RESULTS_SHAPE))
    cells, summaries = zip(*(summarise(court, results[:, i]) for i, court in enumerate(courts)), strict=True)
    job.result("monte_carlo", pd.concat(cells))
    job.result("summary", summary := pd.concat(summaries))
    print(summary.drop(columns="breaks").to_string(index=False, float_format="%.3f"))
