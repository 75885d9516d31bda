from javert.exhibits.build import build
from javert.exhibits.canvas import save_figure
from javert.exhibits.marks import Drawing, Panel
from javert.exhibits.registry import EXHIBITS
from javert.exhibits.wording import fill
from javert.io.results import Results
from javert.pipeline.job import Job


def run(job: Job) -> None:
    exhibit, simulated = EXHIBITS[job.wildcards["exhibit"]], job.data_source == "simulated"
    words = job.extra["words"]
    drawing, caption = build(exhibit, Results({name: job.input(name) for name in job.input_names}), words)
    drawing = drawing or Drawing([Panel(message=caption["skipped"])])
    save_figure(
        drawing, f"{exhibit.label}. {fill(exhibit.title, words)}", simulated, [job.output("pdf"), job.output("png")]
    )
    job.result("data", drawing.numbers())
    job.json("caption", caption)
