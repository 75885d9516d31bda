from javert.exhibits.report import render_report
from javert.io.write import write_text
from javert.pipeline.job import Job


def run(job: Job) -> None:
    data = job.about_the_data()
    write_text(
        render_report(job.results(), data, job.data_source == "simulated", job.extra["words"]), job.output("report")
    )
