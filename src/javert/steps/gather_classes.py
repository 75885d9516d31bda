from javert.classify.tasks import least_certain, tally
from javert.io import store
from javert.pipeline.job import Job


def run(job: Job) -> None:
    kind = job.wildcards["kind"]
    classes = job.load("shards", may_be_empty=True)
    store.save(f"{kind}_classes", classes, job.output("classes"), job.data_source)
    job.result("counts", tally(classes))
    job.result("least_certain", least_certain(classes)[["case_number", "label", "probability", "flags", "evidence"]])
