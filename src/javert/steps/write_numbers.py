from javert.io.write import write_text
from javert.pipeline.job import Job
from javert.study.numbers import numbers_tex


def run(job: Job) -> None:
    write_text(numbers_tex(job.results(), job.is_simulated), job.output("tex"))
