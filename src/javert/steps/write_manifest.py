from javert.audit.manifest import build_manifest
from javert.pipeline.job import Job


def run(job: Job) -> None:
    job.json(
        "manifest",
        {
            "data": job.extra["data"],
            **build_manifest(job.extra["inputs"], vars(job.settings), job.extra["court"]),
        },
    )
