from javert.court.covariates import has_male_name
from javert.io.lookup import among
from javert.pipeline.job import Job
from javert.sample.pairs import build_pairs, covariate


def run(job: Job) -> None:
    of_defendants = [name for name in job.columns("defendants") if name != "start_date"]
    with job.ledger() as ledger:
        pairs = build_pairs(job.load("rulings"), job.load("defendants", of_defendants), ledger)

    own, available = job.profile("covariates"), job.extra["covariates"]
    if "male" in available and "male" not in own:
        pairs["male"] = has_male_name(pairs["name"], job.settings.male_threshold)
    if "red_handed" in available:
        caught = job.load("events", may_be_empty=True).query("red_handed == 1")["case_number"]
        pairs["red_handed"] = among(pairs["case_number"], caught).astype(int)
    if own:
        of_cases = {name for one in own.values() for name in one.fields}.difference(pairs.columns)
        fields = pairs.merge(job.load("cases", ["case_number", *sorted(of_cases)]), how="left", on="case_number")
        for name, definition in own.items():
            pairs[name] = covariate(fields, definition, job.profile("identity.unknown"))
    job.save("pairs", pairs, list(own))
