from javert.audit.manifest import build_manifest, with_pseudonyms
from javert.pipeline.job import Job
from javert.pipeline.pseudonyms import Pseudonyms


def run(job: Job) -> None:
    manifest = build_manifest(job.extra["inputs"], vars(job.settings), job.extra["court"])
    manifest["inputs"], real_names = with_pseudonyms(manifest["inputs"], Pseudonyms().in_text)
    job.json("real_names", {"files": real_names})
    job.json("manifest", {"data": job.extra["data"], **manifest})
