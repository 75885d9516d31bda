from javert.io.lookup import among
from javert.pipeline.job import Job
from javert.pipeline.pseudonyms import Pseudonyms
from javert.settings import FollowUp
from javert.study.later_cases import count_later_cases


def run(job: Job) -> None:
    pairs = job.load("pairs")
    cases = job.load("cases", ["case_number", "case_class"])
    sample = pairs[among(pairs["case_number"], job.load("analysis", ["case_number"])["case_number"])]
    rule = job.options(FollowUp)
    counts = count_later_cases(sample, job.load("defendants"), job.load("matches"), cases, rule)
    job.result("later_cases", Pseudonyms().in_table(counts))
