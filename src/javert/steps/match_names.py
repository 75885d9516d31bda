from javert.link.join import distinct, match_exactly, match_names
from javert.pipeline.job import Job


def run(job: Job) -> None:
    # Sharding the larger side divides the index, and so the memory, as well as the time.
    shard, shards = job.shard()
    key = "match_key" if "match_key" in job.columns("pairs") else "name"
    left = job.load("pairs", [key])[key]
    right = distinct(job.load("defendants", [key])[key]).iloc[shard::shards]
    if job.profile("identity.match_on") == "person_id":
        job.save("matches", match_exactly(left, right))
    else:
        threshold = min([job.settings.match_threshold, *job.settings.audit_thresholds])
        job.save("matches", match_names(left, right, threshold))
