from javert.estimator.diagnostics.placebo import Placebo
from javert.io import store
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.findings import ModelResults, findings
from javert.study.variants import fit_specifications


def run(job: Job) -> None:
    results, by_spec = job.results(), {}
    for variant, analysis in fit_specifications(job.load_sample(), job.options(ModelSettings)).items():
        by_spec[analysis.model.spec.name] = ModelResults(
            analysis,
            results[f"{variant}_dmte"],
            results[f"{variant}_qmte"],
            store.load_draws(job.inputs(f"{variant}_curves"), Placebo(analysis).shape),
            store.load_draws(job.inputs(f"{variant}_summaries"), (len(analysis.horizons) + 1,)),
        )
    job.result("findings", findings(by_spec, job.settings.level))
