from javert.io import store
from javert.pipeline.job import Job
from javert.synthetic.monte_carlo import SHAPE, summarise


def run(job: Job) -> None:
    job.result("monte_carlo", summarise(store.load_draws(job.inputs("draws"), SHAPE)))
