from javert.court.identity import pair_keys
from javert.estimator.inputs.columns import is_alone_in_cell
from javert.pipeline.job import Job
from javert.sample.restrictions import analysis_table, few_judges, restrict, trim, trimming_warnings
from javert.sample.supplied import analysis_columns
from javert.settings import Restrictions


def run(job: Job) -> None:
    pairs, rules = job.load("pairs"), job.options(Restrictions)
    keys = pair_keys(pairs)
    pairs = pairs.merge(job.load("outcomes"), on=keys).merge(job.load("instrument"), on=keys)
    with job.ledger() as ledger:
        sample = analysis_table(restrict(pairs, job.profile("period.last_start_year"), rules, ledger))
        if (alone := is_alone_in_cell(sample, analysis_columns(sample, (), None, rules.fixed_effects))).any():
            sample = ledger.keep(sample, "Shares its cell", "pairs", {"the only row of its cell": alone})
        sample, trimmed = trim(sample, job.extra["trims"], ledger)
    job.json("warnings", {"warnings": trimming_warnings(ledger), "few_judges": few_judges(sample)})
    for name, rows in (("analysis", sample), ("trimmed", trimmed)):
        job.save(name, rows.assign(data_source=job.data_source)[job.extra["columns"]])
