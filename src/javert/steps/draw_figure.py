from javert.exhibits.build import build
from javert.exhibits.canvas import save_figure
from javert.exhibits.marks import Drawing, Panel
from javert.exhibits.registry import EXHIBITS
from javert.exhibits.wording import fill
from javert.pipeline.job import Job


def run(job: Job) -> None:
    exhibit, words = EXHIBITS[job.wildcards["exhibit"]], job.extra["words"]
    title = f"{exhibit.label}. {fill(exhibit.title, words)}"
    drawing, caption = build(exhibit, job.results(), words)
    # Snakemake needs the files, and a document that includes them should still say what is missing.
    drawing = drawing or Drawing([Panel(title, message=f"Not drawn for these data. {caption['skipped']}")])
    save_figure(drawing, title, job.data_source == "simulated", [job.output("pdf"), job.output("png")])
    job.result("data", drawing.numbers())
    job.json("caption", caption)
