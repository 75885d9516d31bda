import pandas as pd

from javert.pipeline.job import Job
from javert.synthetic.monte_carlo import Experiment, chosen_courts, replicate


def run(job: Job) -> None:
    shard, shards = job.shard()
    # Early samples are bootstrapped and slow, so the shards take turns.
    numbers, experiment = range(shard, job.settings.monte_carlo_samples, shards), job.options(Experiment)
    courts, values = chosen_courts(job.settings.monte_carlo_courts), []
    for number in numbers:
        values.append([value for court in courts for value in replicate(court, number, experiment).ravel()])
        print(f"Sample {number} is done")
    job.save("draws", pd.DataFrame({"draw": numbers, "values": values}))
