import numpy as np

from javert.checks.descriptives import propensity_histogram
from javert.checks.variants import Estimator, build_model, reported_horizons
from javert.io import store
from javert.mte import tables
from javert.mte.spec import QUANTILES
from javert.pipeline.job import Job


def run(job: Job) -> None:
    variant, settings, estimator = job.wildcards["variant"], job.settings, job.options(Estimator)
    from_year, taus = job.profile("period.later_sample_from"), np.array(QUANTILES)
    # Only the main model is indispensable.
    with job.optional(*job.output_names, unless=variant == "main"):
        model = build_model(job.load("analysis"), estimator, variant, from_year, settings.processing_in_first_stage)
        fit, years = model.checked_fit(), reported_horizons(model, job.profile("period.horizon_years"))
        draws = store.load_draws(job.inputs("draws"), (2, len(model.grid), len(model.v)))
        results = tables.effect_tables(model, fit, draws, taus, years, settings.level)
        results |= {f"group_{name}": table for name, table in tables.group_tables(model, fit, taus, years).items()}
        results["qmte_at_fixed_v"] = tables.qmte_at_fixed_v(model, taus)
        for name, table in (results | {"propensity": propensity_histogram(fit.propensity, model.sample.d)}).items():
            job.result(name, table)
        info = {
            "spec": estimator.name(variant),
            "link": model.spec.link,
            "degree": model.spec.degree,
            "fitted_rows": model.spec.rows,
        }
        info |= {
            "level": settings.level,
            "horizons": years.tolist(),
            "grid_end": model.grid[-1],
            "from_year": from_year,
        }
        print(diagnostics := tables.diagnostics(model, fit, draws))
        job.json("info", info | diagnostics)
