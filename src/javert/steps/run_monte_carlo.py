import pandas as pd

from javert.estimator.specification import Intervals
from javert.pipeline.job import Job
from javert.settings import Experiment, Simulation
from javert.synthetic.monte_carlo import chosen_courts, replicate


def run(job: Job) -> None:
    shard, shards = job.shard()
    # The first samples are bootstrapped and so are slow. Dealing samples out in turn spreads them over the shards.
    numbers = range(shard, job.settings.monte_carlo_samples, shards)
    options = job.options(Experiment), job.options(Simulation), job.options(Intervals)
    courts, values = chosen_courts(job.settings.monte_carlo_courts), []
    for number in numbers:
        values.append([value for court in courts for value in replicate(court, number, *options).ravel()])
        print(f"Sample {number} is done")
    job.save("draws", pd.DataFrame({"draw": numbers, "values": values}))
