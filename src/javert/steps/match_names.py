from javert.link.join import distinct, match_names
from javert.pipeline.job import Job


def run(job: Job) -> None:
    # Sharding the larger side divides the index, and so the memory, as well as the time.
    shard, shards = job.shard()
    right = distinct(job.load("defendants", ["name"])["name"]).iloc[shard::shards]
    threshold = min([job.settings.match_threshold, *job.settings.audit_thresholds])
    job.save("matches", match_names(job.load("pairs", ["name"])["name"], right, threshold))
