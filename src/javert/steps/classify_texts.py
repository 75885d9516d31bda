from javert.classify.model import PhraseModel
from javert.classify.tasks import classify, make_reader
from javert.io import store
from javert.io.write import read_json
from javert.pipeline.job import Job
from javert.settings import Readers


def run(job: Job) -> None:
    kind = job.wildcards["kind"]
    reader = make_reader(job.profile(f"{kind}s"), job.options(Readers))
    model = PhraseModel(**read_json(job.input("model"))["model"])
    with store.writer(f"{kind}_classes", job.output("classes"), job.data_source) as append:
        for batch in store.batches(job.input("texts"), None, *job.shard()):
            append(batch.drop(columns="text").join(classify(batch["text"], reader, model)))
            print(f"{len(batch):,} texts in, {len(batch):,} classes out")
