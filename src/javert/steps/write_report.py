from javert.audit.report import render_report
from javert.io.results import Results
from javert.io.write import write_text
from javert.pipeline.job import Job


def run(job: Job) -> None:
    results = Results({name: job.input(name) for name in job.input_names if name != "exhibits"})
    write_text(
        render_report(results, job.extra["data"], job.data_source == "simulated", job.extra["words"]),
        job.output("report"),
    )
