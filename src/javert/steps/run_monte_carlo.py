import pandas as pd

from javert.estimator.specification import Intervals
from javert.pipeline.job import Job
from javert.settings import Experiment, Simulation
from javert.synthetic.monte_carlo import chosen_courts, replicate


def run(job: Job) -> None:
    shard, shards = job.shard()
    # Early samples are bootstrapped and slow, so the shards take turns.
    numbers = range(shard, job.settings.monte_carlo_samples, shards)
    options = job.options(Experiment), job.options(Simulation), job.options(Intervals)
    courts, values = chosen_courts(job.settings.monte_carlo_courts), []
    for number in numbers:
        values.append([value for court in courts for value in replicate(court, number, *options).ravel()])
        print(f"Sample {number} is done")
    job.save("draws", pd.DataFrame({"draw": numbers, "values": values}))
