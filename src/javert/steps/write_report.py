from javert.audit.report import render_report
from javert.io.write import read_json, write_text
from javert.pipeline.job import Job


def run(job: Job) -> None:
    data = job.extra["data"]
    data["warnings"] += read_json(job.input("sample_warnings"))["warnings"]
    write_text(
        render_report(job.results(), data, job.data_source == "simulated", job.extra["words"]), job.output("report")
    )
