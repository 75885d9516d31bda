from javert.exhibits.report import render_report
from javert.io.write import write_text
from javert.pipeline.job import Job


def run(job: Job) -> None:
    page = render_report(job.results(), job.about_the_data(), job.is_simulated, job.extra["words"])
    write_text(page, job.output("report"))
