from javert.audit.report import render_report
from javert.io.results import Results
from javert.io.write import read_json, write_text
from javert.pipeline.job import Job


def run(job: Job) -> None:
    results = Results(
        {name: job.input(name) for name in job.input_names if name not in ("exhibits", "sample_warnings")}
    )
    data = job.extra["data"]
    for path in job.inputs("sample_warnings"):
        data["warnings"] += read_json(path)["warnings"]
    write_text(
        render_report(results, data, job.data_source == "simulated", job.extra["words"]),
        job.output("report"),
    )
