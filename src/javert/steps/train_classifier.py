from contextlib import suppress
from dataclasses import asdict

import pandas as pd

from javert.classify.labels import read_labels
from javert.classify.tasks import TASKS, make_reader
from javert.classify.text import words
from javert.classify.training import train
from javert.court.case_numbers import parse_case_numbers
from javert.errors import InputError
from javert.io import store
from javert.pipeline.job import Job
from javert.settings import Readers, Training


def run(job: Job) -> None:
    kind = job.wildcards["kind"]
    task, profile = TASKS[f"{kind}s"], job.profile(f"{kind}s")
    labelled = read_labels(job.inputs("labels"), task)
    cases = set(labelled["id"])
    with suppress(InputError):  # ids only help to keep names out of the phrases, and need not be case numbers
        cases.update(parse_case_numbers(labelled["id"], ""))
    names = store.load(job.input("defendants"), ["name"], [("case_number", "in", list(cases))])["name"]
    trained = train(
        labelled,
        task,
        make_reader(profile, job.options(Readers)),
        profile.phrases,
        job.options(Training),
        words(" ".join(names)).split(),
    )
    print(scores := trained.scores(task))
    job.json("model", {"model": asdict(trained.model)})
    job.result("scores", pd.DataFrame([{"kind": kind, **scores}]))
    job.result("confusion", trained.confusion(task))
    job.result("phrases", trained.weights())
