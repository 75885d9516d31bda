import pandas as pd

from javert.pipeline.job import Job
from javert.synthetic.monte_carlo import replicate


def run(job: Job) -> None:
    settings, numbers = job.settings, job.numbers(job.settings.monte_carlo_samples)
    values = [
        replicate(n, settings.scale, settings.simulation_seed, settings.monte_carlo_draws, settings.level).ravel()
        for n in numbers
    ]
    job.save("draws", pd.DataFrame({"draw": numbers, "values": values}))
